"""Counting the creators, subjects, types and decades of the records that a search found."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice

from kernel_rdf.catalog.results import Facets, FacetValue
from kernel_rdf.catalog.search.criteria import FAR, UNDATED, Span, span_of
from kernel_rdf.catalog.search.fields import SEPARATOR, TEXT_FACETS, Fields, facet_key

_MOST_VALUES = 20
# A value that a sample has fewer times than this may be there by chance, and scaling would make it look common.
_FEWEST_IN_A_SAMPLE = 5
_MOST_DECADES_OF_A_SPAN = 12


def facets_of(values: Iterable[str], spans: Iterable[Span], scale: float = 1) -> Facets:
    """Count the `Fields.facets` and the spans of some records, each of which stands for `scale` records."""
    spellings: dict[str, list[str]] = {}
    for joined in filter(None, values):
        for key, value in dict(zip(facet_key(joined).split(SEPARATOR), joined.split(SEPARATOR), strict=True)).items():
            spellings.setdefault(key, []).append(value)
    fewest = 1 if scale == 1 else _FEWEST_IN_A_SAMPLE
    ranked = sorted((-len(spelled), key) for key, spelled in spellings.items() if len(spelled) >= fewest)
    facets = {
        name: tuple(
            FacetValue(Counter(sorted(spellings[key])).most_common(1)[0][0][1:], round(-count * scale))
            for count, key in islice((it for it in ranked if it[1][0] == name[0]), _MOST_VALUES)
        )
        for name in TEXT_FACETS
    }
    decades = tuple(FacetValue(decade, round(count * scale)) for decade, count in _decades(spans) if count >= fewest)
    return facets | {"decade": decades}


def facets_of_records(records: Iterable[Fields], scale: float = 1) -> Facets:
    """The same from records' fields."""
    listed = list(records)
    return facets_of((it.facets for it in listed), filter(None, map(span_of, listed)), scale)


def _decades(spans: Iterable[Span]) -> list[tuple[int, int]]:
    """A record counts in each decade that it overlaps, as it would be found there. A vast span names only its ends."""
    counts = Counter((span[0] // 10, span[1] // 10) for span in spans if span != UNDATED)
    named: set[int] = set()
    for first, last in counts:
        named.update(range(first, last + 1) if last - first < _MOST_DECADES_OF_A_SPAN else (first, last))
    return [
        (10 * decade, sum(count for (first, last), count in counts.items() if first <= decade <= last))
        for decade in sorted(named - {-FAR // 10, FAR // 10})
    ]

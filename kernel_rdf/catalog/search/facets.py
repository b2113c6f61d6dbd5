"""Counting the creators, subjects, types and decades of the records that a search found."""

from collections import Counter
from collections.abc import Iterable
from heapq import nsmallest

from kernel_rdf.catalog.results import Facets, FacetValue
from kernel_rdf.catalog.search.criteria import FAR, UNDATED, Span, span_of
from kernel_rdf.catalog.search.fields import SEPARATOR, TEXT_FACETS, Fields, facet_key

_MOST_VALUES = 20
# A value that a sample has fewer times than this may be there by chance, and scaling would make it look common.
_FEWEST_IN_A_SAMPLE = 5
_MOST_DECADES_OF_A_SPAN = 12


def facets_of(values: Iterable[str], spans: Iterable[Span], scale: float = 1) -> Facets:
    """Count the `Fields.facets` and the spans of some records, each of which stands for `scale` records."""
    counts: Counter[str] = Counter()
    spellings: Counter[str] = Counter()
    for joined, times in Counter(values).items():
        for key, value in {facet_key(it): it for it in joined.split(SEPARATOR) if it}.items():
            counts[key] += times
            spellings[value] += times
    commonest = {facet_key(value): value for value in sorted(spellings, key=lambda it: (spellings[it], it))}
    fewest = 1 if scale == 1 else _FEWEST_IN_A_SAMPLE
    facets = {}
    for name in TEXT_FACETS:
        own = ((-count, key) for key, count in counts.items() if key[0] == name[0] and count >= fewest)
        facets[name] = tuple(
            FacetValue(commonest[key][1:], round(-n * scale)) for n, key in nsmallest(_MOST_VALUES, own)
        )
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

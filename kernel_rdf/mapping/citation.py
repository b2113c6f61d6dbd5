"""A record's who, what, when and where, from whichever labels or embedded XML hold them."""

from collections.abc import Iterable
from dataclasses import dataclass

from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.subject import candidates_of, subject_of
from kernel_rdf.model.entry import Entry, Group, groups_of
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import EARLIEST_YEAR, IRI, LATEST_YEAR, URL, Statement
from kernel_rdf.model.terms import FOUR_HS, Term
from kernel_rdf.model.value import Peers, atom


@dataclass(frozen=True, slots=True)
class Citation:
    """What a record's Dublin Core says: names are in natural order, and codes for missing values are left out.

    `years` is the first and the last year, with None for an open end, or is None if no year is certain.
    """

    creators: tuple[str, ...]
    title: str | None
    dates: tuple[str, ...]
    years: tuple[int | None, int | None] | None
    identifiers: tuple[str, ...]
    locations: tuple[str, ...]


def cite(entry: Entry) -> tuple[Citation, str]:
    """A record's citation, and the language tag of its title if that has one."""
    groups = groups_of(entry)
    candidates = candidates_of(entry, groups, SILENT)
    # What the h's say comes before what Dublin Core or XML adds.
    groups.sort(key=lambda group: group[0] not in FOUR_HS[:3])
    statements = derive(entry, groups, candidates, subject_of(entry, candidates), SILENT)

    def having(predicate: str) -> list[Statement]:
        return [it for it in statements if it[0] == predicate and (it[2] != IRI or predicate == URL)]

    def texts(predicate: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(text for _, text, _ in having(predicate)))

    _, title, kind = next(iter(having(DCTERMS + "title")), ("", None, ""))
    first, last = (next(map(int, texts(predicate)), None) for predicate in (EARLIEST_YEAR, LATEST_YEAR))
    years = None if first is last is None else (first, last)
    creators, dates, identifiers = (texts(DCTERMS + name) for name in ("creator", "date", "identifier"))
    return Citation(creators, title, dates, years, identifiers, texts(URL)), kind[1:]


def stated_hs(groups: Iterable[Group]) -> dict[Term, list[Peers]]:
    """The values that a record gives under each of the four h's themselves."""
    return {h: [values for term, values, _ in groups if term is h] for h in FOUR_HS}


def retold_hs(entry: Entry) -> dict[Term, list[Peers]]:
    """Each h as it was typed or, where it is absent or only a code for a missing value, from the citation."""
    told = stated_hs(groups_of(entry))
    if gaps := [h for h in FOUR_HS if all(value.is_missing for values in told[h] for value in values)]:
        citation, _ = cite(entry)
        cited = (citation.creators, filter(None, [citation.title]), citation.dates, citation.identifiers)
        for h, texts in zip(FOUR_HS, cited, strict=True):
            if h in gaps and (values := tuple(map(atom, texts))):
                told[h] = [values]
    return told

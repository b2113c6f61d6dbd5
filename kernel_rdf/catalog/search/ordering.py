"""The orders in which records are found."""

from typing import Literal, TypeAlias

from kernel_rdf.catalog.search.criteria import FAR, UNDATED, Criteria, Span, span_of
from kernel_rdf.catalog.search.fields import Fields

Sort: TypeAlias = Literal["relevance", "year", "title"]
SORTS: tuple[Sort, ...] = ("relevance", "year", "title")


def year_of(span: Span) -> int:
    """The year that a record is sorted by: its first, or its last if the start is open."""
    return span[1] if span[0] == -FAR else span[0]


def length_of(fields: Fields) -> int:
    """Of records that match equally well, the one with the shorter title comes first, and one with none last."""
    return len(fields.title) or FAR


def sort_key(criteria: Criteria, sort: Sort, fields: Fields) -> tuple[object, ...]:
    """A record's place, for a store without an index. The index comes to the same order by its own means."""
    if sort == "year":
        return (year_of(span_of(fields) or UNDATED),)
    if sort == "title":
        return not fields.title, fields.title
    heading = f"{fields.who} {fields.what}"
    is_exact = all(word.pattern(exact=True).search(f"{heading} {fields.rest}") for word in criteria.words)
    is_exact = is_exact and all(word.pattern().search(fields.who) for word in criteria.who)
    heading += "" if is_exact else f" {fields.joined_who}"
    in_heading = [bool(word.pattern(is_exact).search(heading)) for word in criteria.words]
    length = length_of(fields) if criteria.words else 0
    return not is_exact, not all(in_heading), is_exact and not any(in_heading), length

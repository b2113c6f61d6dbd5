"""Dividing the values of a mapped label further than their dialect does."""

from kernel_rdf.model.outline import DialectName
from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import Peers, atom, changed, parts_of


def mapped_values(term: Term, values: Peers, dialect: DialectName) -> Peers:
    """A mapped label's values, divided at the map's separator. EZID lists names with semicolons."""
    separator = term.meaning.separator if term.meaning else ""
    return divided(values, separator or ";" * (dialect == "ezid" and term.kind == "name"), dialect)


def divided(values: Peers, separator: str, dialect: DialectName) -> Peers:
    """In an ERC, a `;` or `|` that is still inside a value was quoted, and stays."""
    if not separator:
        return values
    if not separator.strip(" |"):
        values = tuple(value for part in parts_of(values) for value in part)
    if dialect == "erc" and separator in (";", "|"):
        return values
    pieces = []
    for value in values:
        first, *others = [value.text] if value.subvalues else map(str.strip, value.text.split(separator))
        pieces += [changed(value, text=first), *map(atom, filter(None, others))] if others else [value]
    return tuple(pieces)

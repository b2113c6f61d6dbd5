"""Derived triples that release 1.0 wrote and today's rules do not. Stored RDF still has them, and they are no edits."""

from collections.abc import Iterator

from kernel_rdf.dates import former_literal
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.identifiers.former import former_reading
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.former_subjects import former_candidates
from kernel_rdf.mapping.languages import split_language
from kernel_rdf.model import word_order
from kernel_rdf.model.codes import BARE_CODES
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import IRI, PLAIN, Statement
from kernel_rdf.model.value import Peers, Value, atoms, changed, composite


def superseded(entry: Entry, subject: str) -> set[Statement]:
    """All that the release may have derived from a record, beside much that is still derived."""
    groups = [
        (term, _inverted_blindly(values) if term.kind == "name" else values, index)
        for term, values, index in groups_of(entry)
    ]
    # It left an agent's identifier in the name, and took one that stood alone for a further name.
    found = set(derive(entry, groups, former_candidates(groups), subject, SILENT, linked=False))
    for term, values, _ in groups:
        if term.kind == "datacite":
            found.update(statement for text in _years_in(values) for statement in _as_released("date", Value(text)))
        elif term.dublin_core:
            found.update(it for value in (*values, *atoms(values)) for it in _as_released(term.dublin_core, value))
    if entry.outline.has_header:
        # It took `A in_lieu_of B` for one identifier.
        found.add(
            (DCTERMS + "identifier", " ".join(value.text for value in atoms(entry.values[0]) if value.text), PLAIN)
        )
    return found


def _as_released(name: str, value: Value) -> Iterator[Statement]:
    predicate, text = DCTERMS + name, value.text
    if value.codes == ("at",) and (reading := former_reading(text)):
        yield predicate, reading.iri or text, PLAIN
        yield predicate, reading.iri or reading.info or reading.urn or "", IRI
    elif name in ("date", "temporal"):
        yield predicate, *(former_literal(text) or (text, PLAIN))
    elif text in BARE_CODES:
        yield predicate, text, PLAIN


def _years_in(xml: Peers) -> list[str]:
    from kernel_rdf.mapping.datacite import UnreadableXml, read_citation

    try:
        return [text for name, text, _ in read_citation("; ".join(value.text for value in xml)) if name == "date"]
    except UnreadableXml:
        return []


def _inverted_blindly(values: Peers) -> Peers:
    """The release moved a name's last part to the front even if that was "Jr." or "Inc."."""
    if values[0].subvalues:
        return (composite(tuple(_inverted_blindly(part) if part else () for part in values[0].subvalues)),)
    return tuple(map(_name_as_released, values))


def _name_as_released(value: Value) -> Value:
    text = split_language(value.text)[0]
    if value.inverted:
        natural = word_order.from_initial_comma(text, "")
    else:
        body, moved = word_order.marked_parts(text)
        is_moved = moved and not any(char.isdigit() for part in moved for char in part)
        natural = word_order.invert(body, len(moved)) if is_moved else text
    return changed(value, text=value.text.removesuffix(text) + natural, inverted=False)

"""Who, what, when and where, for a list of records."""

from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.namespaces import DCTERMS

_PROPERTIES = {"who": "creator", "what": "title", "when": "date", "where": "identifier"}


def citation_of(record: Record) -> dict[str, list[str]]:
    """The four h's as typed. Where a record has none, as in DataCite, its Dublin Core stands in."""
    citation = {name: [str(value) for value in record.get(name)] for name in _PROPERTIES}
    if not all(citation.values()):
        (entry,) = entries_in(record)
        derived = describe(entry, "dc")[1]
        for name, twin in _PROPERTIES.items():
            citation[name] = citation[name] or [text for predicate, text, _ in derived if predicate == DCTERMS + twin]
    return citation

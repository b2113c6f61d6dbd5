"""The catalogue's edition of the vocabulary: its local labels, and what its map makes of them."""

import io

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.browsing import local_labels
from kernel_rdf.catalog.catalog import backend_of
from kernel_rdf.catalog.sparql.terms import text_of
from kernel_rdf.catalog.stored_records import entries_about
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.formats.base import Reading
from kernel_rdf.library.reading_and_writing import serialize
from kernel_rdf.library.records import record_of
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.label import map_key
from kernel_rdf.model.label_map import LabelMap, Rule
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.publish.edition import Edition
from kernel_rdf.publish.local_labels import labels_in


def records_with_every_label(catalog: Catalog) -> tuple[Entry, ...]:
    """For each local label a record that has it, since only a record knows its spelling and its meaning."""
    queries = (f"SELECT ?s WHERE {{ ?s <{it}> ?o FILTER(isIRI(?s)) }} LIMIT 1" for it in local_labels(catalog))
    subjects = sorted({text_of(row[0]) for query in queries for row in catalog.query(query)._rows})
    with backend_of(catalog).view() as view:
        return tuple(entries_about(view, subjects))


def edition_of(entries: tuple[Entry, ...], label_map: LabelMap | None) -> Edition:
    """A row of the operator's map wins over the meaning that was stored with a record."""
    rules = {map_key(rule.label): rule for rule in (label_map.rules if label_map else ())}
    for field in (field for entry in entries for field in entry.outline.fields):
        if it := field.term.meaning:
            rules.setdefault(it.key, Rule(field.name, it.property, is_iri=it.is_iri or None, separator=it.separator))
    namespaces = {entry.label_namespace or LABEL for entry in entries} - {LABEL}
    namespace = namespaces.pop() if len(namespaces) == 1 else None
    sources = [io.StringIO(serialize(map(record_of, entries)))] if entries else []
    reading = Reading(label_namespace=namespace, map=LabelMap(tuple(rules.values())))
    # Those that a reader can learn something about come first, and EZID's bookkeeping last.
    labels = sorted(
        labels_in(sources, reading, SILENT), key=lambda it: (not (it.note or it.broader), it.name[0] == "_")
    )
    return Edition(None, namespace, tuple(labels), tuple(rules.values()))

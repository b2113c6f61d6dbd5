"""What is shown of a record at a glance, whichever labels it uses."""

from typing import NamedTuple

from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import is_public, withdrawal_of
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import COMPLETENESS, IRI, URL


class Summary(NamedTuple):
    """Taken from the derived layer, so names are in natural order and codes are left out."""

    subject: str
    title: str
    language: str
    creators: list[str]
    dates: list[str]
    locations: list[str]
    is_stub: bool
    is_public: bool
    withdrawal: str | None  # EZID's status, if that keeps visitors from the object


def summary_of(record: Record) -> Summary:
    """A record in brief. The locations are in the record's order."""
    (entry,) = entries_in(record)
    subject, statements = describe(entry, "dc")

    def texts(name: str) -> list[tuple[str, str]]:
        return [(text, kind) for predicate, text, kind in statements if predicate == DCTERMS + name and kind != IRI]

    withdrawal = withdrawal_of(entry)
    title, kind = next(iter(texts("title")), ("", ""))
    return Summary(
        subject,
        title,
        kind[1:],
        [text for text, _ in texts("creator")],
        [text for text, _ in texts("date")],
        [text for predicate, text, _ in statements if predicate == URL and not withdrawal],
        any(statement[:2] == (COMPLETENESS, "stub") for statement in statements),
        is_public(entry),
        withdrawal,
    )

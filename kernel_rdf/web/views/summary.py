"""What is shown of a record at a glance."""

from typing import NamedTuple

from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.citation import Citation, cite
from kernel_rdf.model.entry import is_public, withdrawal_of


class Summary(NamedTuple):
    """A record's citation, and what a page says beside it."""

    subject: str
    citation: Citation
    language: str  # of the title
    is_stub: bool
    is_public: bool
    withdrawal: str | None  # EZID's status, if that keeps visitors from the object


def summary_of(record: Record) -> Summary:
    """A record in brief."""
    (entry,) = entries_in(record)
    is_stub = entry.outline.is_erc and not record.is_complete
    return Summary(record.subject, *cite(entry), is_stub, is_public(entry), withdrawal_of(entry))

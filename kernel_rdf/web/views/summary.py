"""What is shown of a record at a glance."""

import re
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import unquote

from kernel_rdf.errors import IdentifierError
from kernel_rdf.identifiers import normalize
from kernel_rdf.identifiers.lookup import resolver_of
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.citation import Citation, cite
from kernel_rdf.model.entry import is_public, withdrawal_of
from kernel_rdf.web.addresses import Addresses

_LABELS = {
    "info:ark/": "ark:/",
    "info:doi/": "doi:",
    "info:hdl/": "hdl:",
    "info:pmid/": "PMID ",
    "info:lccn/": "LCCN ",
    "info:oclcnum/": "OCLC ",
    "urn:ISSN:": "ISSN ",
    "urn:ISBN:": "ISBN ",
}
_LABELLED = re.compile("|".join(_LABELS))


class Summary(NamedTuple):
    """A record's citation, and what a page says beside it."""

    subject: str
    citation: Citation
    language: str  # of the title
    is_stub: bool
    is_public: bool
    withdrawal: str | None  # EZID's status, if that keeps visitors from the object

    @property
    def identifier(self) -> str:
        """The subject as people cite it."""
        return citable_name(self.subject)

    @property
    def years(self) -> str:
        """The record's years as a search takes them."""
        return years_to_search(*self.citation.years or (None, None))


def years_to_search(first: int | None, last: int | None) -> str:
    """A span with perhaps an open end, or "" if a search could not take it."""
    if any(year is not None and not 0 < year < 10_000 for year in (first, last)):
        return ""
    return "-".join(dict.fromkeys(str(year or "") for year in (first, last)))


def summary_of(record: Record) -> Summary:
    """A record in brief."""
    (entry,) = entries_in(record)
    is_stub = entry.outline.is_erc and not record.is_complete
    return Summary(record.subject, *cite(entry), is_stub, is_public(entry), withdrawal_of(entry))


def citable_name(subject: str) -> str:
    """A subject as people cite it.

    >>> citable_name("info:ark/99999/x"), citable_name("info:doi/10.5072/%3CX%3E"), citable_name("urn:x:y")
    ('ark:/99999/x', 'doi:10.5072/<X>', 'urn:x:y')
    """
    if not (found := _LABELLED.match(subject)):
        return subject
    name = subject[found.end() :]
    return _LABELS[found[0]] + (name if found[0] == "info:ark/" or not unquote(name).isprintable() else unquote(name))


def citable_address(subject: str, here: Addresses) -> str:
    """The identifier as an http(s) address, or else the record's page if the site has a public address, or else ""."""
    if subject.startswith(("http://", "https://")):
        return subject
    return resolver_of(subject) or (here.in_full(here.of_record(subject)) if here.is_public else "")


def ark_in(identifier: str) -> str:
    """The ARK that an identifier is, in its usual form, or ""."""
    with suppress(IdentifierError):
        if (uri := normalize(identifier)).startswith("info:ark/"):
            return citable_name(uri)
    return ""

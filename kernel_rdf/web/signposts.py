"""The headers by which programs find their way about a record (FAIR Signposting)."""

from collections.abc import Iterable, Iterator

from kernel_rdf import formats
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.model.entry import is_public
from kernel_rdf.model.namespaces import SCHEMA
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.views.facts import Facts
from kernel_rdf.web.views.summary import citable_address
from kernel_rdf.web.views.wording import as_uri

# A proxy may have only 4 KiB for all the headers of an answer.
_LONGEST_HEADER = 3000


def link_header(links: Iterable[tuple[str, str]]) -> dict[str, str]:
    """As many of the targets, each with its parameters, as fit."""
    values: list[str] = []
    room = _LONGEST_HEADER
    for target, parameters in links:
        if len(value := f"<{as_uri(target)}>; {parameters}") < room:
            values.append(value)
            room -= len(value) + 2
    return {"Link": ", ".join(values)} if values else {}


def signposts_of(subject: str, facts: Facts | None, here: Addresses) -> Iterator[tuple[str, str]]:
    """The links of a record's page, the most needed first. Records that share a page have no facts in common."""
    if address := citable_address(subject, here):
        yield address, 'rel="cite-as"'
    page = here.in_full(here.of_record(subject))
    for form in formats.SERVED:
        yield f"{page}?format={form.name}", f'rel="describedby"; type="{form.media_type}"'
    yield SCHEMA + "AboutPage", 'rel="type"'
    if facts:
        yield SCHEMA + facts.kind, 'rel="type"'
        yield from ((it, 'rel="license"') for it in facts.addresses("license")[:1])
        yield from ((it, 'rel="author"') for it in facts.addresses("creator"))


def indexing_of(records: list[Record]) -> dict[str, str]:
    """The header that keeps an identifier out of search engines if any record of it is not public."""
    return {} if all(map(is_public, entries_in(records))) else {"X-Robots-Tag": "noindex"}

"""The jobs behind the dump and the downloads of a search."""

import io

from kernel_rdf import formats
from kernel_rdf.catalog.catalog import backend_of
from kernel_rdf.catalog.stored_records import entries_about
from kernel_rdf.library.reading_and_writing import write
from kernel_rdf.library.records import record_of
from kernel_rdf.model.entry import is_public
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.searches import Search
from kernel_rdf.web.settings import DOWNLOADED_RECORDS
from kernel_rdf.web.workers.buffer import LimitedBuffer
from kernel_rdf.web.workers.catalog_handle import Recipe, reopened

_ADVICE = "narrow the search, or take dump.nt"


def public_triples(recipe: Recipe, subjects: list[str]) -> bytes:
    """The N-Triples of those subjects all of whose records are public."""
    with backend_of(reopened(recipe)).view() as view:
        entries = list(entries_about(view, subjects))
    hidden = {entry.subject for entry in entries if not is_public(entry)}
    output = io.BytesIO()
    write([record_of(entry) for entry in entries if entry.subject not in hidden], output, formats.N_TRIPLES.name)
    return output.getvalue()


def search_results(recipe: Recipe, search: Search, format: str, most_bytes: int) -> bytes:
    """All the records that a search finds."""
    catalog = reopened(recipe)
    is_too_large = (search.run(catalog, limit=0).total or 0) > DOWNLOADED_RECORDS
    if is_too_large or (found := search.run(catalog, limit=DOWNLOADED_RECORDS)).has_more:
        raise RequestError(
            422, "result-too-large", f"a download holds at most {DOWNLOADED_RECORDS:,} records; {_ADVICE}"
        )
    output = LimitedBuffer(most_bytes, _ADVICE)
    write(found, output, format)
    return output.getvalue()

"""`/id/{identifier}`: a record, in the form that the client likes."""

import re
from contextlib import suppress

from starlette.responses import Response

from kernel_rdf import formats
from kernel_rdf.errors import RecordError, UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.library.reading_and_writing import serialize
from kernel_rdf.library.records import Record
from kernel_rdf.web import responses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.lookups import Finder
from kernel_rdf.web.negotiation import HTML, PLAIN_TEXT, RDF_TYPES, XHTML, acceptable, not_acceptable
from kernel_rdf.web.path_identifiers import first_found, path_readings, raw_query
from kernel_rdf.web.service import Visit, look_up
from kernel_rdf.web.views import pages
from kernel_rdf.web.views.stories import stories_of
from kernel_rdf.web.views.summary import summary_of

_DATA_TYPES = {**RDF_TYPES, formats.ANVL.media_type: formats.ANVL, PLAIN_TEXT: formats.ANVL}
_OFFERED = (HTML, *_DATA_TYPES, XHTML)
_RECORDS_ON_A_PAGE = 50
_URL = re.compile(r"(?i)(?:https?|ftp)://")


async def handle(visit: Visit) -> Response:
    """Look the identifier up."""
    return await look_up(_answer, visit)


def _answer(visit: Visit, find: Finder) -> Response:
    request = visit.request
    readings = path_readings(request, request.path_params["identifier"])
    # A URL that was pasted after /id/ brings its own query.
    if own := "&".join(field for field in raw_query(request).split("&") if not field.startswith("format=")):
        readings = [f"{it}?{own}" if _URL.match(it) and "?" not in it else it for it in readings]
    identifier, records = first_found(find, readings)
    return description(visit, identifier, records, request.query_params.get("format"))


def description(visit: Visit, identifier: str, records: list[Record], format: str | None = None) -> Response:
    """The records in the format that is named, or else in the best acceptable one that can hold them."""
    refusal = not_acceptable(_OFFERED)
    for media_type in [_type_named(format)] if format else acceptable(responses.accept_of(visit.request), _OFFERED):
        if media_type in (HTML, XHTML):
            return responses.tagged(visit.request, _page(visit, identifier, records), HTML)
        try:
            return responses.tagged(visit.request, serialize(records, _DATA_TYPES[media_type].name), media_type)
        except RecordError as error:
            refusal = RequestError(406, error.code, f"{error.message}; ask for another format")
    raise refusal


def _type_named(name: str) -> str:
    if name.lower() in ("html", HTML):
        return HTML
    try:
        # In a query string, the plus of a media type is read as a space.
        return formats.by_name({"json": "json-ld"}.get(name, name.replace(" ", "+")), formats.SERVED).media_type
    except UsageError:
        known = ", ".join(form.name for form in formats.SERVED)
        raise UsageError(f"{excerpt(name)} is not a format of a record; use html, {known}") from None


def _page(visit: Visit, identifier: str, records: list[Record]) -> str:
    shown = records[:_RECORDS_ON_A_PAGE]
    subjects = {record.subject for record in records}
    name = subjects.pop() if len(subjects) == 1 else identifier
    json_ld = None
    with suppress(RecordError):
        json_ld = serialize(shown, formats.JSON_LD.name)
    return pages.render(
        "record.html",
        here=visit.here,
        subject=name,
        path=visit.here.of_record(name),
        records=[(summary_of(record), stories_of(record)) for record in shown],
        total=len(records),
        json_ld=json_ld,
        formats=formats.SERVED,
    )

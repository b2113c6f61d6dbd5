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
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.lookups import Finder
from kernel_rdf.web.negotiation import CITATION_TYPES, HTML, PLAIN_TEXT, RDF_TYPES, XHTML, acceptable, not_acceptable
from kernel_rdf.web.path_identifiers import first_found, path_readings, raw_query
from kernel_rdf.web.service import Visit, look_up
from kernel_rdf.web.signposts import indexing_of, link_header, signposts_of
from kernel_rdf.web.views import pages
from kernel_rdf.web.views.citations import Reference
from kernel_rdf.web.views.facts import Facts
from kernel_rdf.web.views.schema_org import work_of
from kernel_rdf.web.views.stories import stories_of
from kernel_rdf.web.views.summary import citable_address, citable_name, summary_of

_DATA_TYPES = {**RDF_TYPES, formats.ANVL.media_type: formats.ANVL, PLAIN_TEXT: formats.ANVL}
_OFFERED = (HTML, *_DATA_TYPES, XHTML, *CITATION_TYPES)
_NAMED = {"html": HTML, HTML: HTML} | {name: media_type for media_type, name in CITATION_TYPES.items()}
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
    request, here = visit.request, visit.here
    subjects = {record.subject for record in records}
    name = subjects.pop() if len(subjects) == 1 else identifier
    headers = responses.VARIES | indexing_of(records)
    refusal = not_acceptable(_OFFERED)
    for media_type in [_type_named(format)] if format else acceptable(responses.accept_of(request), _OFFERED):
        if media_type in (HTML, XHTML):
            return _page(visit, name, records, headers)
        headers |= link_header([(here.in_full(here.of_record(name)), f'rel="describes"; type="{HTML}"')])
        if style := CITATION_TYPES.get(media_type):
            return _citation(visit, records, style, media_type, headers)
        try:
            return responses.tagged(request, serialize(records, _DATA_TYPES[media_type].name), media_type, headers)
        except RecordError as error:
            refusal = RequestError(406, error.code, f"{error.message}; ask for another format")
    raise refusal


def _type_named(name: str) -> str:
    if media_type := _NAMED.get(name.lower()):
        return media_type
    try:
        # In a query string, the plus of a media type is read as a space.
        return formats.by_name({"json": "json-ld"}.get(name, name.replace(" ", "+")), formats.SERVED).media_type
    except UsageError:
        known = ", ".join([*(form.name for form in formats.SERVED), *CITATION_TYPES.values()])
        raise UsageError(f"{excerpt(name)} is not a format of a record; use html, {known}") from None


def _reference(record: Record, here: Addresses) -> Reference:
    summary = summary_of(record)
    return Reference(record, summary, Facts(record), citable_address(summary.subject, here))


def _citation(visit: Visit, records: list[Record], style: str, media_type: str, headers: dict[str, str]) -> Response:
    references = [_reference(record, visit.here) for record in records]
    if style == "ris":
        text, headers = "".join(it.as_ris() for it in references), headers | responses.attachment("citation.ris")
    elif style == "bibtex":
        text = "\n".join(it.as_bibtex(number) for number, it in enumerate(references))
        headers = headers | responses.attachment("citation.bib")
    else:
        text = "".join(it.as_text() for it in references)
    return responses.tagged(visit.request, text, f"{media_type}; charset=utf-8", headers)


def _page(visit: Visit, name: str, records: list[Record], headers: dict[str, str]) -> Response:
    here, about = visit.here, visit.service.overview.description()
    shown = [_reference(record, here) for record in records[:_RECORDS_ON_A_PAGE]]
    is_indexed = "X-Robots-Tag" not in headers
    json_ld = None
    with suppress(RecordError):
        json_ld = serialize(records[:_RECORDS_ON_A_PAGE], formats.JSON_LD.name)
    text = pages.render(
        "record.html",
        here=here,
        about=about,
        subject=name,
        name=citable_name(name),
        path=here.of_record(name),
        records=[(it, stories_of(it.record, it.summary, it.facts, here)) for it in shown],
        total=len(records),
        is_indexed=is_indexed,
        json_ld=json_ld,
        works=[work_of(it.summary, it.facts, about, here) for it in shown if is_indexed],
        formats=formats.SERVED,
    )
    links = link_header(signposts_of(name, shown[0].facts if len(records) == 1 else None, here))
    return responses.tagged(visit.request, text, HTML, headers | links)

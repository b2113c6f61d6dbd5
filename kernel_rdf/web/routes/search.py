"""`/search`, and the description that puts it in a browser's address bar."""

import json
import math
from contextlib import suppress
from functools import partial

from starlette.responses import Response

from kernel_rdf import formats
from kernel_rdf.catalog import SearchPage
from kernel_rdf.errors import IdentifierError, UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers import normalize
from kernel_rdf.web import responses
from kernel_rdf.web.bodies import fields_of
from kernel_rdf.web.searches import Search
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.settings import DOWNLOADED_RECORDS
from kernel_rdf.web.views import results
from kernel_rdf.web.workers.exporting import search_results

PAGE_SIZE = 20
_LONGEST_PAGE_NUMBER = 9
_DOWNLOADS = (formats.CSV, *formats.SERVED)


async def handle(visit: Visit) -> Response:
    """Go to the record of an identifier, or give results. With nothing asked, they are all the records."""
    service, fields = visit.service, fields_of(visit.request.scope["query_string"])
    search, name, page = Search.of(fields), fields.get("format", "").lower() or "html", fields.get("page") or "1"
    if name in ("html", "json"):
        return await in_background(partial(_page if name == "html" else _json, search=search, page=page), visit)
    try:
        form = formats.by_name(name.replace(" ", "+"), _DOWNLOADS)
    except UsageError:
        known = ", ".join(it.name for it in _DOWNLOADS)
        raise UsageError(f"{excerpt(name)} is not a format of results; use html, json, {known}") from None
    job = partial(search_results, service.recipe, search, form.name, service.settings.result_bytes)
    body = await service.exports.run(job, visit.request)
    return responses.answer(body, form.media_type, headers=responses.attachment(f"records{form.extensions[0]}"))


async def handle_description(visit: Visit) -> Response:
    """`/opensearch.xml`."""
    text = responses.rendered("opensearch.xml", visit)
    return responses.tagged(visit.request, text, "application/opensearchdescription+xml", {"Vary": "Host"})


def _found(visit: Visit, search: Search, number: int) -> SearchPage:
    return search.run(visit.service.catalog, limit=PAGE_SIZE, offset=(number - 1) * PAGE_SIZE, facets=True)


def _json(visit: Visit, search: Search, page: str) -> Response:
    found = _found(visit, search, number := _page_number(page))
    further = visit.here.of_search([*search.fields, ("format", "json"), ("page", number + 1)])
    document = results.as_json(found, number, further if found.has_more else None, visit.here)
    return responses.answer(json.dumps(document, ensure_ascii=False) + "\n", "application/json")


def _page(visit: Visit, search: Search, page: str) -> Response:
    here, words = visit.here, search.get("q")
    identifier = _identifier_in(words)
    if identifier and (records := visit.service.lookups.find(words)):
        subjects = {record.subject for record in records}
        return responses.redirect(here.of_record(subjects.pop() if len(subjects) == 1 else words), 303)
    found, number, problem = SearchPage((), False), 1, None
    try:
        found = _found(visit, search, number := _page_number(page))
    except UsageError as error:
        problem = error.problem
    return responses.page(
        "search.html",
        visit,
        400 if problem else 200,
        search=search,
        link=lambda it: here.of_search(it.fields),
        in_words=results.value_in_words,
        problem=problem,
        identifier=identifier,
        found=found,
        hits=list(results.hits_of(found)),
        facets=results.facets_of(found, search, here),
        number=number,
        first=(number - 1) * PAGE_SIZE + 1,
        pages=math.ceil(found.total / PAGE_SIZE) if found.total and found.total_is_exact else None,
        downloads=_DOWNLOADS,
        most_downloaded=DOWNLOADED_RECORDS,
    )


def _identifier_in(text: str) -> str | None:
    with suppress(IdentifierError):
        return normalize(text)
    # A subject may have a scheme that nobody else knows.
    return text if ":" in text and " " not in text else None


def _page_number(text: str) -> int:
    if not (text.isdecimal() and len(text) <= _LONGEST_PAGE_NUMBER and int(text) >= 1):
        raise UsageError(f"{excerpt(text)} is not a page number from 1 up")
    return int(text)

"""`/` and `/search`, and the description that puts them in a browser's address bar."""

from contextlib import suppress
from urllib.parse import urlencode

from starlette.responses import Response

from kernel_rdf.catalog import SearchPage
from kernel_rdf.errors import IdentifierError, UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers import normalize
from kernel_rdf.web import responses
from kernel_rdf.web.bodies import fields_of
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.settings import SEARCH_CHARACTERS
from kernel_rdf.web.views import pages
from kernel_rdf.web.views.summary import summary_of

PAGE_SIZE = 20
_LONGEST_PAGE_NUMBER = 9


async def handle(visit: Visit) -> Response:
    """Go to the record of an identifier, or show a page of results. With nothing asked, that is all the records."""
    return await in_background(_search, visit)


async def handle_description(visit: Visit) -> Response:
    """`/opensearch.xml`."""
    text = pages.render("opensearch.xml", here=visit.here)
    return responses.tagged(visit.request, text, "application/opensearchdescription+xml", {"Vary": "Host"})


def _search(visit: Visit) -> Response:
    catalog, here = visit.service.catalog, visit.here
    fields = fields_of(visit.request.scope["query_string"])
    asked = {name: fields.get(name, "").strip() for name in ("q", "who", "when")}
    identifier = _identifier_in(asked["q"])
    if identifier and (records := catalog.get(asked["q"])):
        subjects = {record.subject for record in records}
        return responses.redirect(here.of_record(subjects.pop() if len(subjects) == 1 else asked["q"]), 303)
    found, number, problem = SearchPage((), False), 1, None
    try:
        number = _page_number(fields.get("page") or "1")
        if sum(map(len, asked.values())) > SEARCH_CHARACTERS:
            raise UsageError(f"a search takes at most {SEARCH_CHARACTERS} characters")
        offset = (number - 1) * PAGE_SIZE
        found = catalog.search(asked["q"], who=asked["who"], when=asked["when"] or None, limit=PAGE_SIZE, offset=offset)
    except UsageError as error:
        problem = error.problem
    given = {name: text for name, text in asked.items() if text}
    return responses.page(
        "search.html",
        here,
        400 if problem else 200,
        asked=asked,
        problem=problem,
        identifier=identifier,
        total=None if given else catalog.summary().records,
        results=[summary_of(record) for record in found],
        number=number,
        first=(number - 1) * PAGE_SIZE + 1,
        has_more=found.has_more,
        page_link=lambda page: f"{here.prefix}/search?{urlencode({**given, 'page': page})}",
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

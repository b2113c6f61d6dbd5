"""The answers that several routes give, with the headers that go with them."""

from collections.abc import Mapping
from hashlib import blake2b
from http import HTTPStatus

from starlette.requests import Request
from starlette.responses import Response

from kernel_rdf.errors.problems import Problem
from kernel_rdf.web.negotiation import HTML, PLAIN_TEXT, asks_for_page
from kernel_rdf.web.service import Visit
from kernel_rdf.web.views import pages
from kernel_rdf.web.views.wording import as_uri

# No cookie or login is ever honoured, so a page of any origin may read what anyone may read.
COMMON_HEADERS = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "ETag, Link, Location, Retry-After",
    "Content-Security-Policy": pages.POLICY,
    "X-Content-Type-Options": "nosniff",
}
VARIES = {"Vary": "Accept"}


def accept_of(request: Request) -> str:
    """The Accept header, which may come in several lines."""
    return ",".join(request.headers.getlist("accept"))


def answer(body: str | bytes, media_type: str, status: int = 200, headers: Mapping[str, str] = {}) -> Response:
    """Any response."""
    return Response(body, status, {**COMMON_HEADERS, **headers}, media_type)


def tagged(request: Request, body: str | bytes, media_type: str, headers: Mapping[str, str] = VARIES) -> Response:
    """A response with an ETag, or 304 if the client has it. Caches must ask each time, since a load may come."""
    data = body.encode() if isinstance(body, str) else body
    tag = f'"{blake2b(media_type.encode() + data, digest_size=12).hexdigest()}"'
    headers = {**headers, "ETag": tag, "Cache-Control": "no-cache"}
    known = {it.strip().removeprefix("W/") for it in ",".join(request.headers.getlist("if-none-match")).split(",")}
    if request.method != "POST" and (tag in known or "*" in known):
        return Response(None, 304, {**COMMON_HEADERS, **headers})
    return answer(data, media_type, 200, headers)


def rendered(template: str, visit: Visit, **context: object) -> str:
    """The text of a page of this site."""
    return pages.render(template, here=visit.here, about=visit.service.overview.description(), **context)


def page(template: str, visit: Visit, status: int = 200, **context: object) -> Response:
    """A page that is not worth caching."""
    return answer(rendered(template, visit, **context), HTML, status, VARIES)


def attachment(name: str) -> dict[str, str]:
    """The header that has a browser save an answer. The name is never a user's."""
    return {"Content-Disposition": f'attachment; filename="{name}"'}


def redirect(target: str, status: int) -> Response:
    """A redirect to an http(s) IRI or to a path of this server."""
    uri = as_uri(target)
    return answer(f"{uri}\n", PLAIN_TEXT, status, {"Location": uri, "Cache-Control": "no-cache"})


def refusal(visit: Visit, status: int, problem: Problem) -> Response:
    """An error, as a page for a browser and as one line for a program."""
    if asks_for_page(accept_of(visit.request)):
        heading = HTTPStatus(status).phrase.capitalize()
        return page("error.html", visit, status, heading=heading, problem=problem)
    return answer(f"{problem}\n", PLAIN_TEXT, status, VARIES)


def preflight(methods: str) -> Response:
    """The answer to OPTIONS."""
    allowed = {
        "Allow": methods,
        "Access-Control-Allow-Methods": methods,
        "Access-Control-Allow-Headers": "Accept, Authorization, Content-Type, If-None-Match, *",
        "Access-Control-Max-Age": "86400",
    }
    return Response(None, 204, COMMON_HEADERS | allowed)

"""The table of routes, and what happens around each of them."""

import re
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from typing import TypeAlias
from urllib.parse import unquote, urlsplit

from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route, request_response
from starlette.types import ASGIApp, Receive, Scope, Send

from kernel_rdf.errors import CatalogError, KernelError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.web import responses
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.routes import convert, crawling, dump, home, record, resolver, search, sparql, vocabulary
from kernel_rdf.web.service import Service, Visit

Handler: TypeAlias = Callable[[Visit], Awaitable[Response]]

_READ = ("GET", "HEAD", "OPTIONS")
_READ_AND_POST = (*_READ, "POST")
ROUTES: tuple[tuple[str, Handler, tuple[str, ...]], ...] = (
    ("/id/{identifier:path}", record.handle, _READ),
    ("/ark:{name:path}", resolver.handle_ark, _READ),
    ("/uri-res/{service}", resolver.handle_service, _READ),
    ("/sparql", sparql.handle, _READ_AND_POST),
    ("/", home.handle, _READ),
    ("/search", search.handle, _READ),
    ("/opensearch.xml", search.handle_description, _READ),
    ("/convert", convert.handle, _READ_AND_POST),
    ("/vocab", vocabulary.handle_without_slash, _READ),
    ("/vocab/{name:path}", vocabulary.handle, _READ),
    ("/robots.txt", crawling.handle_robots, _READ),
    ("/sitemap.xml", crawling.handle_sitemap, _READ),
    ("/.well-known/void", crawling.handle_void, _READ),
    ("/.well-known/ark", resolver.handle_root, _READ),
    ("/dump.nt", dump.handle, _READ),
)
_SECONDS_BEFORE_RETRYING = "5"


def application_for(service: Service) -> Starlette:
    """The application. It works without lifespan events, and uses one only to tidy up early."""

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[None]:
        try:
            yield
        finally:
            service.stop()

    routes = [Route(path, _Endpoint(service, handler, methods), name=path) for path, handler, methods in ROUTES]
    for route in routes:
        # An ARK's label may be in any case.
        route.path_regex = re.compile(route.path_regex.pattern.replace("^/ark:", "^/(?ai:ark):"), re.S)
    prefix = unquote(urlsplit(service.settings.base or "").path)
    application = Starlette(routes=routes, lifespan=lifespan, middleware=[Middleware(_below, prefix)])
    application.router.redirect_slashes = False
    application.router.default = _Endpoint(service, _no_such_route, None)
    return application


def _below(app: ASGIApp, prefix: str) -> ASGIApp:
    """Answer under the base URL's path too, since a proxy may or may not take it off."""

    async def answer(scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "")
        if prefix and not scope.get("root_path") and f"{path}/".startswith(f"{prefix}/"):
            scope = {**scope, "root_path": prefix, "path": f"{path}/" if path == prefix else path}
        await app(scope, receive, send)

    return answer


async def _no_such_route(visit: Visit) -> Response:
    raise RequestError(404, "not-found", f"there is nothing at {excerpt(visit.request.scope['path'])}")


class _Endpoint:
    """Checks the method, answers CORS preflights, and turns errors into answers."""

    def __init__(self, service: Service, handler: Handler, methods: tuple[str, ...] | None) -> None:
        self._service = service
        self._handler = handler
        self._methods = methods
        self._app = request_response(self._respond)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        await (self._app(scope, receive, send) if scope["type"] == "http" else send({"type": "websocket.close"}))

    async def _respond(self, request: Request) -> Response:
        here = Addresses("", "")
        allowed = ", ".join(self._methods or ())
        try:
            here = Addresses.of(request, self._service.settings.base)
            if self._methods and request.method not in self._methods:
                raise RequestError(405, "method-not-allowed", f"nothing can be changed here; use {allowed}")
            if self._methods and request.method == "OPTIONS":
                return responses.preflight(allowed)
            return await self._handler(Visit(request, here, self._service))
        except KernelError as error:
            failure = self._as_request_error(error)
        response = responses.refusal(Visit(request, here, self._service), failure.status, failure.problem)
        if failure.status == 405:
            response.headers["Allow"] = allowed
        elif failure.code == "busy":
            response.headers["Retry-After"] = _SECONDS_BEFORE_RETRYING
        return response

    def _as_request_error(self, error: KernelError) -> RequestError:
        if isinstance(error, CatalogError):
            # The cause names paths and hosts, which are the operator's business.
            self._service.warn(error.code, error.message, error.source)
            return RequestError(503, error.code, "the catalogue cannot be read at the moment")
        return error if isinstance(error, RequestError) else RequestError(400, error.code, error.message)

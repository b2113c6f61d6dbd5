"""`/dump.nt`: all the public records. Only a few clients are served at once, each a small piece at a time."""

import asyncio
from collections.abc import AsyncIterator
from functools import partial

from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from kernel_rdf import formats
from kernel_rdf.catalog.browsing import subjects_from
from kernel_rdf.catalog.stored_records import in_lists
from kernel_rdf.errors import CatalogError, KernelError
from kernel_rdf.web import responses
from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.service import Visit, in_background
from kernel_rdf.web.workers.exporting import public_triples

SUBJECTS_LISTED_AT_ONCE = 20_000
_SUBJECTS_IN_A_PIECE = 250
_SECONDS_TO_TAKE_A_PIECE = 60
_TRIES_WHILE_BUSY = 10
_HEAD = b"# The public records of the catalogue. Those that are reserved, unavailable or not for export are left out.\n"


async def handle(visit: Visit) -> Response:
    """Start the stream. A store that cannot be read is found out while a status can still say so."""
    await in_background(partial(_subjects, offset=0, count=1), visit)
    return _Dump(visit)


class _Dump(Response):
    """After a fault the connection is dropped without the last chunk, so no client takes a part for the whole."""

    def __init__(self, visit: Visit) -> None:
        headers = responses.COMMON_HEADERS | responses.attachment("dump.nt")
        super().__init__(None, 200, headers, formats.N_TRIPLES.media_type)
        del self.headers["Content-Length"]
        self._visit = visit

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        service = self._visit.service
        if not service.dumps.acquire(blocking=False):
            busy = RequestError(503, "busy", "too many dumps are being sent; try again later")
            refusal = responses.refusal(self._visit, busy.status, busy.problem)
            refusal.headers["Retry-After"] = str(_SECONDS_TO_TAKE_A_PIECE)
            return await refusal(scope, receive, send)
        try:
            await send({"type": "http.response.start", "status": 200, "headers": self.raw_headers})
            if scope["method"] == "GET":
                async for piece in _pieces(self._visit):
                    async with asyncio.timeout(_SECONDS_TO_TAKE_A_PIECE):
                        await send({"type": "http.response.body", "body": piece, "more_body": True})
            await send({"type": "http.response.body"})
        except KernelError as error:
            if error.code not in ("busy", "shutting-down"):
                service.warn(error.code, f"a dump was broken off: {error.message}", error.source)
        except TimeoutError:
            pass
        finally:
            service.dumps.release()


async def _pieces(visit: Visit) -> AsyncIterator[bytes]:
    yield _HEAD
    done, last = 0, list[str]()
    while True:
        # Each list starts with the end of the one before, which shows whether a load has moved the subjects.
        listing = partial(_subjects, offset=done - len(last), count=SUBJECTS_LISTED_AT_ONCE + len(last))
        subjects = await in_background(listing, visit)
        if subjects[: len(last)] != last:
            raise CatalogError("records were added or removed meanwhile", "result-cut-short")
        if not (subjects := subjects[len(last) :]):
            return
        for some in in_lists(subjects, _SUBJECTS_IN_A_PIECE):
            yield await _piece(visit, some)
        done, last = done + len(subjects), subjects[-1:]


async def _piece(visit: Visit, subjects: list[str]) -> bytes:
    """A dump that is under way waits out the downloads that keep the worker busy."""
    job = partial(public_triples, visit.service.recipe, subjects)
    for _ in range(_TRIES_WHILE_BUSY):
        try:
            return await visit.service.exports.run(job, visit.request)
        except RequestError as error:
            if error.code != "busy" or await visit.request.is_disconnected():
                raise
        await asyncio.sleep(1)
    return await visit.service.exports.run(job, visit.request)


def _subjects(visit: Visit, offset: int, count: int) -> list[str]:
    return subjects_from(visit.service.catalog, offset, count)

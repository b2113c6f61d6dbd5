"""Running the application under uvicorn."""

import asyncio
import errno
import logging
import os
import socket
from collections.abc import Callable
from functools import partial
from typing import Any

import h11
import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import printable
from kernel_rdf.web.application import application_for
from kernel_rdf.web.service import Service
from kernel_rdf.web.settings import HEAD_BYTES

_SECONDS_TO_FINISH = 3
_SECONDS_BETWEEN_CONNECTIONS = 0.002
_SECONDS_AFTER_A_FAILED_ACCEPT = 0.1


def listening_socket(host: str, port: int) -> socket.socket:
    """Bind here rather than in uvicorn, which would log the failure and exit."""
    if not (isinstance(port, int) and 0 <= port < 2**16):
        raise UsageError(f"a port is a number from 0 to 65535, not {port!r}")
    place = f"cannot listen on {printable(str(host))} port {port}"
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, ValueError, TypeError):
        raise UsageError(f"{place}: no such host is known", "cannot-listen") from None
    family, _, protocol, _, address = min(found, key=lambda it: it[0] != socket.AF_INET)
    try:
        bound = socket.create_server(address, family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise UsageError(f"{place}: it is already in use; choose another with --port", "port-in-use") from None
        raise UsageError(f"{place}: {os.strerror(error.errno or 0)}", "cannot-listen") from None
    # asyncio turns off Nagle's algorithm only on a socket that names its protocol; with it on, answers wait 40 ms.
    return socket.socket(family, socket.SOCK_STREAM, protocol, bound.detach())


def run(
    service: Service, listener: socket.socket, on_start: Callable[[str], object] | None, *, is_shared: bool
) -> None:
    """Serve until a signal comes."""
    config = uvicorn.Config(
        application_for(service),
        http=_Protocol,
        ws="none",
        lifespan="off",
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    # With no handler, Python would print uvicorn's remark on every malformed request.
    faults = _Faults(service)
    logging.getLogger("uvicorn.error").addHandler(faults)
    try:
        _Server(config, service, on_start, is_shared).run([listener])
    finally:
        service.stop()
        logging.getLogger("uvicorn.error").removeHandler(faults)


class _Faults(logging.Handler):
    def __init__(self, service: Service) -> None:
        super().__init__(logging.ERROR)
        self._service = service

    def emit(self, record: logging.LogRecord) -> None:
        if record.exc_info and isinstance(record.exc_info[1], Exception):
            self._service.warn("internal-error", self.format(record))


class _Server(uvicorn.Server):
    def __init__(
        self, config: uvicorn.Config, service: Service, on_start: Callable[[str], object] | None, is_shared: bool
    ) -> None:
        super().__init__(config)
        self._service = service
        self._on_start = on_start
        self._is_shared = is_shared
        self._accepting: asyncio.Task[None] | None = None

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        await super().startup([] if self._is_shared else sockets)
        if self._is_shared and sockets:
            self._accepting = asyncio.create_task(self._accept_in_turn(sockets[0]))
        if self._on_start and sockets:
            host, port = sockets[0].getsockname()[:2]
            self._on_start(f"http://{f'[{host}]' if ':' in host else host}:{port}/")

    async def _accept_in_turn(self, listener: socket.socket) -> None:
        """asyncio takes every waiting connection at a stroke, so one process would get all of a proxy's pool."""
        loop = asyncio.get_running_loop()
        protocol = partial(_Protocol, self.config, self.server_state, self.lifespan.state)
        listener.setblocking(False)
        listener.listen(self.config.backlog)
        while True:
            try:
                connection, _ = await loop.sock_accept(listener)
                await loop.connect_accepted_socket(protocol, connection)
            except OSError:
                await asyncio.sleep(_SECONDS_AFTER_A_FAILED_ACCEPT)
            await asyncio.sleep(_SECONDS_BETWEEN_CONNECTIONS)

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # First, or uvicorn would wait for a runaway query.
        self._service.stop()
        if self._accepting:
            self._accepting.cancel()
            await asyncio.wait([self._accepting])
        await super().shutdown(sockets)


class _Connection(h11.Connection):
    """ASGI cannot tell an ARK's `?` from no query at all, so it is passed on as `??`, which means the same."""

    def next_event(self) -> Any:
        event = super().next_event()
        if isinstance(event, h11.Request):
            path, mark, query = event.target.partition(b"?")
            if mark and not query and b"/ark:" in path.lower():
                version = event.http_version
                return h11.Request(
                    method=event.method, target=path + b"??", headers=event.headers, http_version=version
                )
        return event


class _Protocol(H11Protocol):
    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.conn = _Connection(h11.SERVER, HEAD_BYTES)

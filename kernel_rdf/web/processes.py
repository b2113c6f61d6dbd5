"""Further servers on the same socket. Each is a fresh interpreter, which ends when its parent's pipe closes."""

import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import IO, cast

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.catalog import DEFAULT_TIMEOUT, backend_of
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.web.server import run
from kernel_rdf.web.service import Service
from kernel_rdf.web.workers.worker import child_environment

_SECONDS_TO_END = 6
_SECONDS_BEFORE_REPLACING = 1


@contextmanager
def further_servers(count: int, service: Service, listener: socket.socket) -> Iterator[None]:
    """Have so many more processes answer, from the start of the block until its end."""
    servers: list[_Server] = []
    try:
        for _ in range(count):
            servers.append(_Server(service, listener))
        if not all(server.has_started() for server in servers):
            raise UsageError("a further server process did not start", "worker-died")
        yield
    finally:
        for server in servers:
            server.dismiss()
        for server in servers:
            server.wait()


class _Server:
    """One process as its parent handles it. One that dies while serving is replaced."""

    def __init__(self, service: Service, listener: socket.socket) -> None:
        self._service = service
        self._descriptor = listener.fileno()
        self._lock = threading.Lock()
        self._dismissed = threading.Event()
        self._settled = threading.Event()
        self._was_ready = False
        self._process = self._start()
        self._thread = threading.Thread(target=self._attend, daemon=True)
        self._thread.start()

    def _start(self) -> "subprocess.Popen[bytes]":
        service = self._service
        # In a session of its own, so that Ctrl-C reaches only the parent.
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__, str(self._descriptor)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            pass_fds=[self._descriptor],
            env=child_environment(),
            start_new_session=True,
        )
        timeout = getattr(backend_of(service.catalog), "timeout", DEFAULT_TIMEOUT)
        orders = (service.recipe.store, service.recipe.graph, timeout, replace(service.settings, on_warning=None))
        with suppress(BrokenPipeError):
            os.write(cast(IO[bytes], process.stdin).fileno(), pickle.dumps(orders))
        return process

    def _attend(self) -> None:
        while True:
            with self._process, suppress(EOFError, pickle.UnpicklingError):
                while True:
                    self._hear(pickle.load(cast(IO[bytes], self._process.stdout)))
            self._settled.set()
            if not self._was_ready or self._dismissed.wait(_SECONDS_BEFORE_REPLACING):
                return
            with self._lock:
                if self._dismissed.is_set():
                    return
                status = self._process.returncode
                self._service.warn("worker-died", f"a server process ended with status {status}; another is started")
                self._process = self._start()

    def _hear(self, message: object) -> None:
        if isinstance(message, Problem):
            self._service.warn(message.code, message.message, message.source)
        else:
            self._was_ready = True
            self._settled.set()

    def has_started(self) -> bool:
        """Wait until it answers, or has failed."""
        self._settled.wait()
        return self._was_ready

    def dismiss(self) -> None:
        """Tell it to finish its answers and end."""
        with self._lock:
            self._dismissed.set()
            cast(IO[bytes], self._process.stdin).close()

    def wait(self) -> None:
        """Wait for its end, and force that if need be."""
        self._thread.join(_SECONDS_TO_END)
        self._process.kill()
        self._thread.join()


def _serve(descriptor: int) -> None:
    messages, lock = os.fdopen(os.dup(1), "wb", buffering=0), threading.Lock()
    os.dup2(2, 1)

    def tell(message: object) -> None:
        with lock, suppress(BrokenPipeError):
            messages.write(pickle.dumps(message))

    def end_with_parent() -> None:
        os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    store, graph, timeout, settings = pickle.load(sys.stdin.buffer)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    threading.Thread(target=end_with_parent, daemon=True).start()
    with Catalog(store, graph=graph, timeout=timeout) as catalog:
        service = Service(catalog, replace(settings, on_warning=tell))
        service.overview.read_description()
        run(service, socket.socket(fileno=descriptor), tell, is_shared=True)


if __name__ == "__main__":
    with suppress(EOFError):
        _serve(int(sys.argv[1]))

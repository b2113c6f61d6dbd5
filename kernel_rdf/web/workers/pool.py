"""A few workers and a short queue. They start on demand, since a mounted application is told of no start-up."""

import asyncio
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, TypeVar, cast

from starlette.requests import Request

from kernel_rdf.web.errors import RequestError
from kernel_rdf.web.settings import WAITING_JOBS, Settings
from kernel_rdf.web.workers.worker import Worker

_Result = TypeVar("_Result")


@dataclass(eq=False)
class _Job:
    call: Callable[[], object]
    worker: Worker | None = None
    dropped_for: RequestError | None = None


class Pool:
    """Runs functions of one module. It is bound to no event loop."""

    def __init__(self, module: str, size: int, settings: Settings) -> None:
        self._module = module
        self._capacity = size + WAITING_JOBS
        self._settings = settings
        self._threads = ThreadPoolExecutor(size, "kernel-rdf-pool")
        self._lock = threading.Lock()
        self._jobs: set[_Job] = set()
        self._idle: list[Worker] = []
        weakref.finalize(self, _close_all, self._idle)

    async def run(self, call: Callable[[], _Result], request: Request) -> _Result:
        """Make a picklable call in a worker, for a request whose body has been read. It ends if the client leaves."""
        job = _Job(call)
        with self._lock:
            if len(self._jobs) >= self._capacity:
                raise _busy()
            self._jobs.add(job)
        queued = self._threads.submit(self._carry_out, job)
        answer = asyncio.wrap_future(queued)
        departure = asyncio.ensure_future(_departure_of(request))
        try:
            either: list[asyncio.Future[Any]] = [answer, departure]
            done, _ = await asyncio.wait(either, timeout=self._settings.time_limit, return_when=asyncio.FIRST_COMPLETED)
            if not done and not queued.cancel():
                await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
            if not answer.done() or answer.cancelled():
                raise _busy()
            if isinstance(result := answer.result(), Exception):
                raise result
            return cast(_Result, result)
        finally:
            departure.cancel()
            answer.cancel()
            self._drop(job, _busy())

    def stop(self) -> None:
        """End all the work and every worker. A later job starts a new one."""
        with self._lock:
            jobs = list(self._jobs)
        for job in jobs:
            self._drop(job, RequestError(503, "shutting-down", "the server is shutting down"))
        with self._lock:
            _close_all(self._idle)

    def _drop(self, job: _Job, reason: RequestError) -> None:
        with self._lock:
            self._jobs.discard(job)
            job.dropped_for = reason
            if job.worker:
                job.worker.kill(reason)

    def _carry_out(self, job: _Job) -> object:
        if job.dropped_for:
            return job.dropped_for
        worker = self._free_worker()
        try:
            with self._lock:
                job.worker = worker
            return job.dropped_for or worker.call(job.call)
        finally:
            with self._lock:
                job.worker = None
                if is_kept := worker.is_usable and not job.dropped_for:
                    self._idle.append(worker)
            if not is_kept:
                worker.close()

    def _free_worker(self) -> Worker:
        while True:
            with self._lock:
                worker = self._idle.pop() if self._idle else None
            if worker is None:
                return Worker(self._module, self._settings)
            if worker.responds():
                return worker
            worker.close()


def _busy() -> RequestError:
    return RequestError(503, "busy", "every worker is busy; try again in a few seconds")


def _close_all(workers: list[Worker]) -> None:
    while workers:
        workers.pop().close()


async def _departure_of(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass

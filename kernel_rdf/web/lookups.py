"""The threads on which records are looked up. Nearly every look-up is quick, but one of a huge record is not."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

_Result = TypeVar("_Result")

_SPARE_THREADS = 16
_SECONDS_OF_A_QUICK_LOOKUP = 0.02


class Lookups:
    """Threads that run side by side trade the interpreter's lock at every read of the store, which is slow.

    So the event loop waits a moment for a local look-up, and goes on without it only if it takes longer.
    """

    def __init__(self, *, is_local: bool) -> None:
        self._is_local = is_local
        self._usual = ThreadPoolExecutor(1, "kernel-rdf-lookup")
        self._spare = ThreadPoolExecutor(_SPARE_THREADS, "kernel-rdf-spare-lookup")
        self._latest: Future[Any] | None = None

    async def run(self, call: Callable[[], _Result]) -> _Result:
        """What the call returns."""
        if not self._is_local or (self._latest and not self._latest.done()):
            return await asyncio.wrap_future(self._spare.submit(call))
        future = self._latest = self._usual.submit(call)
        with suppress(TimeoutError):
            return future.result(_SECONDS_OF_A_QUICK_LOOKUP)
        return await asyncio.wrap_future(future)

"""Where a look-up runs. Handing one to a thread costs about a third of the speed, so the usual kind is not."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import TypeAlias, TypeVar

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.catalog import backend_of
from kernel_rdf.catalog.lookup import subjects_spelled_as
from kernel_rdf.catalog.stored_records import entries_about
from kernel_rdf.library.records import Record, record_of
from kernel_rdf.web.shadow_arks import records_shadowed_by

Finder: TypeAlias = Callable[[str], list[Record]]
_Result = TypeVar("_Result")

_THREADS = 16
_PROCESSOR_SECONDS_OF_A_LARGE_SUBJECT = 0.05


class _NeedsThread(Exception):
    """The look-up might take long."""


class Lookups:
    """A subject of a local store is read on the event loop, unless it has proved to be large."""

    def __init__(self, catalog: Catalog, *, is_local: bool) -> None:
        self._catalog = catalog
        self._is_local = is_local
        self._threads = ThreadPoolExecutor(_THREADS, "kernel-rdf-lookup")
        self._large: set[str] = set()

    async def run(self, work: Callable[[Finder], _Result]) -> _Result:
        """What `work` returns, given a way to find records. It may be started twice."""
        if self._is_local:
            with suppress(_NeedsThread):
                return self._run_here(work)
        return await asyncio.wrap_future(self._threads.submit(work, self.find))

    def find(self, identifier: str) -> list[Record]:
        """The records of an identifier, or else those whose shadow ARK it is."""
        return self._catalog.get(identifier) or records_shadowed_by(self._catalog, identifier)

    def _run_here(self, work: Callable[[Finder], _Result]) -> _Result:
        read: list[str] = []

        def find(identifier: str) -> list[Record]:
            # This is the first step of Catalog.get. Its later ones search, and may wait for the index.
            with backend_of(self._catalog).view() as view:
                subjects = subjects_spelled_as(view, identifier)
                if not subjects or not self._large.isdisjoint(subjects):
                    raise _NeedsThread
                read.extend(subjects)
                return list(map(record_of, entries_about(view, subjects)))

        started = time.thread_time()
        try:
            return work(find)
        finally:
            if time.thread_time() - started > _PROCESSOR_SECONDS_OF_A_LARGE_SUBJECT:
                self._large.update(read)

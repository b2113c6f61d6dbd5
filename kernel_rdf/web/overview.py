"""What is said of the whole catalogue. It is costly to work out, so it is kept until the catalogue changes."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor
from functools import lru_cache
from typing import Any, TypeVar, cast

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.catalog import backend_of
from kernel_rdf.catalog.description import Description, description_in, read_description
from kernel_rdf.catalog.embedded.snapshot import Snapshot
from kernel_rdf.errors import CatalogError

_Answer = TypeVar("_Answer")

# A remote store does not say when it has changed, and its count of records does not show every change.
_SECONDS_KEPT = 60
_UNNAMED = Description("Catalogue")
_description_in = lru_cache(maxsize=4)(description_in)


class Overview:
    """Any thread may ask."""

    def __init__(
        self, catalog: Catalog, is_remote: bool, threads: Executor, warn: Callable[[str, str, str | None], None]
    ) -> None:
        self._catalog = catalog
        self._is_remote = is_remote
        self._threads = threads
        self._warn = warn
        self._description = _UNNAMED
        self._fault = ""
        self._read_at = time.monotonic()
        self._answers: dict[object, tuple[object, Any]] = {}
        self._locks: dict[object, threading.Lock] = {}

    def description(self) -> Description:
        """The catalogue's name and the rest. Every page needs it, so this neither fails nor waits for a server."""
        if not self._is_remote:
            self.read_description()
        elif time.monotonic() - self._read_at > _SECONDS_KEPT:
            self._read_at = time.monotonic()
            self._threads.submit(self.read_description)
        return self._description

    def read_description(self) -> None:
        """Take it from the store. If that fails, the last one stays, and the operator is told once."""
        try:
            record = read_description(backend_of(self._catalog), self._catalog.graph)
        except CatalogError as error:
            if self._fault != error.message:
                self._warn(error.code, error.message, error.source)
            self._fault = error.message
        else:
            self._description, self._fault = _UNNAMED if record is None else _description_in(record), ""

    def ask(self, question: Callable[[Catalog], _Answer]) -> _Answer:
        """What a function makes of the catalogue. It may take long, so this is not for the event loop."""
        with self._locks.setdefault(question, threading.Lock()):
            version = self._version()
            if self._answers.get(question, (None,))[0] != version:
                self._answers[question] = version, question(self._catalog)
            return cast(_Answer, self._answers[question][1])

    def _version(self) -> object:
        with backend_of(self._catalog).view() as view:
            if isinstance(view, Snapshot):
                return view.generation, view.stamp
            return view.summary(), time.monotonic() // _SECONDS_KEPT

"""What the routes share. Each kind of work has its own threads or processes, so that it cannot stall another."""

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple, TypeVar

from starlette.requests import Request

from kernel_rdf.catalog import Catalog
from kernel_rdf.errors.problems import Problem, counted
from kernel_rdf.pipeline.road import NOT_PUBLIC
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.lookups import Finder, Lookups
from kernel_rdf.web.overview import Overview
from kernel_rdf.web.settings import Settings
from kernel_rdf.web.workers import converting, exporting, querying
from kernel_rdf.web.workers.catalog_handle import recipe_of
from kernel_rdf.web.workers.pool import Pool

_Result = TypeVar("_Result")

_BACKGROUND_THREADS = 4
_DUMPS_AT_ONCE = 4


class Service:
    """One catalogue being served."""

    def __init__(self, catalog: Catalog, settings: Settings) -> None:
        self.catalog = catalog
        self.recipe = recipe_of(catalog, settings.time_limit)
        self.settings = settings
        self.lookups = Lookups(catalog, is_local=not self.recipe.is_remote)
        self.background = ThreadPoolExecutor(_BACKGROUND_THREADS, "kernel-rdf-background")
        self.queries = Pool(querying.__name__, settings.workers, settings)
        self.conversions = Pool(converting.__name__, 1, settings)
        self.exports = Pool(exporting.__name__, 1, settings)
        self.dumps = threading.BoundedSemaphore(_DUMPS_AT_ONCE)
        self.overview = Overview(catalog, self.recipe.is_remote, self.background, self.warn)

    def check_catalog(self) -> None:
        """Raise if the store cannot be read, and warn of what it would be a surprise to serve."""
        summary = self.catalog.summary()
        self.overview.read_description()
        if summary.not_public:
            start = f"{counted(summary.not_public, 'record is', 'records are')} {NOT_PUBLIC}, but will be served"
            self.warn("not-public", f"{start}; load --replace --public-only leaves such out")
        if not summary.records:
            self.warn("no-records", f"the graph <{self.catalog.graph}> holds no records yet")

    def warn(self, code: str, message: str, source: str | None = None) -> None:
        """Tell the operator."""
        if self.settings.on_warning:
            self.settings.on_warning(Problem("warning", code, message, source))

    def stop(self) -> None:
        """End the worker processes."""
        self.queries.stop()
        self.conversions.stop()
        self.exports.stop()


class Visit(NamedTuple):
    """One request, with all that is needed to answer it."""

    request: Request
    here: Addresses
    service: Service


async def look_up(function: Callable[[Visit, Finder], _Result], visit: Visit) -> _Result:
    """Do a look-up without holding up the event loop for long."""
    return await visit.service.lookups.run(partial(function, visit))


async def in_background(function: Callable[[Visit], _Result], visit: Visit) -> _Result:
    """Do slower work, such as a search, on a thread that look-ups do not need."""
    return await asyncio.wrap_future(visit.service.background.submit(function, visit))

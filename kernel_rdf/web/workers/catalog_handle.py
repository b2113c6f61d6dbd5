"""Opening, in a worker, the catalogue that the server has open."""

from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.catalog import backend_of
from kernel_rdf.catalog.remote.backend import RemoteBackend

# So that the limit which stops the worker is always the first to be reached.
_MARGIN_SECONDS = 1


class Recipe(NamedTuple):
    """What a process needs to query a catalogue."""

    store: str
    graph: str
    is_remote: bool
    time_limit: float


def recipe_of(catalog: Catalog, time_limit: float) -> Recipe:
    """Where a catalogue is, whatever the working directory becomes."""
    backend = backend_of(catalog)
    return Recipe(backend.address, catalog.graph, isinstance(backend, RemoteBackend), time_limit)


@lru_cache(maxsize=1)
def reopened(recipe: Recipe) -> Catalog:
    """This process's own catalogue."""
    seconds = recipe.time_limit + _MARGIN_SECONDS
    catalog = Catalog(recipe.store, graph=recipe.graph, timeout=seconds)
    backend = backend_of(catalog)
    if not isinstance(backend, RemoteBackend):
        return catalog
    with catalog:
        return Catalog(backend.address_with_time_limit(seconds), graph=recipe.graph, timeout=seconds)

"""Opening, in a worker, the catalogue that the server has open."""

from functools import lru_cache
from typing import NamedTuple, cast

import httpx

from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.embedded.backend import EmbeddedBackend
from kernel_rdf.catalog.remote import answers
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
    backend = catalog._backend
    if isinstance(backend, RemoteBackend):
        return Recipe(str(backend._endpoint._url), catalog.graph, True, time_limit)
    return Recipe(str(cast(EmbeddedBackend, backend)._directory.path), catalog.graph, False, time_limit)


@lru_cache(maxsize=1)
def reopened(recipe: Recipe) -> Catalog:
    """This process's own catalogue."""
    seconds = recipe.time_limit + _MARGIN_SECONDS
    catalog = Catalog(recipe.store, graph=recipe.graph, timeout=seconds)
    if not (isinstance(catalog._backend, RemoteBackend) and _is_virtuoso(catalog._backend)):
        return catalog
    # A server works on after its client has gone. The protocol cannot tell it when to stop, but Virtuoso can be told.
    catalog.close()
    limited = httpx.URL(recipe.store).copy_set_param("timeout", round(seconds * 1000))
    return Catalog(str(limited), graph=recipe.graph, timeout=seconds)


def _is_virtuoso(backend: RemoteBackend) -> bool:
    _, headers = backend._endpoint.query("ASK {}", answers.ROWS)
    return "virtuoso" in headers.get("Server", "").lower()

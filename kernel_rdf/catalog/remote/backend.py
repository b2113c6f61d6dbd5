"""A catalogue on a SPARQL 1.1 server."""

import threading
from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext

import httpx

from kernel_rdf.catalog.load_buffer import buffered
from kernel_rdf.catalog.load_plan import LoadPlan
from kernel_rdf.catalog.prepared_records import Prepared
from kernel_rdf.catalog.remote import answers
from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.graph import RemoteGraph
from kernel_rdf.catalog.remote.loading import Loading
from kernel_rdf.catalog.remote.transport import Refusal
from kernel_rdf.catalog.remote.writing import GraphWriter
from kernel_rdf.catalog.sparql import guard
from kernel_rdf.catalog.sparql.tokens import with_prefixes


class RemoteBackend:
    """Nothing is sent before the whole input is read, and the graph is never emptied in order to be filled."""

    def __init__(
        self, url: str, graph: str, update_url: str | None, graph_store_url: str | None, timeout: float
    ) -> None:
        self._endpoint = Endpoint(url, update_url, graph_store_url, timeout)
        self._graph = RemoteGraph(self._endpoint, graph)
        self._graph_name = graph
        self._writing = threading.RLock()
        self.name = self._endpoint.name
        self.address = url
        self.timeout = timeout

    def address_with_time_limit(self, seconds: float) -> str:
        """A server works on after its client has gone. The protocol cannot stop it, but Virtuoso takes a limit."""
        _, headers = self._endpoint.query("ASK {}", answers.ROWS)
        if "virtuoso" not in headers.get("Server", "").lower():
            return self.address
        return str(httpx.URL(self.address).copy_set_param("timeout", round(seconds * 1000)))

    def view(self) -> AbstractContextManager[RemoteGraph]:
        return nullcontext(self._graph)

    def load(self, batches: Iterable[list[Prepared]], replace: bool, plan: LoadPlan) -> None:
        # An unreachable server should be known before a long input is read.
        self._endpoint.write_urls  # noqa: B018
        with buffered(batches) as buffer, self._writing:
            Loading(self._endpoint, self._graph_name, plan).run(buffer, replace)

    def remove(self, subjects: Sequence[str]) -> None:
        with self._writing:
            GraphWriter(self._endpoint, self._graph_name).remove(subjects)

    def update(self, text: str) -> None:
        try:
            self._endpoint.update(with_prefixes(text), repeatable=False)
        except Refusal as refusal:
            if refusal.status == 400:
                guard.check_syntax(text, as_update=True)
            raise

    def close(self) -> None:
        self._endpoint.close()

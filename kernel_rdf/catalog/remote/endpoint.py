"""The query, update and Graph Store protocols."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from urllib.parse import urlencode

import httpx

from kernel_rdf.catalog.remote import answers
from kernel_rdf.catalog.remote.addresses import WriteUrls, by_convention, checked_url, shown
from kernel_rdf.catalog.remote.transport import Refusal, Transport
from kernel_rdf.catalog.sparql.results import QueryResult
from kernel_rdf.catalog.sparql.terms import Row, text_of
from kernel_rdf.errors import CatalogError
from kernel_rdf.problems import excerpt

_FORM = "application/x-www-form-urlencoded"


class Endpoint:
    """One server. Nothing is requested until it is needed."""

    def __init__(self, url: str, update_url: str | None, graph_store_url: str | None, timeout: float) -> None:
        self._url = checked_url(url, "store")
        self._update_url = checked_url(update_url, "update URL") if update_url else None
        self._graph_store_url = checked_url(graph_store_url, "graph store URL") if graph_store_url else None
        self._transport = Transport(self._url, timeout)
        self._has_graph_store = True
        self.name = shown(self._url)

    def query(
        self, text: str, accept: str, parameters: Sequence[tuple[str, str]] = (), max_rows: int | None = None
    ) -> tuple[QueryResult, httpx.Headers]:
        """Run a query."""
        body = urlencode([("query", text), *parameters]).encode()
        answer = self._transport.post(self._url, body, {"Content-Type": _FORM, "Accept": accept}, repeatable=True)
        try:
            return answers.result_in(answer, max_rows), answer.headers
        except answers.UNREADABLE:
            media_type = answer.headers.get("Content-Type", "no media type").partition(";")[0]
            if media_type in accept:
                raise self.cut_short("the server's answer breaks off, or is malformed") from None
            message = f"this is not a SPARQL query endpoint: it answers with {excerpt(media_type)}"
            raise CatalogError(message, "not-an-endpoint", self.name) from None

    def rows(self, text: str) -> list[Row]:
        """The rows of a SELECT of our own. The server may have left off the last of them."""
        result, _ = self.query(text, answers.ROWS)
        if not result.is_whole:
            raise self.cut_short("the server ran out of time, and gave only part of an answer")
        return result._rows

    def count(self, pattern: str, counted: str = "*") -> int:
        """The number of a pattern's solutions."""
        rows = self.rows(f"SELECT (COUNT({counted}) AS ?n) WHERE {{ {pattern} }}")
        if not (rows and rows[0] and text_of(rows[0][0]).isdecimal()):
            raise self.cut_short("the server did not answer a count with a number")
        return int(text_of(rows[0][0]))

    def pages(self, variables: str, pattern: str, size: int) -> Iterator[list[Row]]:
        """The distinct solutions of a pattern, whatever the server's own limit on the rows of one answer."""
        offset = 0
        # Virtuoso sorts for an offset beyond 10,000 only in a subquery.
        ordered = f"SELECT DISTINCT {variables} WHERE {{ {pattern} }} ORDER BY {variables}"
        while page := self.rows(f"SELECT {variables} WHERE {{ {{ {ordered} }} }} LIMIT {size} OFFSET {offset}"):
            yield page
            offset += len(page)

    def update(self, text: str, *, repeatable: bool) -> None:
        """Run an update. Virtuoso may apply one and still refuse it, unless any answer is acceptable."""
        headers = {"Content-Type": _FORM, "Accept": "*/*"}
        self._transport.post(
            self.write_urls.update, urlencode({"update": text}).encode(), headers, repeatable=repeatable
        )

    def try_adding(self, graph: str, turtle: bytes) -> bool:
        """Add triples without blank nodes through the Graph Store protocol. False if the server does not offer it."""
        url = self.write_urls.graph_store
        if url is None or not self._has_graph_store:
            return False
        try:
            headers = {"Content-Type": "text/turtle", "Accept": "*/*"}
            self._transport.post(url.copy_merge_params({"graph": graph}), turtle, headers, repeatable=True)
        except Refusal as refusal:
            if self._graph_store_url or refusal.status not in (400, 403, 404, 405, 413, 415, 501):
                raise
            self._has_graph_store = False
        return self._has_graph_store

    @cached_property
    def write_urls(self) -> WriteUrls:
        """The URLs that were given, or else the conventional ones."""
        headers = self.query("ASK {}", answers.ROWS)[1]
        usual = by_convention(self._url, "Fuseki" if "Fuseki-Request-Id" in headers else headers.get("Server", ""))
        # Someone who names another place for updates does not want data sent next to the query URL.
        is_usual = self._update_url in (None, usual.update)
        return WriteUrls(
            self._update_url or usual.update, self._graph_store_url or (usual.graph_store if is_usual else None)
        )

    def cut_short(self, message: str) -> CatalogError:
        """The error for an answer that cannot be trusted to be whole."""
        return CatalogError(message, "result-cut-short", self.name)

    def close(self) -> None:
        """Close the connections."""
        self._transport.close()

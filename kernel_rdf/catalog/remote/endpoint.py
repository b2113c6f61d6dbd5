"""The query, update and Graph Store protocols."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from urllib.parse import urlencode

import httpx

from kernel_rdf.catalog.remote import answers
from kernel_rdf.catalog.remote.addresses import WriteUrls, by_convention, checked_url, shown
from kernel_rdf.catalog.remote.splitting import LARGEST_FORM
from kernel_rdf.catalog.remote.transport import Refusal, Transport
from kernel_rdf.catalog.sparql.results import QueryResult
from kernel_rdf.catalog.sparql.terms import Row, text_of
from kernel_rdf.errors import CatalogError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers.percent import FORM_MEDIA_TYPE

_UPDATE = "application/sparql-update"
_UTF_8 = "; charset=UTF-8"
_BEYOND_ASCII = "üя"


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
        fields = [("query", text), *parameters]
        return self._post_query(fields, self._form_type_for(fields), accept, max_rows)

    def _post_query(
        self, fields: Sequence[tuple[str, str]], form_type: str, accept: str, max_rows: int | None
    ) -> tuple[QueryResult, httpx.Headers]:
        # Always a form: Virtuoso never answers a query that is the body of a request.
        headers = {"Content-Type": form_type, "Accept": accept}
        answer = self._transport.post(self._url, urlencode(fields).encode(), headers, repeatable=True)
        try:
            return answers.result_in(answer, max_rows), answer.headers
        except answers.UNREADABLE:
            media_type = answer.headers.get("Content-Type", "no media type").partition(";")[0]
            if media_type in accept:
                raise self.cut_short("the server's answer breaks off, or is malformed") from None
            message = f"this is not a SPARQL query endpoint: it answers with {excerpt(media_type)}"
            raise CatalogError(message, "not-an-endpoint", self.name) from None

    def _form_type_for(self, fields: Sequence[tuple[str, str]]) -> str:
        return FORM_MEDIA_TYPE if all(text.isascii() for _, text in fields) else self._utf_8_form_type

    @cached_property
    def _utf_8_form_type(self) -> str:
        """Tomcat 9 reads a form as Latin-1 unless it names its charset, and some servers refuse one that names any."""
        try:
            if self._reads_utf_8(FORM_MEDIA_TYPE + _UTF_8):
                return FORM_MEDIA_TYPE + _UTF_8
        except CatalogError as error:
            if not (error.code == "not-an-endpoint" or _may_be_about_media_type(error)):
                raise
        if self._reads_utf_8(FORM_MEDIA_TYPE):
            return FORM_MEDIA_TYPE
        message = f'the server garbles letters such as "{_BEYOND_ASCII[0]}"; set it to read requests as UTF-8'
        raise CatalogError(message, "server-charset", self.name)

    def _reads_utf_8(self, form_type: str) -> bool:
        query = f'SELECT ?text WHERE {{ BIND("{_BEYOND_ASCII}" AS ?text) }}'
        result, _ = self._post_query([("query", query)], form_type, answers.ROWS, None)
        return [text_of(node) for row in result._rows for node in row] == [_BEYOND_ASCII]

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
        """Run an update. One that is too large for a form is the body of the request, which has no such limit."""
        fields = [("update", text)]
        form, form_type = urlencode(fields).encode(), self._form_type_for(fields)
        if len(form) > LARGEST_FORM:
            try:
                self._post_update(text.encode(), form_type.replace(FORM_MEDIA_TYPE, _UPDATE), repeatable)
                return
            except Refusal as refusal:
                if refusal.status != 415:
                    raise
        self._post_update(form, form_type, repeatable)

    def _post_update(self, body: bytes, media_type: str, repeatable: bool) -> None:
        # Virtuoso may apply an update and still refuse it, unless any answer is acceptable.
        headers = {"Content-Type": media_type, "Accept": "*/*"}
        self._transport.post(self.write_urls.update, body, headers, repeatable=repeatable)

    def try_adding(self, graph: str, turtle: bytes) -> bool:
        """Add triples without blank nodes through the Graph Store protocol. False if updates must do it."""
        url = self.write_urls.graph_store
        if url is None or not self._has_graph_store:
            return False
        try:
            headers = {"Content-Type": "text/turtle", "Accept": "*/*"}
            self._transport.post(url.copy_merge_params({"graph": graph}), turtle, headers, repeatable=True)
        except Refusal as refusal:
            is_missing = not self._graph_store_url and refusal.status in (403, 404, 405, 415, 501)
            if not (is_missing or refusal.may_be_about_content):
                raise
            self._has_graph_store = not is_missing
            return False
        return True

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


def _may_be_about_media_type(error: CatalogError) -> bool:
    return isinstance(error, Refusal) and (error.may_be_about_content or error.status in (406, 415))

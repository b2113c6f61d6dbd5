"""What a catalogue remembers of one list. docs/harvest.md defines the format, and later releases must read it."""

from collections.abc import Iterable
from urllib.parse import quote, unquote
from uuid import NAMESPACE_URL, uuid5

from kernel_rdf.catalog.catalog import Catalog
from kernel_rdf.catalog.harvest_state import StateChange, state_graph_of
from kernel_rdf.catalog.stored_records import Graph, in_lists
from kernel_rdf.harvest.request import Request, moment_of
from kernel_rdf.model.statement import PLAIN, Statement, Triple

_NAMESPACE = "https://w3id.org/kernel-rdf/harvest/1#"
_NEXT_FROM, _LISTED = f"{_NAMESPACE}nextFrom", f"{_NAMESPACE}listed"
# A server gets a pattern for each.
IDENTIFIERS_AT_ONCE = 50


class State:
    """The date has one subject, and the identifiers another, since most runs need only the date."""

    def __init__(self, graph: Graph, request: Request) -> None:
        self._graph = graph.harvest_state()
        self._request = request
        url = request.url
        address = f"{url.netloc.decode()}{url.path.rstrip('/')}?{url.query.decode()}"
        key = f"{address} {request.prefix} {request.set or ''}"
        self._harvest, self._members = (uuid5(NAMESPACE_URL, f"{it} {key}").urn for it in ("harvest", "records"))

    def _texts(self, subject: str, wanted: str) -> list[str]:
        return [unquote(text) for _, (predicate, text, _) in self._graph.triples([subject]) if predicate == wanted]

    def next_from(self) -> str | None:
        """Where the next list starts, if a whole one has been taken."""
        return min(filter(moment_of, self._texts(self._harvest, _NEXT_FROM)), default=None)

    def listed(self) -> set[str]:
        """The OAI identifiers of the records that this list has brought."""
        return set(self._texts(self._members, _LISTED))

    def sample(self, catalog: Catalog) -> list[str]:
        """A few of those."""
        query = f"SELECT ?o {{ <{self._members}> <{_LISTED}> ?o }} LIMIT {IDENTIFIERS_AT_ONCE}"
        return [unquote(str(text)) for (text,) in catalog.query(query, default_graphs=[state_graph_of(catalog.graph)])]

    def listed_elsewhere(self, identifiers: Iterable[str]) -> set[str]:
        """Those that another list has brought too, as when sets overlap."""

        def by_others(some: list[str]) -> set[str]:
            return self._graph.subjects_with([_statement(_LISTED, it) for it in some]) - {self._members}

        suspects = (some for some in in_lists(identifiers, IDENTIFIERS_AT_ONCE) if by_others(some))
        return {identifier for some in suspects for identifier in some if by_others([identifier])}

    def change(self, arrived: Iterable[str], gone: Iterable[str], next_from: str | None, forgets: bool) -> StateChange:
        """The date comes last, so that it is never ahead of the rest."""
        request = self._request
        removed: list[Triple] = [(self._members, _statement(_LISTED, it)) for it in sorted(gone)]
        added: list[Triple] = [(self._members, _statement(_LISTED, it)) for it in sorted(arrived)]
        if next_from or forgets:
            removed += [(self._harvest, _statement(_NEXT_FROM, it)) for it in self._texts(self._harvest, _NEXT_FROM)]
        if next_from:
            told = {"repository": request.name, "prefix": request.prefix, "set": request.set, "nextFrom": next_from}
            added += [(self._harvest, _statement(_NAMESPACE + name, text)) for name, text in told.items() if text]
        return StateChange(removed, added)


def _statement(predicate: str, text: str) -> Statement:
    # Every server gives ASCII back as it was given.
    return predicate, quote(text, safe=":/"), PLAIN

"""One named graph of an Oxigraph store."""

from collections.abc import Iterable, Sequence
from typing import Any

import pyoxigraph as ox

from kernel_rdf.catalog.backend import Dataset
from kernel_rdf.catalog.harvest_state import state_graph_of
from kernel_rdf.catalog.sparql import guard
from kernel_rdf.catalog.sparql.results import QueryResult, boolean_result, result_of
from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES
from kernel_rdf.formats.rdf.parsing import triples_of
from kernel_rdf.model.statement import BLANK, IRI, LAYOUT, Statement, Triple


class StoredGraph:
    """Every answer is taken whole, since pyoxigraph's iterators must stay on the thread that made them."""

    def __init__(self, store: ox.Store, graph: str) -> None:
        self.store = store
        self.name = ox.NamedNode(graph)

    def subjects(self) -> list[str]:
        rows: Any = self.store.query("SELECT DISTINCT ?s { ?s ?p ?o }", default_graph=self.name)
        return sorted(node.value for (node,) in rows if isinstance(node, ox.NamedNode))

    def has(self, subject: str | None) -> bool:
        """Whether anything is said about a subject or, given None, about any."""
        node = None if subject is None else ox.NamedNode(subject)
        return next(self.store.quads_for_pattern(node, None, None, self.name), None) is not None

    def held(self, subjects: Sequence[str]) -> set[str]:
        return set(filter(self.has, subjects))

    def record_counts(self, subjects: Sequence[str]) -> dict[str, int]:
        layout = ox.NamedNode(LAYOUT)
        return {
            subject: sum(1 for _ in self.store.quads_for_pattern(ox.NamedNode(subject), layout, None, self.name)) or 1
            for subject in filter(self.has, subjects)
        }

    def subjects_with(self, statements: Sequence[Statement]) -> set[str]:
        found = set()
        for predicate, text, kind in statements:
            node = ox.NamedNode(text) if kind == IRI else ox.Literal(text)
            quads = self.store.quads_for_pattern(None, ox.NamedNode(predicate), node, self.name)
            found |= {quad.subject.value for quad in quads if isinstance(quad.subject, ox.NamedNode)}
        return found

    def depending_on(self, nodes: Iterable[ox.NamedNode | ox.BlankNode]) -> list[str]:
        """The IRIs among some nodes, and the subjects whose records may take a value from one of them."""
        followed = set(nodes)
        found, waiting = set(followed), list(followed)
        while waiting:
            node = waiting.pop()
            linking: set[Any] = {quad.subject for quad in self.store.quads_for_pattern(None, None, node, self.name)}
            found |= linking
            if isinstance(node, ox.BlankNode):
                waiting += linking - followed
                followed |= linking
        return sorted(node.value for node in found if isinstance(node, ox.NamedNode))

    def harvest_state(self) -> "StoredGraph":
        return StoredGraph(self.store, state_graph_of(self.name.value))

    def triples(self, subjects: Sequence[str], with_nodes: bool = False) -> list[Triple]:
        triples = self._about(subjects)
        seen, fresh, followed = set(subjects), triples, (IRI, BLANK)[: 2 * with_nodes]
        while nodes := {text for _, (_, text, kind) in fresh if kind in followed} - seen:
            seen |= nodes
            fresh, followed = self._about(nodes), (BLANK,)
            triples += fresh
        return triples

    def _about(self, nodes: Iterable[str]) -> list[Triple]:
        return list(triples_of(triple for node in nodes for triple in self._stored_about(node)))

    def _stored_about(self, node: str) -> Iterable[ox.Quad | ox.Triple]:
        if node.startswith("_:"):
            return self.store.quads_for_pattern(ox.BlankNode(node[2:]), None, None, self.name)
        # Each term costs a look-up in every table file, and a query spares those of the subject and the graph.
        subject = ox.NamedNode(node)
        rows: Any = self.store.query(f"SELECT ?p ?o {{ {subject} ?p ?o }}", default_graph=self.name)
        return [ox.Triple(subject, predicate, value) for predicate, value in rows]

    def query(self, text: str, dataset: Dataset | None, max_rows: int | None) -> QueryResult:
        guard.refuse_connections(text, as_update=False)
        default = None if dataset is None else [*map(ox.NamedNode, dataset.default)]
        named = None if dataset is None or dataset.named is None else [*map(ox.NamedNode, dataset.named)]
        graphs: dict[str, Any] = {"default_graph": default, "named_graphs": named}
        with guard.explaining_faults(text):
            found = self.store.query(text, prefixes=KNOWN_PREFIXES, **graphs)
        try:
            if isinstance(found, ox.QueryBoolean):
                return boolean_result(bool(found))
            variables = [it.value for it in found.variables] if isinstance(found, ox.QuerySolutions) else None
            return result_of(variables, map(tuple, found), max_rows)
        finally:
            del found

"""One named graph of an Oxigraph store."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

import pyoxigraph as ox

from kernel_rdf.catalog.backend import Dataset
from kernel_rdf.catalog.harvest_state import state_graph_of
from kernel_rdf.catalog.sparql import guard
from kernel_rdf.catalog.sparql.results import QueryResult, boolean_result, result_of
from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES
from kernel_rdf.formats.rdf.parsing import statement_of, triples_of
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

    def _about(self, nodes: Collection[str]) -> list[Triple]:
        said = self.statements_about([node for node in nodes if not node.startswith("_:")], ())
        triples = [(subject, statement) for subject, statements in said.items() for statement in statements]
        for node in nodes:
            if node.startswith("_:"):
                triples += triples_of(self.store.quads_for_pattern(ox.BlankNode(node[2:]), None, None, self.name))
        return triples

    def statements_about(self, subjects: Sequence[str], without: Sequence[str]) -> dict[str, list[Statement]]:
        """What is said about each of some IRIs, other than with the predicates in `without`."""
        if not subjects:
            return {}
        # Each term in an answer costs a look-up in every table file. A subject's number costs none.
        numbered = "".join([f"({number} {ox.NamedNode(subject)})" for number, subject in enumerate(subjects)])
        unwanted = f"MINUS {{ VALUES ?p {{ <{'> <'.join(without)}> }} }}" if without else ""
        query = f"SELECT ?n ?p ?o {{ VALUES (?n ?s) {{ {numbered} }} LATERAL {{ ?s ?p ?o }} {unwanted} }}"
        said: list[list[Statement]] = [[] for _ in subjects]
        rows: Any = list(self.store.query(query, default_graph=self.name))  # type: ignore[arg-type]
        for row in rows:
            said[int(row[0].value)].append(statement_of(row[1], row[2]))
        return dict(zip(subjects, said, strict=True))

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

"""One named graph of a server."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import pyoxigraph as ox

from kernel_rdf.catalog.backend import MOST_MENTIONS, Dataset
from kernel_rdf.catalog.harvest_state import state_graph_of
from kernel_rdf.catalog.remote import naming, queries, searching
from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.splitting import send_in_halves
from kernel_rdf.catalog.remote.syntax import Chooser, term
from kernel_rdf.catalog.remote.transport import Refusal
from kernel_rdf.catalog.results import Counts, Summary
from kernel_rdf.catalog.search.criteria import Criteria
from kernel_rdf.catalog.search.fields import is_local
from kernel_rdf.catalog.search.ordering import Sort
from kernel_rdf.catalog.sparql.results import QueryResult
from kernel_rdf.catalog.sparql.terms import Row, text_of
from kernel_rdf.formats.rdf.parsing import triples_of
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import DC, DCTERMS, ERC
from kernel_rdf.model.statement import EARLIEST_YEAR, IRI, LATEST_YEAR, LAYOUT, Statement, Triple

_ROWS_IN_A_PAGE = 100_000
# A query has its pattern once for the rows, and once for their count.
_PATTERNS_IN_A_QUERY = 2
_MAKES_A_RECORD = [f"<{ERC}h{number}>" for number in range(1, 5)] + [
    f"<{namespace}{name}>" for namespace in (DCTERMS, DC) for name in ("title", "creator", "identifier")
]


class RemoteGraph:
    """A server may cut an answer short and not say so, so whatever must be whole is checked against a count."""

    def __init__(self, endpoint: Endpoint, graph: str) -> None:
        self._endpoint = endpoint
        self._name = graph

    def _inside(self, pattern: str) -> str:
        return f"GRAPH <{self._name}> {{ {pattern} }}"

    def _at_once(self, variables: str, pattern: str) -> list[Row] | None:
        """Every distinct solution, if one answer holds them. The count travels with the rows, to be of their moment."""
        listed = f"SELECT DISTINCT {variables} WHERE {{ {pattern} }}"
        counted = f"SELECT (COUNT(*) AS ?n) WHERE {{ {{ {listed} }} }}"
        answer = self._endpoint.rows(f"SELECT ?n {variables} WHERE {{ {{ {counted} }} UNION {{ {listed} }} }}")
        rows = [row[1:] for row in answer if row[0] is None]
        return rows if [text_of(row[0]) for row in answer if row[0] is not None] == [str(len(rows))] else None

    def _in_pages(self, variables: str, pattern: str) -> list[Row]:
        expected = self._endpoint.count(f"{{ SELECT DISTINCT {variables} WHERE {{ {pattern} }} }}")
        found: set[Row] = set()
        for page in self._endpoint.pages(variables, pattern, _ROWS_IN_A_PAGE):
            before = len(found)
            found.update(page)
            if len(found) >= expected or len(found) == before:
                break
        if len(found) != expected:
            message = f"the server gave {len(found):,} of {expected:,} rows; if it was being written to, try again"
            raise self._endpoint.cut_short(message)
        return list(found)

    def _all(self, variables: str, pattern: str) -> list[Row]:
        rows = self._at_once(variables, pattern)
        return self._in_pages(variables, pattern) if rows is None else rows

    def _subjects_in(self, pattern: str) -> set[str]:
        return {node.value for (node,) in self._all("?s", pattern) if isinstance(node, ox.NamedNode)}

    def subjects(self) -> list[str]:
        return sorted(self._subjects_in(self._inside("?s ?p ?o")))

    def held(self, subjects: Sequence[str]) -> set[str]:
        found: set[str] = set()

        def ask(choose: Chooser, some: list[str]) -> None:
            # A server that respells an IRI answers about another one.
            found.update(self._subjects_in(choose(some, "?s") + self._inside("?s ?p ?o")).intersection(some))

        naming.send_about(self._endpoint, subjects, ask, _PATTERNS_IN_A_QUERY)
        return found

    def record_counts(self, subjects: Sequence[str]) -> dict[str, int]:
        held = self.held(subjects)
        layouts: Counter[str] = Counter()

        def ask(choose: Chooser, some: list[str]) -> None:
            rows = self._all("?s ?o", choose(some, "?s") + self._inside(f"?s <{LAYOUT}> ?o"))
            layouts.update(text_of(row[0]) for row in rows)

        naming.send_about(self._endpoint, sorted(held), ask, _PATTERNS_IN_A_QUERY)
        return {subject: layouts[subject] or 1 for subject in held}

    def subjects_with(self, statements: Sequence[Statement]) -> set[str]:
        found: set[str] = set()

        def ask(some: list[Statement]) -> None:
            choices = (self._inside(f"?s <{predicate}> {term(text, kind)}") for predicate, text, kind in some)
            found.update(self._subjects_in(" UNION ".join(f"{{ {choice} }}" for choice in choices)))

        def pass_over(statement: Statement, refusal: Refusal) -> None:
            # An IRI that the server rejects must not stop the search for its other spellings.
            if not (statement[2] == IRI and naming.unusable(self._endpoint, [statement[1]])):
                raise refusal

        send_in_halves(list(statements), ask, pass_over)
        return found

    def harvest_state(self) -> "RemoteGraph":
        return RemoteGraph(self._endpoint, state_graph_of(self._name))

    def triples(self, subjects: Sequence[str], with_nodes: bool = False) -> list[Triple]:
        answers: list[list[Row]] = []

        def ask(choose: Chooser, some: list[str]) -> None:
            pattern = choose(some, "?s") + self._inside("?s ?p ?o")
            if with_nodes:
                # In the same query, because the label of a blank node holds for one answer only.
                nodes = choose(some, "?record") + self._inside("?record ?q ?s . ?s ?p ?o")
                pattern = f"{{ {pattern} }} UNION {{ {nodes} }}"
            rows = self._at_once("?s ?p ?o", pattern)
            if rows is None and (half := len(some) // 2):
                ask(choose, some[:half])
                ask(choose, some[half:])
            else:
                answers.append(self._in_pages("?s ?p ?o", pattern) if rows is None else rows)

        naming.send_about(self._endpoint, subjects, ask, _PATTERNS_IN_A_QUERY * (1 + with_nodes))
        return list(triples_of(_triple(row, number) for number, rows in enumerate(answers) for row in rows))

    def search(
        self, criteria: Criteria, sort: Sort, offset: int, count: int, with_facets: bool
    ) -> tuple[list[Entry], Counts]:
        return searching.Search(self._endpoint, self, self._name, criteria).run(sort, offset, count, with_facets)

    def subjects_from(self, offset: int, count: int) -> list[str]:
        ordered = f"SELECT DISTINCT ?s WHERE {{ {self._inside('?s ?p ?o')} FILTER(isIRI(?s)) }} ORDER BY ?s"
        found: list[str] = []
        while len(found) < count:
            stretch = f"LIMIT {count - len(found):d} OFFSET {offset + len(found):d}"
            if not (rows := self._endpoint.rows(f"SELECT ?s WHERE {{ {{ {ordered} }} }} {stretch}")):
                break
            found += (text_of(node) for (node,) in rows)
        return found

    def span_of_years(self) -> tuple[int, int] | None:
        dated = " UNION ".join(f"{{ {self._inside(f'?s <{it}> ?year')} }}" for it in (EARLIEST_YEAR, LATEST_YEAR))
        rows = self._endpoint.rows(f"SELECT (MIN(?year) AS ?first) (MAX(?year) AS ?last) WHERE {{ {dated} }}")
        years = [text_of(node) for row in rows for node in row if node is not None]
        is_known = len(years) == 2 and all(year.removeprefix("-").isdecimal() for year in years)
        return (int(years[0]), int(years[1])) if is_known else None

    def local_predicates(self) -> set[str]:
        rows = self._all("?p", self._inside(f"?s <{LAYOUT}> ?layout ; ?p ?o"))
        return set(filter(is_local, (text_of(node) for (node,) in rows)))

    def subjects_mentioning(self, words: list[str]) -> set[str]:
        pattern = f"?s <{DCTERMS}identifier> ?o FILTER({' && '.join(['isIRI(?s)', *map(searching.contains, words)])})"
        rows = self._endpoint.rows(f"SELECT DISTINCT ?s WHERE {{ {self._inside(pattern)} }} LIMIT {MOST_MENTIONS}")
        return {text_of(node) for (node,) in rows}

    def summary(self) -> Summary:
        laid_out = f"?s <{LAYOUT}> ?layout"
        others = (
            f"?s ?p ?o FILTER(isIRI(?s) && ?p IN ({', '.join(_MAKES_A_RECORD)})) FILTER NOT EXISTS {{ {laid_out} }}"
        )
        hidden = f"""{laid_out} ; ?p ?o FILTER(REGEX(STR(?layout), " _(status|export):", "i") && (
            (STRENDS(STR(?p), "_status") && REGEX(STR(?o), "^ *(reserved|unavailable) *([|]|$)", "i")) ||
            (STRENDS(STR(?p), "_export") && REGEX(STR(?o), "^ *no *([|]|$)", "i"))))"""
        count = self._endpoint.count
        records = count(self._inside(laid_out)) + count(self._inside(others), "DISTINCT ?s")
        return Summary(records, count(self._inside(hidden), "DISTINCT ?s"))

    def query(self, text: str, dataset: Dataset | None, max_rows: int | None) -> QueryResult:
        return queries.run(self._endpoint, text, dataset, max_rows)


def _triple(row: Row, answer: int) -> ox.Triple:
    """Two answers may give one label to different blank nodes."""
    nodes: list[Any] = [ox.BlankNode(f"a{answer}x{it.value}") if isinstance(it, ox.BlankNode) else it for it in row]
    return ox.Triple(*nodes)

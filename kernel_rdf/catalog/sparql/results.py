"""The result of a query."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from itertools import islice
from typing import TYPE_CHECKING, Literal

import pyoxigraph as ox

from kernel_rdf.catalog.sparql import result_formats
from kernel_rdf.catalog.sparql.terms import Row, Term, datatype_of, text_of, to_rdflib

if TYPE_CHECKING:
    import rdflib.query

TRIPLE_COLUMNS = ("subject", "predicate", "object")


@dataclass(frozen=True, slots=True)
class QueryResult:
    """Rows from SELECT, triples from CONSTRUCT and DESCRIBE, or the answer to ASK, which is the result's truth."""

    kind: Literal["rows", "triples", "boolean"]
    variables: tuple[str, ...]
    is_whole: bool
    # A boolean is one empty row, or none.
    _rows: list[Row] = field(repr=False)

    def __len__(self) -> int:
        return len(self._rows)

    def __iter__(self) -> Iterator["rdflib.query.ResultRow"]:
        """Tuples of rdflib terms, which also answer to `row.name` and `row["name"]`. Unbound is None."""
        from rdflib import Variable
        from rdflib.query import ResultRow

        names = list(map(Variable, self.variables))
        for row in self._rows:
            bound = {name: to_rdflib(term) for name, term in zip(names, row, strict=True) if term is not None}
            yield ResultRow(bound, names)

    def to_dict(self) -> dict[str, list[str | int | float | bool | None]]:
        """Each variable's column of plain Python values, as `pandas.DataFrame` takes them. Unbound is None."""
        return {name: [_plain(row[place]) for row in self._rows] for place, name in enumerate(self.variables)}

    def serialize(self, format: str | None = None, *, raw: bool = False) -> str:
        """The result as `json`, `xml`, `csv`, `tsv` or a `table`; triples also in any RDF syntax that is written.

        The default is JSON, or Turtle for triples. Unless `raw`, no cell of CSV or TSV can run as a formula.
        """
        if self.kind == "boolean":
            return result_formats.boolean_as(format or "json", bool(self))
        if self.kind == "triples" and format not in result_formats.TABULAR:
            return result_formats.triples_as(format or "turtle", self._rows)
        return result_formats.rows_as(format or "json", self.variables, self._rows, raw)


def _plain(term: Term | None) -> str | int | float | bool | None:
    """A number or a truth value as itself, and anything else as its text."""
    if isinstance(term, ox.Literal) and datatype_of(term):
        value = to_rdflib(term).toPython()  # type: ignore[attr-defined]
        if isinstance(value, int | float | Decimal):
            return float(value) if isinstance(value, Decimal) else value
    return None if term is None else text_of(term)


def boolean_result(answer: bool) -> QueryResult:
    """The result of ASK."""
    return QueryResult("boolean", (), True, [()] * answer)


def in_column_order(result: QueryResult, names: list[str]) -> QueryResult:
    """The same rows, with the named columns first. For `SELECT *`, Oxigraph would sort them: object before subject."""
    variables = tuple(dict.fromkeys([*(name for name in names if name in result.variables), *result.variables]))
    places = [result.variables.index(name) for name in variables]
    return replace(result, variables=variables, _rows=[tuple([row[it] for it in places]) for row in result._rows])


def result_of(
    variables: Iterable[str] | None, rows: Iterable[Row], max_rows: int | None, is_whole: bool = True
) -> QueryResult:
    """Take the rows of SELECT or, without variables, triples."""
    taken = list(islice(rows, None if max_rows is None else max_rows + 1))
    if max_rows is not None and len(taken) > max_rows:
        del taken[max_rows:]
        is_whole = False
    if variables is None:
        return QueryResult("triples", TRIPLE_COLUMNS, is_whole, sorted(set(taken), key=lambda row: [*map(str, row)]))
    return QueryResult("rows", tuple(variables), is_whole, taken)

"""A query's result as a page shows it."""

from itertools import islice
from typing import NamedTuple

import pyoxigraph as ox

from kernel_rdf.catalog import QueryResult
from kernel_rdf.catalog.sparql.terms import Term, text_of

ROWS_ON_A_PAGE = 500
_CELLS_ON_A_PAGE = 5000


class Cell(NamedTuple):
    """One term."""

    text: str
    is_iri: bool
    language: str


class Table(NamedTuple):
    """The first rows, and how many there are. For ASK, one row means yes."""

    kind: str
    variables: tuple[str, ...]
    rows: list[list[Cell]]
    total: int

    @property
    def characters(self) -> int:
        """How much text the cells hold."""
        return sum(len(cell.text) for row in self.rows for cell in row)


def table_of(result: QueryResult) -> Table:
    """As many rows as a page can bear."""
    count = min(ROWS_ON_A_PAGE, _CELLS_ON_A_PAGE // max(1, len(result.variables)))
    rows = [[*map(_cell, row)] for row in islice(result._rows, count)]
    return Table(result.kind, result.variables, rows, len(result))


def _cell(term: Term | None) -> Cell:
    language = term.language if isinstance(term, ox.Literal) else None
    return Cell(text_of(term), isinstance(term, ox.NamedNode), language or "")

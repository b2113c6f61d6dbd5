"""What a back end does for a catalogue."""

from collections.abc import Iterable, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from kernel_rdf.catalog.load_plan import LoadPlan
from kernel_rdf.catalog.prepared_records import Prepared
from kernel_rdf.catalog.results import Counts, Summary
from kernel_rdf.catalog.search.criteria import Criteria
from kernel_rdf.catalog.search.ordering import Sort
from kernel_rdf.catalog.sparql.results import QueryResult
from kernel_rdf.catalog.stored_records import Graph
from kernel_rdf.model.entry import Entry

MOST_MENTIONS = 100


class Dataset(NamedTuple):
    """The graphs that a query sees. With `named` None, it may name any graph of the store."""

    default: Sequence[str]
    named: Sequence[str] | None


class View(Graph, Protocol):
    """The catalogue's graph, for the length of one call."""

    def search(
        self, criteria: Criteria, sort: Sort, offset: int, count: int, with_facets: bool
    ) -> tuple[list[Entry], Counts]:
        """A stretch of the records that meet the criteria, and the counts of them all."""

    def subjects_from(self, offset: int, count: int) -> list[str]:
        """A stretch of the subjects, in sorted order."""

    def span_of_years(self) -> tuple[int, int] | None:
        """The first and the last year that any record names."""

    def local_predicates(self) -> set[str]:
        """The predicates of the local labels in use."""

    def subjects_mentioning(self, words: list[str]) -> set[str]:
        """Up to `MOST_MENTIONS` subjects that may have an identifier with these words in it."""

    def summary(self) -> Summary:
        """Count the records."""

    def query(self, text: str, dataset: Dataset | None, max_rows: int | None) -> QueryResult:
        """Run a query. Without a dataset, its own FROM clauses decide."""


class Backend(Protocol):
    """One named graph in one store."""

    name: str  # for messages, without credentials
    address: str  # by which another process opens the same store

    def view(self) -> AbstractContextManager[View]:
        """The graph as it is now."""

    def load(self, batches: Iterable[list[Prepared]], replace: bool, plan: LoadPlan) -> None:
        """Store records, as the plan has it. Nothing changes if `batches` or the plan raises."""

    def remove(self, subjects: Sequence[str]) -> None:
        """Delete all that is said about these subjects."""

    def update(self, text: str) -> None:
        """Run an update that already names its graphs."""

    def close(self) -> None:
        """Let go of files and connections."""

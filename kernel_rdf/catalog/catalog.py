"""The one class behind `load`, `query`, `search`, `export` and `remove`."""

import os
from collections.abc import Callable, Iterable, Iterator, Sized
from typing import Self, Unpack

from kernel_rdf import formats
from kernel_rdf.catalog import lookup
from kernel_rdf.catalog.arguments import checked_count, checked_graph, checked_store, is_url
from kernel_rdf.catalog.backend import Backend, Dataset, View
from kernel_rdf.catalog.description import read_description, write_description
from kernel_rdf.catalog.load_input import LoadInput
from kernel_rdf.catalog.load_plan import LoadPlan
from kernel_rdf.catalog.origins import export_part
from kernel_rdf.catalog.results import Counts, Load, SearchPage, Summary
from kernel_rdf.catalog.search.criteria import When, criteria_of
from kernel_rdf.catalog.search.facets import facets_of_records
from kernel_rdf.catalog.search.fields import fields_in
from kernel_rdf.catalog.search.ordering import SORTS, Sort
from kernel_rdf.catalog.sparql.results import QueryResult, in_column_order
from kernel_rdf.catalog.sparql.tokens import columns_of_star, is_update, names_dataset, tokens_of
from kernel_rdf.catalog.sparql.updates import aimed_at
from kernel_rdf.catalog.stored_records import entries_about, part_about
from kernel_rdf.errors import CatalogError, RecordError, UsageError, limits
from kernel_rdf.errors.problems import ProblemHandler, excerpt, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.output import Target
from kernel_rdf.formats.base import Reading
from kernel_rdf.library.records import Record, record_of
from kernel_rdf.library.sources import RecordSource
from kernel_rdf.model.namespaces import CATALOG_GRAPH
from kernel_rdf.pipeline.options import (
    ExportOptions,
    ReadOptions,
    choice_from,
    output_format,
    reading_from,
    writing_from,
)
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.pipeline.road import Jobs, Road, listed

DEFAULT_GRAPH = CATALOG_GRAPH
DEFAULT_TIMEOUT = limits.STORE_SECONDS
DEFAULT_LIMIT = 20


class Catalog:
    """The records in one named graph of a directory, or of the SPARQL server whose query URL is given.

    A directory is made by the first `load`, or at once with `create`. Several threads may share one catalogue.
    """

    def __init__(
        self,
        store: str | os.PathLike[str],
        *,
        graph: str | None = None,
        create: bool = False,
        update_url: str | None = None,
        graph_store_url: str | None = None,
        timeout: float = DEFAULT_TIMEOUT,
    ) -> None:
        store = checked_store(store)
        if not (isinstance(timeout, int | float) and 0 < timeout < 1e9):
            raise UsageError(f"the timeout is a number of seconds above 0, not {timeout!r}")
        self._graph = checked_graph(DEFAULT_GRAPH if graph is None else graph)
        self._backend: Backend
        if is_url(store):
            from kernel_rdf.catalog.remote.backend import RemoteBackend

            self._backend = RemoteBackend(store, self._graph, update_url, graph_store_url, timeout)
        elif update_url or graph_store_url:
            raise UsageError("an update or graph store URL needs a store that is a URL, not a directory")
        else:
            from kernel_rdf.catalog.embedded.backend import EmbeddedBackend

            self._backend = EmbeddedBackend(store, self._graph, create)

    @property
    def graph(self) -> str:
        """The IRI of the named graph that holds the records."""
        return self._graph

    def load(
        self,
        source: RecordSource,
        format: str | None = None,
        *,
        replace: bool = False,
        allow_empty: bool = False,
        on_progress: Callable[[Progress], object] | None = None,
        jobs: Jobs = 1,
        **options: Unpack[ReadOptions],
    ) -> Load:
        """Store records, or those of paths or open files, in place of any that have the same subjects.

        With `replace` they are all that the graph holds afterwards. It is left as it was if a record is refused, or
        if there is none, unless `allow_empty` is set or `source` is an empty list. If a server rejects a record, the
        others are stored and nothing stale is removed.
        """
        road = Road(*reading_from(format, options), on_progress, jobs)
        given = LoadInput(road)
        plan = LoadPlan(given, self._backend.name)
        with given.opened(source, replace, allow_empty or (isinstance(source, Sized) and not source)) as batches:
            self._backend.load(batches, replace, plan)
        return Load(plan.added, plan.replaced, road.refused, plan.removed)

    def get(self, identifier: str) -> list[Record]:
        """The records that an identifier names, in any spelling. The list is empty if there are none."""
        with self._backend.view() as view:
            return list(map(record_of, entries_about(view, lookup.subjects_of(view, identifier))))

    def records(
        self, *, on_warning: ProblemHandler | None = None, on_error: ProblemHandler | None = None
    ) -> Iterator[Record]:
        """Lazily read all the records, ordered by subject."""
        with self._backend.view() as view:
            yield from map(record_of, entries_about(view, view.subjects(), Reporter(on_warning, on_error)))

    def summary(self) -> Summary:
        """Count the records without reading them."""
        with self._backend.view() as view:
            return view.summary()

    def describe(self, record: Record | None) -> None:
        """Keep an ERC about the catalogue itself, which names its site. It is none of the records. None removes it."""
        write_description(self._backend, self._graph, record)

    def description(self) -> Record | None:
        """The ERC that `describe` was given, if any."""
        return read_description(self._backend, self._graph)

    def export(
        self,
        target: Target,
        format: str | None = None,
        *,
        identifiers: str | Iterable[str] | None = None,
        public_only: bool = False,
        on_progress: Callable[[Progress], object] | None = None,
        jobs: Jobs = 1,
        **options: Unpack[ExportOptions],
    ) -> int:
        """Write all the records, or the ones that are named, and return how many. A path is replaced whole.

        Without `format`, the target's extension decides, and failing that it is ANVL. An identifier that names
        nothing raises `RecordError`, unless `on_error` is given; if they all do, the target is left alone.
        """
        writing, reporter = writing_from(output_format(format, target) or formats.ANVL, options, ExportOptions)
        road = Road(Reading(public_only=public_only, choice=choice_from(options)), reporter, on_progress, jobs)
        with self._backend.view() as view:
            subjects = view.subjects() if identifiers is None else self._find(view, identifiers, reporter)
            if identifiers and not subjects:
                return 0
            return export_part(road, part_about(self._backend.name, view, subjects, public_only), writing, target)

    def remove(self, identifiers: str | Iterable[str], *, on_error: ProblemHandler | None = None) -> int:
        """Take out the records whose subjects are these identifiers, and return how many.

        An identifier that names nothing raises `RecordError` before anything is removed, unless `on_error` is given.
        """
        with self._backend.view() as view:
            subjects = self._find(view, identifiers, Reporter(on_error=on_error), lookup.subjects_named)
            count = sum(1 for _ in entries_about(view, subjects))
        # A view that is still held would keep the old generation on the disk.
        del view
        if subjects:
            self._backend.remove(subjects)
        return count

    def search(
        self,
        words: str | Iterable[str] = "",
        *,
        who: str | None = None,
        when: When | None = None,
        creator: str | Iterable[str] | None = None,
        subject: str | Iterable[str] | None = None,
        type: str | Iterable[str] | None = None,
        decade: int | str | Iterable[int | str] | None = None,
        sort: Sort = "relevance",
        facets: bool = False,
        limit: int | None = DEFAULT_LIMIT,
        offset: int = 0,
    ) -> SearchPage:
        """Find the records that have all the words, those of `who` in their who, and years that overlap `when`.

        With `facets`, their creators, subjects, types and decades are counted. The arguments of those names keep only
        the records that have all the given values.
        """
        typed = list(listed(words))
        narrowing = {"creator": creator, "subject": subject, "type": type, "decade": decade}
        criteria = criteria_of(typed, who, when, narrowing)
        if sort not in SORTS:
            raise UsageError(f"{excerpt(str(sort))} is not an order; use {', '.join(SORTS)}")
        limit, offset = checked_count(2**60 if limit is None else limit, "limit"), checked_count(offset, "offset")
        with self._backend.view() as view:
            found, counts = view.search(criteria, sort, offset, limit + 1, facets) if criteria else ([], None)
            is_one_text = len(typed) == 1 and not (any(criteria[1:]) if criteria else who or when)
            if not (found or (counts and counts.total)):
                # An identifier's words depend on how it is spelled.
                named = list(entries_about(view, lookup.subjects_spelled_as(view, typed[0]))) if is_one_text else []
                if named or not counts:
                    found = named[offset : offset + limit + 1]
                    counts = Counts(len(named), facets=facets_of_records(map(fields_in, named)) if facets else None)
        total, is_exact, counted, are_exact, notes = counts or Counts(0)
        records = tuple(map(record_of, found[:limit]))
        return SearchPage(records, len(found) > limit, total, is_exact, counted or {}, are_exact, notes, criteria)

    def query(
        self,
        sparql: str,
        *,
        default_graphs: Iterable[str] = (),
        named_graphs: Iterable[str] = (),
        max_rows: int | None = None,
        on_error: ProblemHandler | None = None,
    ) -> QueryResult:
        """Run SELECT, ASK, CONSTRUCT or DESCRIBE. The catalogue is the default graph, unless others are named.

        A result that the server or `max_rows` cuts short raises `CatalogError`, unless `on_error` is given.
        """
        tokens = tokens_of(sparql)
        if is_update(tokens):
            raise UsageError("this is an update, not a query; use --update, or update() in Python", "update-refused")
        default, named = ([*map(checked_graph, listed(graphs))] for graphs in (default_graphs, named_graphs))
        own = None if names_dataset(tokens) else Dataset([self._graph], None)
        max_rows = None if max_rows is None else checked_count(max_rows, "max_rows")
        with self._backend.view() as view:
            result = view.query(sparql, Dataset(default, named) if default or named else own, max_rows)
        if columns := columns_of_star(tokens):
            result = in_column_order(result, columns)
        if not result.is_whole:
            cause = "the limit" if len(result) == max_rows else "the server"
            message = (
                f"{cause} cut the result short at {len(result):,} rows; ask for less, or page with LIMIT and OFFSET"
            )
            error = CatalogError(message, "result-cut-short", self._backend.name)
            if on_error is None:
                raise error
            on_error(error.problem)
        return result

    def update(self, sparql: str) -> None:
        """Run a SPARQL update. Where it names no graph, it means the catalogue's."""
        self._backend.update(aimed_at(sparql, self._graph))

    def close(self) -> None:
        """Let go of files and connections. A later call takes them up again."""
        self._backend.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Catalog {self._backend.name} {self._graph}>"

    def _find(
        self,
        view: View,
        identifiers: str | Iterable[str],
        reporter: Reporter,
        find: Callable[[View, str], list[str]] = lookup.subjects_of,
    ) -> list[str]:
        subjects: list[str] = []
        for identifier in listed(identifiers):
            subjects += (found := find(view, identifier))
            if not found:
                message = f'no record is named "{printable(identifier, 200)}"'
                if others := find is not lookup.subjects_of and lookup.subjects_of(view, identifier):
                    message += f"; <{printable(others[0], 200)}> lists it, so give that if it is the one you mean"
                reporter.refuse(RecordError(message, "not-found", self._backend.name))
        return list(dict.fromkeys(subjects))


def backend_of(catalog: Catalog) -> Backend:
    """For the server, which needs more than users are promised."""
    return catalog._backend

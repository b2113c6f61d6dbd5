"""The next generation, while it is being written. Nobody else sees it, so nothing here needs a transaction."""

import sqlite3
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import chain, islice
from json import JSONDecodeError
from pathlib import Path
from typing import Any
from uuid import uuid4

import pyoxigraph as ox

from kernel_rdf.catalog.embedded import store_files, store_space
from kernel_rdf.catalog.embedded.directory import STORE
from kernel_rdf.catalog.embedded.graph import StoredGraph
from kernel_rdf.catalog.embedded.index_files import index_name
from kernel_rdf.catalog.embedded.index_writer import NextIndex, Row, rows_of
from kernel_rdf.catalog.embedded.search_index import Index
from kernel_rdf.catalog.embedded.snapshot import Snapshot
from kernel_rdf.catalog.harvest_state import StateChange, state_graph_of
from kernel_rdf.catalog.prepared_records import TURTLE_HEAD, Prepared, batched, prepare_all
from kernel_rdf.catalog.sparql.tokens import KNOWN_PREFIXES
from kernel_rdf.catalog.sparql.touched_subjects import names_only, noting_subjects
from kernel_rdf.catalog.stored_records import LENIENT, entries_about, in_lists
from kernel_rdf.files.opening import BlockFile
from kernel_rdf.model.statement import Triple

_INDEX = "index.tmp"
# A bulk load leaves files of its own, which is not worth it for less.
_BATCHES_WORTH_A_BULK_LOAD = 3
# About as many as the bulk loader holds at once.
_BATCHES_INDEXED_LAST = 80
_SUBJECTS_IN_A_DELETE = 1000
_QUADS_AT_ONCE = 10_000


class _Feed(BlockFile):
    """Turtle for the bulk loader to read. An error in making it ends the text, and is kept whole for the caller."""

    error: BaseException | None = None

    def read(self, size: int) -> bytes:
        try:
            return super().read(size)
        except BaseException as error:
            self.error = error
            raise OSError from None


class NextGeneration:
    """Starts as a copy of `base`, or empty. With `keeps_graph` false, it starts without the catalogue's graph."""

    def __init__(self, generation: Path, graph: str, base: Snapshot | None, keeps_graph: bool = True) -> None:
        self._generation = generation
        self._graph = ox.NamedNode(graph)
        self._state_graph = ox.NamedNode(state_graph_of(graph))
        indexes = base.generation.glob(index_name("*", base.stamp).replace(".sqlite", ".*")) if base else ()
        self._kept_indexes = {path for path in indexes if base and path.stem != base.index_path.stem}
        has_graph = base is not None and base.has(None)
        is_shared = base is not None and _has_other_graphs(base, self._state_graph)
        self._cloned = base.generation if base and (keeps_graph or is_shared) else None
        if self._cloned:
            store_files.clone(self._cloned / STORE, generation / STORE)
        self._store = ox.Store(generation / STORE)
        self._added = self._removed = self._updated = 0
        # The size of other graphs is not known, and so neither is the cost of a copy.
        summary = base.peek(Index.summary) if base and not is_shared else None
        self._records = summary.records if summary else None
        self._is_cleared = has_graph and not keeps_graph
        if self._is_cleared:
            self._store.clear_graph(self._graph)
        if not keeps_graph:
            self._store.remove_graph(self._state_graph)
        # Without an index to carry on, the next search builds one.
        self._index: NextIndex | None = None
        if not (has_graph and keeps_graph):
            self._index = NextIndex(generation / _INDEX, None)
        elif base and base.peek(Index.is_worth_keeping):
            with self._dropping_a_damaged_index():
                self._index = NextIndex(generation / _INDEX, base.index_path)

    @contextmanager
    def _dropping_a_damaged_index(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError:
            raise
        except (sqlite3.DatabaseError, JSONDecodeError):
            self._drop_index()

    def _drop_index(self) -> None:
        if self._index:
            self._index.close()
        self._index = None

    def add(self, batches: Iterable[list[Prepared]]) -> int:
        """Store records of subjects that the draft does not have. If it has an index, count those that are distinct."""
        count = 0
        unindexed: deque[list[Row]] = deque()
        indexing: list[Future[None]] = []

        def index(but: int) -> None:
            nonlocal count
            while len(unindexed) > but:
                rows = unindexed.popleft()
                with self._dropping_a_damaged_index():
                    count += self._index.add(rows) if self._index else 0

        def pieces() -> Iterator[bytes]:
            for batch in filter(None, batches):
                unindexed.append(rows_of(batch, as_stored=True))
                index(but=_BATCHES_INDEXED_LAST)
                self._added += len(batch)
                yield b"".join([record.turtle for record in batch])
            # The bulk loader sorts and writes on one core once its input has ended, which leaves another free.
            indexing.append(helper.submit(index, but=0))

        with ThreadPoolExecutor(1) as helper:
            self._load(pieces())
        indexing[0].result()
        return count

    def _load(self, rest: Iterator[bytes]) -> None:
        first = list(islice(rest, _BATCHES_WORTH_A_BULK_LOAD))
        # Not a bound method, which a traceback would keep, and with it the store open.
        load = ox.Store.load if len(first) < _BATCHES_WORTH_A_BULK_LOAD else ox.Store.bulk_load
        feed: Any = _Feed(chain([TURTLE_HEAD], first, rest))
        try:
            load(self._store, feed, ox.RdfFormat.TURTLE, to_graph=self._graph, lenient=True)
        except OSError:
            if feed.error is None:
                raise
        if feed.error:
            raise feed.error

    def remove(self, subjects: Sequence[str]) -> None:
        """Delete all that is said about these subjects."""
        if self._records and store_space.would_be_renewed(len(subjects), self._records):
            self._renew_without(set(map(ox.NamedNode, subjects)))
        else:
            self._delete(subjects)
        for some in in_lists(subjects, _SUBJECTS_IN_A_DELETE):
            with self._dropping_a_damaged_index():
                if self._index:
                    self._index.remove(some)

    def _delete(self, subjects: Sequence[str]) -> None:
        for some in in_lists(subjects, _SUBJECTS_IN_A_DELETE):
            self._store.update(";".join(f"DELETE WHERE {{ GRAPH {self._graph} {{ <{it}> ?p ?o }} }}" for it in some))
        self._removed += len(subjects)

    def _renew_without(self, subjects: set[ox.NamedNode]) -> None:
        self._store.flush()
        self._store = ox.Store()
        store_space.renew(self._generation, lambda it: it.subject not in subjects or it.graph_name != self._graph)
        self._store, self._cloned = ox.Store(self._generation / STORE), None

    def remember(self, change: StateChange | None) -> None:
        """Change the state of harvests, which no index covers."""

        def quads(triples: Iterable[Triple]) -> Iterator[ox.Quad]:
            for subject, (predicate, text, _) in triples:
                yield ox.Quad(ox.NamedNode(subject), ox.NamedNode(predicate), ox.Literal(text), self._state_graph)

        if change:
            for quad in quads(change.removed):
                self._store.remove(quad)
            for some in in_lists(quads(change.added), _QUADS_AT_ONCE):
                self._store.extend(some)

    def update(self, text: str) -> None:
        """Run an update, and index again the records that it touches. If they cannot be known, drop the index."""
        nodes = self._update_noting_subjects(text)
        if nodes is None or not names_only(text, self._graph.value):
            self._kept_indexes.clear()
        if nodes is None:
            self._drop_index()
        with self._dropping_a_damaged_index():
            if self._index and nodes:
                subjects = StoredGraph(self._store, self._graph.value).depending_on(nodes)
                self._index.remove(subjects)
                entries = entries_about(StoredGraph(self._store, self._graph.value), subjects)
                for batch in batched(prepare_all(entries, None, LENIENT)):
                    self._index.add(rows_of(batch, as_stored=False))

    def _update_noting_subjects(self, text: str) -> list[Any] | None:
        notes = ox.NamedNode(uuid4().urn)
        if noting := noting_subjects(text, notes.value):
            # A fault is reported from the text as it was given.
            with suppress(SyntaxError):
                self._store.update(noting, prefixes=KNOWN_PREFIXES)
                nodes = [quad.subject for quad in self._store.quads_for_pattern(None, None, None, notes)]
                self._store.remove_graph(notes)
                self._updated += len(nodes)
                return nodes
        self._store.update(text, prefixes=KNOWN_PREFIXES)
        self._is_cleared = True
        return None

    def _waste_per_byte(self) -> float:
        """Deleting a record leaves both its triples and marks that they are deleted, which take about as much."""
        if self._added:
            return 1 if self._is_cleared else min(1, self._removed / self._added)
        return 2 if self._removed or self._is_cleared else 1

    def finish(self) -> None:
        """Close the store, and name the indexes after its final state."""
        self._store.flush()
        with self._dropping_a_damaged_index():
            if self._index:
                self._index.finish()
        self.close()
        changed = None if self._is_cleared else self._removed + self._updated
        store_space.settle(self._generation, self._cloned, self._waste_per_byte(), changed)
        stamp = store_files.stamp_of(self._generation / STORE)
        if self._index:
            self._index.rename(self._generation / index_name(self._graph.value, stamp))
        (self._generation / _INDEX).unlink(missing_ok=True)
        for index in self._kept_indexes:
            store_files.share(index, self._generation / f"{index.name.rpartition('-')[0]}-{stamp}{index.suffix}")

    def close(self) -> None:
        """Let go of the files. pyoxigraph closes a store when nothing refers to it."""
        self._store = ox.Store()
        if self._index:
            self._index.close()


def _has_other_graphs(base: Snapshot, state_graph: ox.NamedNode) -> bool:
    in_default_graph = next(base.store.quads_for_pattern(None, None, None, ox.DefaultGraph()), None)
    return in_default_graph is not None or any(
        name not in (base.name, state_graph) for name in base.store.named_graphs()
    )

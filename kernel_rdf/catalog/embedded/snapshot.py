"""One generation, held open for reading."""

import os
import sqlite3
import tempfile
import threading
import weakref
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import TypeVar

import pyoxigraph as ox

from kernel_rdf.catalog.backend import MOST_MENTIONS
from kernel_rdf.catalog.embedded.directory import STORE, sync
from kernel_rdf.catalog.embedded.graph import StoredGraph
from kernel_rdf.catalog.embedded.index_files import clear_stale, index_name
from kernel_rdf.catalog.embedded.index_writer import IndexWriter, rows_of
from kernel_rdf.catalog.embedded.search_index import Index
from kernel_rdf.catalog.embedded.store_files import stamp_of
from kernel_rdf.catalog.prepared_records import batched, key_of, prepare_all
from kernel_rdf.catalog.results import Counts, Summary
from kernel_rdf.catalog.search.criteria import Criteria, exact_word
from kernel_rdf.catalog.search.ordering import Sort
from kernel_rdf.catalog.stored_records import LENIENT, entries_about
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import Entry

_Answer = TypeVar("_Answer")


class Snapshot(StoredGraph):
    """It keeps its generation from being removed for as long as anything refers to it."""

    def __init__(self, generation: Path, graph: str, lock: sqlite3.Connection) -> None:
        weakref.finalize(self, lock.close)
        self.generation = generation
        self.stamp = stamp_of(generation / STORE)
        super().__init__(ox.Store.read_only(str(generation / STORE)), graph)
        self.index_path = generation / index_name(graph, self.stamp)
        self._index: Index | None = None
        self._index_lock = threading.Lock()
        self._building = threading.Lock()

    def held(self, subjects: Sequence[str]) -> set[str]:
        # The index answers ten times as fast, but knows only the subjects that are records.
        return self.peek(lambda index: set(filter(index.digests, subjects))) or super().held(subjects)

    def record_counts(self, subjects: Sequence[str]) -> dict[str, int]:
        known = self.peek(lambda index: {it: count for it in subjects if (count := index.count(it))}) or {}
        return known | super().record_counts([subject for subject in subjects if subject not in known])

    def summary(self) -> Summary:
        return self._ask(Index.summary)

    def search(
        self, criteria: Criteria, sort: Sort, offset: int, count: int, with_facets: bool
    ) -> tuple[list[Entry], Counts]:
        hits, counts = self._ask(lambda index: index.search(criteria, sort, offset, count, with_facets))
        by_subject: dict[str, list[Entry]] = {subject: [] for subject, _ in hits}
        for entry in entries_about(self, list(by_subject)):
            by_subject[str(entry.subject)].append(entry)
        shared = {
            (subject, key_of(describe(entry)[1])): entry
            for subject, entries in by_subject.items()
            if len(entries) > 1
            for entry in entries
        }
        return [shared.get(hit) or by_subject[hit[0]][0] for hit in hits if by_subject[hit[0]]], counts

    def subjects_mentioning(self, words: list[str]) -> set[str]:
        return self._ask(lambda index: index.mentions(Criteria([*map(exact_word, words)]), MOST_MENTIONS))

    def subjects_from(self, offset: int, count: int) -> list[str]:
        return self._ask(lambda index: index.subjects(offset, count))

    def span_of_years(self) -> tuple[int, int] | None:
        years = self._ask(lambda index: index.years)
        return (years[0], years[1]) if years else None

    def local_predicates(self) -> set[str]:
        return self._ask(lambda index: index.labels)

    def peek(self, question: Callable[[Index], _Answer]) -> _Answer | None:
        """Ask the index if there is a sound one. One that is missing or damaged fails; a stale one has another name."""
        with self._index_lock, suppress(sqlite3.DatabaseError):
            return question(self._index or self._open_index(self.index_path))
        return None

    def _ask(self, question: Callable[[Index], _Answer]) -> _Answer:
        if (answer := self.peek(question)) is not None:
            return answer
        # A lock of its own, so that look-ups go on while an index is built.
        with self._building:
            if (answer := self.peek(question)) is not None:
                return answer
            built = self._build_index(self.index_path)
            with self._index_lock:
                return question(self._open_index(built))

    def _open_index(self, path: Path) -> Index:
        self._index = Index(path)
        weakref.finalize(self, self._index.close)
        return self._index

    def _build_index(self, path: Path) -> Path:
        is_writable = os.access(self.generation, os.W_OK)
        draft = (self.generation if is_writable else Path(tempfile.gettempdir())) / f"{os.urandom(8).hex()}.tmp"
        weakref.finalize(self, draft.unlink, missing_ok=True)
        with closing(IndexWriter(draft)) as writer:
            for batch in batched(prepare_all(entries_about(self, self.subjects()), None, LENIENT)):
                writer.add(rows_of(batch, as_stored=False))
            writer.finish()
        if not is_writable:
            return draft
        sync(draft)
        draft.replace(path)
        clear_stale(path, self.name.value)
        return path

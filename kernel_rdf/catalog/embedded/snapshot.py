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
from kernel_rdf.catalog.embedded.search_index import Index, IndexWriter, index_name
from kernel_rdf.catalog.embedded.store_files import stamp_of
from kernel_rdf.catalog.prepared_records import batched, key_of, prepare_all
from kernel_rdf.catalog.results import Summary
from kernel_rdf.catalog.search.criteria import Criteria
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

    def search(self, criteria: Criteria, offset: int, count: int) -> list[Entry]:
        hits = self._ask(lambda index: index.search(criteria, offset, count))
        by_subject: dict[str, list[Entry]] = {subject: [] for subject, _ in hits}
        for entry in entries_about(self, list(by_subject)):
            by_subject[str(entry.subject)].append(entry)
        shared = {
            (subject, key_of(describe(entry)[1])): entry
            for subject, entries in by_subject.items()
            if len(entries) > 1
            for entry in entries
        }
        return [shared.get(hit) or by_subject[hit[0]][0] for hit in hits if by_subject[hit[0]]]

    def subjects_mentioning(self, words: list[str]) -> set[str]:
        hits = self._ask(lambda index: index.search(Criteria(words, [], None), 0, MOST_MENTIONS))
        return {subject for subject, _ in hits}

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
                writer.add(batch, as_stored=False)
            writer.finish()
        if not is_writable:
            return draft
        sync(draft)
        for stale in set(self.generation.glob(index_name(self.name.value, "*"))) - {path}:
            stale.unlink(missing_ok=True)
        return draft.replace(path)

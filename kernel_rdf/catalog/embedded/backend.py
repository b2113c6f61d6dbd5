"""A catalogue in a directory."""

import sqlite3
import threading
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from functools import partial

from kernel_rdf.catalog.embedded.directory import READERS_LOCK, STORE, Directory
from kernel_rdf.catalog.embedded.locks import make_lock_file, try_lock
from kernel_rdf.catalog.embedded.next_generation import NextGeneration
from kernel_rdf.catalog.embedded.search_index import Index
from kernel_rdf.catalog.embedded.snapshot import Snapshot
from kernel_rdf.catalog.embedded.store_files import stamp_of
from kernel_rdf.catalog.load_buffer import buffered
from kernel_rdf.catalog.load_plan import LoadPlan
from kernel_rdf.catalog.prepared_records import Prepared, batched, digest_of
from kernel_rdf.catalog.sparql import guard
from kernel_rdf.errors.problems import printable

# What Oxigraph and SQLite raise for a full disk or a damaged file.
_STORE_FAULTS = (OSError, RuntimeError, sqlite3.Error)


class EmbeddedBackend:
    """Readers see one whole generation, and take up a newer one at their next call."""

    def __init__(self, path: str, graph: str, create: bool) -> None:
        self._directory = Directory(path)
        self.name = self._directory.name
        self.address = str(self._directory.path)
        self._graph = graph
        self._snapshot: Snapshot | None = None
        self._opening = threading.Lock()
        self._writing = threading.RLock()
        if self._directory.current() is None and create:
            with self._writer():
                self._start()

    @contextmanager
    def view(self) -> Iterator[Snapshot]:
        with self._opening, self._reporting("cannot open the catalogue", "unreadable-catalog"):
            snapshot = self._snapshot = self._latest()
        with self._reporting("cannot read the catalogue", "unreadable-catalog"):
            yield snapshot

    def _latest(self) -> Snapshot:
        while True:
            generation = self._directory.existing()
            try:
                held = self._snapshot
                if held and held.generation == generation and held.stamp == stamp_of(generation / STORE):
                    return held
                with suppress(OSError):
                    make_lock_file(generation / READERS_LOCK)
                lock = try_lock(generation / READERS_LOCK, exclusive=False)
            except _STORE_FAULTS:
                if self._directory.existing() == generation:
                    raise
                continue
            # A writer removes only what is no longer current, so a generation that still is has been caught in time.
            if self._directory.existing() == generation:
                if lock is None:
                    raise self._directory.error("another process has locked the catalogue", "catalog-busy")
                return Snapshot(generation, self._graph, lock)
            if lock:
                lock.close()

    def load(self, batches: Iterable[list[Prepared]], replace: bool, plan: LoadPlan) -> None:
        with self._writer():
            self._start()
            if not self._base().has(None):
                with self._draft(keeps_graph=not replace) as draft:
                    plan.fill_empty(draft.add(batches))
                    draft.remember(plan.state_change(self._base(), is_whole=True))
            elif replace:
                self._replace_all(batches, plan)
            else:
                self._merge(batches, plan)

    def _start(self) -> None:
        """An empty catalogue comes first, so that there is one to open if the first load is killed."""
        if self._directory.current() is None:
            with self._draft():
                pass

    def _replace_all(self, batches: Iterable[list[Prepared]], plan: LoadPlan) -> None:
        seen: set[int] = set()
        incoming: Counter[str] = Counter()

        def counting() -> Iterator[list[Prepared]]:
            for batch in batches:
                for record in batch:
                    incoming[record.subject] += hash(record[:2]) not in seen
                    seen.add(hash(record[:2]))
                yield batch

        with self._draft(keeps_graph=False) as draft:
            draft.add(counting())
            plan.replace_all(self._base(), incoming)

    def _merge(self, batches: Iterable[list[Prepared]], plan: LoadPlan) -> None:
        changed: set[str] = set()
        with buffered(batches) as buffer:
            base = self._base()
            emptied = plan.merge(base, buffer)
            for group in buffer:
                subject = group[0].subject
                if base.peek(partial(Index.digests, subject=subject)) != {digest_of(it.turtle) for it in group}:
                    changed.add(subject)
            state = plan.state_change(base, is_whole=True)
            if changed or emptied or state:
                with self._draft() as draft:
                    draft.remember(state)
                    draft.remove([*filter(base.has, sorted(changed)), *emptied])
                    draft.add(batched(it for group in buffer for it in group if it.subject in changed))

    def remove(self, subjects: Sequence[str]) -> None:
        with self._writer(), self._draft() as draft:
            draft.remove(subjects)

    def update(self, text: str) -> None:
        self._directory.existing()
        guard.refuse_connections(text, as_update=True)
        with self._writer(), self._draft() as draft, guard.explaining_faults(text):
            draft.update(text)

    def close(self) -> None:
        self._snapshot = None

    def _base(self) -> Snapshot:
        with self.view() as snapshot:
            return snapshot

    @contextmanager
    def _writer(self) -> Iterator[None]:
        failure = "cannot write the catalogue, so it is as it was"
        with self._writing, self._reporting(failure, "unwritable-catalog"), self._directory.locked():
            try:
                yield
            finally:
                self.close()

    @contextmanager
    def _draft(self, keeps_graph: bool = True) -> Iterator[NextGeneration]:
        has_base = self._directory.current() is not None
        generation = self._directory.start_generation()
        with closing(NextGeneration(generation, self._graph, self._base() if has_base else None, keeps_graph)) as draft:
            yield draft
            draft.finish()
        self._directory.switch_to(generation)

    @contextmanager
    def _reporting(self, failure: str, code: str) -> Iterator[None]:
        try:
            yield
        except BrokenPipeError:
            raise
        except _STORE_FAULTS as error:
            # RocksDB goes on to name one of its own files.
            cause = getattr(error, "strerror", None) or str(error).removeprefix("IO error: ").partition(": While")[0]
            raise self._directory.error(f"{failure}: {printable(cause, 300)}", code) from error

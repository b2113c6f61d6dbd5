"""The input of one load: batches of records, and notes on the records that do more than replace their subject."""

import dataclasses
from collections import defaultdict
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import NamedTuple

from kernel_rdf.catalog.load_buffer import buffered
from kernel_rdf.catalog.origins import text_digest
from kernel_rdf.catalog.prepared_records import Prepared, batched, prepare
from kernel_rdf.errors import CatalogError, RecordError
from kernel_rdf.errors.problems import counted
from kernel_rdf.errors.reporting import Refusals, Reporter
from kernel_rdf.library.sources import RecordSource, entries_from
from kernel_rdf.mapping.former_subjects import former_subjects
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model.entry import Entry, is_bare_reply
from kernel_rdf.model.origin import Origin
from kernel_rdf.pipeline.options import Reading
from kernel_rdf.pipeline.progress import Progress


class Edit(NamedTuple):
    """A record that says which stored record it was exported from."""

    origin: Origin
    subject: str
    key: int | None  # of its record; None if it is withheld
    digest: int
    source: str | None
    line: int | None


class LoadInput:
    """Its notes are whole once the last batch has been taken."""

    def __init__(
        self, reading: Reading, reporter: Reporter, on_progress: Callable[[Progress], object] | None = None
    ) -> None:
        self._reading = reading
        self._on_progress = on_progress
        self.refusals = Refusals(reporter)
        self.reporter = self.refusals.reporter
        self.edits: list[Edit] = []
        self.bare: set[str] = set()  # subjects that have a lone `success:` line
        self.withheld: set[str] = set()  # subjects whose last record was left out as not public
        self.retracted: set[str] = set()  # those of them that an earlier record of this input would publish
        self.former: dict[str, set[str]] = defaultdict(set)  # to today's subjects, from those of earlier releases

    @contextmanager
    def opened(self, given: RecordSource, replace: bool, allow_empty: bool) -> Iterator[Iterator[list[Prepared]]]:
        """The records. If they are not fit to replace a whole catalogue, an error follows the last of them."""
        failures: list[Exception] = []

        def watched() -> Generator[list[Prepared], None, None]:
            try:
                batches = self._batches(given)
                is_empty = True
                for batch in self._without_retracted(batches) if self._reading.public_only else batches:
                    is_empty = False
                    yield batch
                if replace:
                    self._check_replacement(is_empty and not allow_empty)
            except Exception as error:
                failures.append(error)
                raise

        try:
            with closing(watched()) as batches:
                yield batches
        except CatalogError:
            if not failures:
                raise
        if failures:
            # An OSError of the caller's own code has passed through the store, which took it for one of its own.
            raise failures[0]

    def _batches(self, given: RecordSource) -> Iterator[list[Prepared]]:
        reporter = dataclasses.replace(self.reporter, on_withheld=self._withhold)
        entries, meter = entries_from(given, self._reading, reporter, self._on_progress)
        records = 0
        for batch in batched(self._prepared(entries)):
            yield batch
            records += len(batch)
            meter.set_records(records)

    def _prepared(self, entries: Iterable[Entry]) -> Iterator[Prepared]:
        for entry in entries:
            if record := prepare(entry, self._reading.label_namespace, self.reporter):
                self._note(entry, record.subject, record.key)
                if is_bare_reply(entry):
                    self.bare.add(record.subject)
                self.withheld.discard(record.subject)
                yield record

    def _withhold(self, entry: Entry) -> None:
        subject = subject_for(entry)
        self._note(entry, subject, None)
        # Only a header is sure to name this record alone.
        if not entry.origin and entry.outline.has_header:
            self.withheld.add(subject)
        elif not entry.origin:
            self.edits.append(Edit(Origin(subject, 0), subject, None, 0, entry.source, entry.line_of()))

    def _note(self, entry: Entry, subject: str, key: int | None) -> None:
        for former in () if entry.origin else former_subjects(entry):
            self.former[former].add(subject)
        if entry.origin:
            self.edits.append(Edit(entry.origin, subject, key, text_digest(entry), entry.source, entry.line_of()))

    def _without_retracted(self, batches: Iterable[list[Prepared]]) -> Iterator[list[Prepared]]:
        """An older download and a newer one may be loaded together, and then the newer one's withdrawal counts."""
        with buffered(batches) as buffer:
            self.retracted = {subject for subject in self.withheld if subject in buffer}
            yield from batched(record for record in buffer.in_order() if record.subject not in self.retracted)

    def _check_replacement(self, is_empty: bool) -> None:
        unchanged = "so the catalogue was not replaced and is unchanged"
        if refused := self.refusals.count:
            raise RecordError(f"{counted(refused, 'record was', 'records were')} refused, {unchanged}", "not-replaced")
        if is_empty:
            message = f"the input brings no record, {unchanged}; to empty it, give --allow-empty"
            raise RecordError(message, "not-replaced")

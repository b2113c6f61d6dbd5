"""The input of one load: batches of records, and notes on the records that do more than replace their subject."""

from collections import defaultdict
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from typing import NamedTuple

from kernel_rdf.catalog.load_buffer import buffered
from kernel_rdf.catalog.origins import text_digest
from kernel_rdf.catalog.prepared_records import Prepared, batched, has_unmapped_labels, prepare
from kernel_rdf.errors import CatalogError, RecordError
from kernel_rdf.errors.problems import counted
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.identifiers.unicode_forms import forms_of
from kernel_rdf.library.sources import RecordSource, parts_from
from kernel_rdf.mapping.former_subjects import former_subjects
from kernel_rdf.mapping.subject import NAMING_TERMS, candidates_of
from kernel_rdf.mapping.to_triples import named_subject, subject_for
from kernel_rdf.model.entry import Entry, groups_of, is_bare_reply
from kernel_rdf.model.origin import Origin
from kernel_rdf.pipeline.road import Road

# Each is looked up in the store, and a forgotten map shows in the first few.
_MOST_UNMAPPED = 50
OWN_IDENTIFIER = "meta-what"


class Edit(NamedTuple):
    """A record that says which stored record it was exported from."""

    origin: Origin
    subject: str
    key: int | None  # of its record; None if it is withheld
    digest: int
    source: str | None
    line: int | None


class _Note(NamedTuple):
    subject: str
    edit: Edit | None
    former_subjects: list[str]
    is_bare: bool
    is_meagre: bool
    other_identifiers: list[str]


class _Identified(NamedTuple):
    subject: str
    identifiers: list[str]


class LoadInput:
    """Its notes are whole once the last batch has been taken. With `identifying`, the only ones are `identified`."""

    def __init__(self, road: Road, identifying: bool = False) -> None:
        self._road = road
        self._step = _prepare_identified if identifying else _prepare_with_notes
        self.identified: dict[str, str] = {}  # to subjects, from the records' own identifiers
        self.reporter = road.reporter
        road.on_withheld = self._withhold
        self.edits: list[Edit] = []
        self.listed: dict[str, list[str]] = {}  # subjects whose records have further `info:` identifiers
        self.unmapped: set[str] = set()  # the first subjects whose records have local labels and no map
        self.nameless_withheld = 0
        self._meagre = 0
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
                step = partial(self._step, self._road.reading.label_namespace)
                count = 0
                with closing(self._road.run(parts_from(given, self._road), step)) as results:
                    batches = batched(self._noting(results))
                    for batch in self._without_retracted(batches) if self._road.reading.public_only else batches:
                        count += len(batch)
                        yield batch
                if replace:
                    self._check_replacement(count <= self._meagre and not allow_empty)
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

    def _noting(self, results: Iterable[Prepared | _Note | _Identified]) -> Iterator[Prepared]:
        for result in results:
            if isinstance(result, _Note):
                self._take(result)
            elif isinstance(result, _Identified):
                self.identified |= dict.fromkeys(result.identifiers, result.subject)
            else:
                self.withheld.discard(result.subject)
                if len(self.unmapped) < _MOST_UNMAPPED and not self._road.reading.map and has_unmapped_labels(result):
                    self.unmapped.add(result.subject)
                yield result

    def _take(self, note: _Note) -> None:
        self.edits += filter(None, [note.edit])
        self.bare.update([note.subject] * note.is_bare)
        self._meagre += note.is_meagre
        if note.other_identifiers:
            self.listed[note.subject] = note.other_identifiers
        for former in note.former_subjects:
            self.former[former].add(note.subject)

    def _withhold(self, entry: Entry) -> None:
        subject = subject_for(entry)
        # Only a header is sure to name this record alone.
        if not entry.origin and entry.outline.has_header:
            self.withheld.add(subject)
        elif not entry.origin:
            self.nameless_withheld += named_subject(entry) is None and not entry.subject
            entry = entry._replace(origin=Origin(subject, 0))
        if note := _note_on(entry, subject, None):
            self._take(note._replace(is_bare=False, is_meagre=False))

    def _without_retracted(self, batches: Iterable[list[Prepared]]) -> Iterator[list[Prepared]]:
        """An older download and a newer one may be loaded together, and then the newer one's withdrawal counts."""
        with buffered(batches) as buffer:
            self.retracted = {subject for subject in self.withheld if subject in buffer}
            yield from batched(record for record in buffer.in_order() if record.subject not in self.retracted)

    def _check_replacement(self, is_empty: bool) -> None:
        unchanged = "so the catalogue was not replaced and is unchanged"
        if refused := self._road.refused:
            raise RecordError(f"{counted(refused, 'record was', 'records were')} refused, {unchanged}", "not-replaced")
        if is_empty:
            message = f"the input brings no record that describes anything, {unchanged}; --allow-empty overrides this"
            raise RecordError(message, "not-replaced")


def _prepare_with_notes(
    namespace: str | None, entries: Iterable[Entry], reporter: Reporter
) -> Iterator[Prepared | _Note]:
    for entry in entries:
        if record := prepare(entry, namespace, reporter):
            yield record
            if note := _note_on(entry, record.subject, record.key):
                yield note


def own_identifiers(entry: Entry) -> list[str]:
    """What names the record itself rather than the object, as an OAI identifier does."""
    return [value.text for term, values, _ in groups_of(entry) if term.label == OWN_IDENTIFIER for value in values]


def _prepare_identified(
    namespace: str | None, entries: Iterable[Entry], reporter: Reporter
) -> Iterator[Prepared | _Identified]:
    for entry in entries:
        if not (identifiers := own_identifiers(entry)):
            message = f"the record has lost its {OWN_IDENTIFIER}, without which no later harvest could find it"
            reporter.refuse(RecordError(message, "unidentified-record", entry.source, entry.line_of()))
        elif record := prepare(entry, namespace, reporter):
            yield record
            yield _Identified(record.subject, identifiers)


def _note_on(entry: Entry, subject: str, key: int | None) -> _Note | None:
    edit = entry.origin and Edit(entry.origin, subject, key, text_digest(entry), entry.source, entry.line_of())
    formers, is_bare = [] if edit else former_subjects(entry), is_bare_reply(entry)
    if not edit and ("%" in subject or not subject.isascii()):
        formers += [form for form in forms_of(subject) if form != subject]
    groups = groups_of(entry)
    # A server's one-line complaint, such as `404: Not Found`, reads as a record.
    is_meagre = (
        len(groups) < 2
        and bool(entry.lines)
        and not subject.startswith("info:")
        and not any(it[0].synonym for it in groups)
    )
    names = [values for term, values, _ in groups if term in NAMING_TERMS]
    readings = candidates_of(entry, groups, SILENT) if not edit and sum(map(len, names)) > 1 else []
    others = [it.info for term, it in readings if it.info and it.info != subject and term in NAMING_TERMS]
    is_worth_a_note = edit or formers or is_bare or is_meagre or others
    return _Note(subject, edit, formers, is_bare, is_meagre, others) if is_worth_a_note else None

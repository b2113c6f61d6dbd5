"""Mending one record so that it keeps its subject and its years, and reads back as it was meant to."""

from collections import Counter
from collections.abc import Callable, Container
from itertools import islice

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.formats.anvl.chunks import Chunk
from kernel_rdf.formats.anvl.origin_comments import with_origin
from kernel_rdf.formats.anvl.reader import AnvlReader
from kernel_rdf.formats.base import Reading
from kernel_rdf.mapping.citation import cite
from kernel_rdf.mapping.subject import SubjectTemplate, candidates_of, subject_of
from kernel_rdf.mapping.to_triples import named_subject
from kernel_rdf.model.entry import Entry, groups_of, with_meanings
from kernel_rdf.model.origin import Origin
from kernel_rdf.pipeline.applying_maps import Mapper
from kernel_rdf.syntax.dialects import DIALECTS, write_entry
from kernel_rdf.tidying.edits import edited
from kernel_rdf.tidying.repairs import Repair, mend

QUIET = Reporter(on_error=lambda _: None)

_NO_IDENTIFIER = "the record has no identifier, and mending it would change the subject that is made from its text"
# Each repair reads the whole record again.
_MOST_CHARACTERS_READ_AGAIN = 50_000_000


class Mender:
    """Mends the records of one input, and counts them."""

    def __init__(self, kinds: Container[str], reading: Reading, reporter: Reporter) -> None:
        self._kinds, self._reading, self._reporter = kinds, reading, reporter
        self._template = SubjectTemplate(reading.subject) if reading.subject else None
        self._mapper = Mapper(reading.map)
        self.records = self.changed = self.pinned = 0
        self.mended: Counter[str] = Counter()

    def in_text(self, entry: Entry, text: str, line: int, store: Callable[[str], bool]) -> Entry:
        """Mend a record in its own text, which starts on `line`, and hand the new text to `store`."""
        self.records += 1
        entry = self._mapper.mapped(entry, SILENT)
        made: list[Repair] = []
        allowance, lines_before = _MOST_CHARACTERS_READ_AGAIN, text.count("\n")

        def accept(repair: Repair) -> bool:
            nonlocal text, allowance
            # An earlier repair may have joined folded lines.
            above = max(0, entry.lines[repair.element] - line - lines_before + text.count("\n"))
            start = len(text) - len(text.split("\n", above)[-1])
            for tried in edited(text, start, repair) if allowance > 0 else ():
                allowance -= len(text)
                if is_same(self._read(tried, line, entry, self._reading.dialect), repair.result):
                    text = tried
                    made.append(repair)
                    return True
            self._leave(entry, [repair], "no small edit of its line makes the repair")
            return False

        mended = mend(entry, self._kinds, accept)
        if not made:
            return entry
        if needs_pin := self._needs_pin(entry):
            # The tag files of a bag can have no comments.
            if not DIALECTS[entry.outline.dialect].has_value_syntax:
                return self._leave(entry, made, _NO_IDENTIFIER)
            mended = self._pinned(mended, entry)
            text = with_origin(text + "\n", mended)[:-1]
        if fault := self._fault(entry, mended, self._read(text, line, entry, self._reading.dialect)):
            return self._leave(entry, made, fault)
        if not store(text):
            return self._leave(entry, made, "the file's encoding cannot hold the repair")
        return self._counted(mended, made, needs_pin)

    def in_values(self, entry: Entry, can_pin: bool) -> Entry:
        """Mend a record that is written afresh. With `can_pin`, the output can say what its subject is."""
        self.records += 1
        made: list[Repair] = []

        def accept(repair: Repair) -> bool:
            made.append(repair)
            return True

        mended = mend(entry, self._kinds, accept)
        if not made:
            return entry
        if self._needs_pin(entry):
            if not can_pin:
                return self._leave(entry, made, _NO_IDENTIFIER)
            mended = self._pinned(mended, entry)
        again = self._read(write_entry(mended), 1, entry, entry.outline.dialect)
        if fault := self._fault(entry, mended, again and again._replace(subject=entry.subject, origin=mended.origin)):
            return self._leave(entry, made, fault)
        return self._counted(mended, made, False)

    def subject(self, entry: Entry) -> str:
        """A record's subject under this run's options."""
        entry = self._templated(entry)
        return subject_of(entry, candidates_of(entry, groups_of(entry), SILENT))

    def _templated(self, entry: Entry) -> Entry:
        return self._template.apply(entry, SILENT) if self._template else entry

    def _read(self, text: str, line: int, like: Entry, dialect: str | None) -> Entry | None:
        forced = next((it for name, it in DIALECTS.items() if name == dialect), None)
        reader = AnvlReader(like.source, QUIET, forced, self._reading.keep_whole, like.outline.meanings)
        entries = list(islice(reader.read(Chunk(text, line)), 2))
        return with_meanings(entries[0], like.outline.meanings) if len(entries) == 1 else None

    def _needs_pin(self, entry: Entry) -> bool:
        is_templated = self._templated(entry._replace(subject=None)).subject
        return not (entry.origin or is_templated or named_subject(entry))

    def _pinned(self, mended: Entry, original: Entry) -> Entry:
        """With the note of an export, by which the record keeps its subject and replaces its stored self."""
        from kernel_rdf.catalog.origins import text_digest

        return mended._replace(origin=Origin(self.subject(original), text_digest(original)))

    def _fault(self, original: Entry, mended: Entry, again: Entry | None) -> str | None:
        if again is None or not is_same(again, mended):
            return "the mended record would not read back the same"
        if self.subject(again) != self.subject(original):
            return "mending the record would change its subject"
        return "mending the record would change its years" if cite(again)[0].years != cite(original)[0].years else None

    def _leave(self, entry: Entry, repairs: list[Repair], reason: str) -> Entry:
        for repair in repairs:
            message = f"{excerpt(repair.old.text)} is left as it is: {reason}"
            self._reporter.notice("not-mended", message, entry.source, entry.line_of(repair.element))
        return entry

    def _counted(self, mended: Entry, made: list[Repair], is_pinned: bool) -> Entry:
        self.changed += 1
        self.pinned += is_pinned
        self.mended.update(repair.kind for repair in made)
        return mended


def is_same(one: Entry | None, other: Entry | None) -> bool:
    """Whether two records say the same."""
    return (
        one is not None
        and other is not None
        and (one.outline.dialect, one.outline.names) == (other.outline.dialect, other.outline.names)
        and one.values == other.values
    )

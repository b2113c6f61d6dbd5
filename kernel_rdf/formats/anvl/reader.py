"""Chunks of ANVL to entries."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from itertools import repeat

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter, StrictStop
from kernel_rdf.formats.anvl import headings
from kernel_rdf.formats.anvl.blocks import blocks_of
from kernel_rdf.formats.anvl.chunks import Chunk
from kernel_rdf.formats.anvl.origin_comments import OPENING, origin_in
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import BATCH_HEADER, CACHED_FIELDS, REPLY_HEADER, Dialect, Outline, outline_of
from kernel_rdf.model.terms import STORY_PARTS, Term
from kernel_rdf.model.value import Peers, atom, atoms, trimmed
from kernel_rdf.syntax import detection, ezid_values, story_checks
from kernel_rdf.syntax.assembly import Item, assemble, one_line, read_header
from kernel_rdf.syntax.blanks import BLANKS
from kernel_rdf.syntax.lines import XML_LABELS, Lines, pattern_for, read_lines
from kernel_rdf.syntax.value_reader import Syntax, read_values

_MOST_PLANS = 256
_LINE_END = re.compile(r"\r\n?")

# What records with the same labels share: how to split each value, what to check, and whether raw XML may occur.
_Plan = tuple[Outline, list[Syntax], list[story_checks.Check], bool]


class _Budget:
    """Counts the values of a record that is large enough to have too many, while they are read."""

    def __init__(self) -> None:
        self._left = limits.RECORD_VALUES

    def spend(self, values: Peers) -> Peers:
        self._left -= sum(len(value.codes) or 1 for value in atoms(values)) or 1
        if self._left < 0:
            raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
        return values


class AnvlReader:
    """Reads the chunks of one input. A record that cannot be read is reported, and the next one is read."""

    def __init__(
        self, source: str | None, reporter: Reporter, dialect: Dialect | None = None, keep_whole: tuple[str, ...] = ()
    ) -> None:
        self._source = source
        self._reporter = reporter
        self._dialect = dialect
        self._headers = dialect in (None, "ezid")
        self._whole = [label.resolve(name).term for name in keep_whole]
        self._syntax = lru_cache(maxsize=1024)(self._find_syntax)
        self._plan = lru_cache(maxsize=_MOST_PLANS)(self._make_plan)
        self._erc_plans: dict[tuple[str, ...], _Plan] = {}
        self._usual: tuple[re.Pattern[str], _Plan] | None = None  # of the first ERC shape that came twice
        self._budget: _Budget | None = None
        self._doubtful = False
        self._doubts = repeat(self._doubt)

    def read(self, chunk: Chunk) -> Iterator[Entry]:
        """The entries of one chunk."""
        if chunk.text is None:
            self._reporter.refuse(RecordError(limits.RECORD_TOO_LARGE, "record-too-large", self._source, chunk.line))
            return
        at_start = chunk.line == 1
        read_block = self._read_exported if OPENING in chunk.text else self._read_block
        before = None
        for block, line in self._blocks(chunk.text, chunk.line):
            entry = refusal = None
            try:
                entry = read_block(block, line, at_start)
            except StrictStop:
                raise
            except RecordError as error:
                refusal = RecordError(error.message, error.code, self._source, error.line or line)
            if refusal:
                self._reporter.refuse(refusal)
            if entry:
                if before and before is not entry.outline:
                    headings.check_neighbours(before, entry, self._reporter)
                at_start, before = False, entry.outline
                yield entry

    def _blocks(self, text: str, line: int) -> Iterator[headings.Block]:
        blocks = blocks_of(text, line, self._dialect, self._report_join)
        if "HTTP/" in text:
            blocks = headings.without_http_headers(blocks, self._source, self._reporter)
        if line == 1 and self._dialect != "plain":
            blocks = headings.without_title(blocks, self._source, self._reporter)
        return blocks

    def _report_join(self, line: int) -> None:
        message = "the record seems to go on after the blank line above, and is read so; two blank lines would end it"
        self._reporter.fault("blank-line", message, self._source, line)

    def _read_exported(self, block: str, line: int, at_start: bool) -> Entry | None:
        origin = origin_in(block, line, self._source, self._reporter)
        reader = self
        if origin and origin.is_plain and not self._dialect:
            reader = AnvlReader(self._source, self._reporter, "plain")
        entry = reader._read_block(block, line, at_start)
        if entry and origin:
            return entry._replace(origin=origin, subject=origin.subject if origin.keeps_subject else None)
        return entry

    def _read_block(self, block: str, line: int, at_start: bool) -> Entry | None:
        large = len(block) > limits.RECORD_VALUES
        if large and len(block.encode()) > limits.RECORD_BYTES:
            raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
        self._budget = _Budget() if large else None
        if self._usual and not large and (found := self._usual[0].fullmatch(block)):
            return self._read_kernel(texts := found.groups(), range(line, line + len(texts)), self._usual[1])
        lines = read_lines(block, line, self._source, self._reporter, self._headers)
        if lines.stray:
            self._report_stray(lines, *lines.stray, at_start)
        names = tuple(lines.names)
        # After an empty `erc:`, the labels alone decide how a record is read.
        if (plan := self._erc_plans.get(names)) and not lines.texts[0]:
            if not self._usual and (pattern := pattern_for(names)):
                self._usual = pattern, plan
            return self._read_kernel(lines.texts, lines.numbers, plan)
        return self._read_any(lines) if names else None

    def _read_any(self, lines: Lines) -> Entry | None:
        first = lines.names[0].lower() if self._headers else ""
        has_header = first in (BATCH_HEADER, REPLY_HEADER)
        if first in (REPLY_HEADER, "error") and not (lines := self._without_failures(lines, has_header)).names:
            return None
        names = tuple(lines.names)
        dialect = self._dialect or ("ezid" if has_header else detection.detect(names, lines.texts))
        if dialect == "ezid":
            return self._read_ezid(lines, has_header)
        if len(names) > CACHED_FIELDS:
            return self._read_kernel(lines.texts, lines.numbers, self._make_plan(dialect, names))
        plan = self._plan(dialect, names)
        if first == "erc" and not lines.texts[0] and len(self._erc_plans) < _MOST_PLANS:
            self._erc_plans[names] = plan
        return self._read_kernel(lines.texts, lines.numbers, plan)

    def _report_stray(self, lines: Lines, number: int, text: str, at_start: bool) -> None:
        if at_start:
            message = f"{excerpt(text)} stands before the first record, and is skipped"
            self._reporter.fault("leading-text", message, self._source, number)
            return
        error = RecordError(f'{excerpt(text)} is not a "label: value" line', "no-label", self._source, number)
        if not lines.names or lines.names[0].lower() not in ("erc", BATCH_HEADER, REPLY_HEADER):
            raise error
        self._reporter.refuse(error)

    def _without_failures(self, lines: Lines, has_header: bool) -> Lines:
        """Report and drop the `error:` lines of an EZID log."""
        rows = list(zip(lines.names, lines.texts, lines.numbers, strict=True))
        kept = [row for row in rows if row[0].lower() != "error"]
        # A failed `?info` request also names what was asked for.
        if not has_header and any(row[0] not in ("identifier", "alternate") for row in kept):
            return lines
        kept = kept if has_header else []
        for name, text, number in rows:
            if name.lower() == "error":
                message = f"this is EZID's reply to a failed request, not a record: {excerpt(text.strip())}"
                self._reporter.refuse(RecordError(message, "failed-request", self._source, number))
        return Lines([row[0] for row in kept], [row[1] for row in kept], [row[2] for row in kept], None)

    def _is_whole(self, term: Term) -> bool:
        return any(label.same_term(term, whole) for whole in self._whole)

    def _find_syntax(self, term: Term) -> Syntax:
        whole_parts = [index for index, part in enumerate(STORY_PARTS.get(term, ())) if self._is_whole(part)]
        return Syntax(self._reporter.strict, self._is_whole(term), term.kind in ("title", "prose"), whole_parts)

    def _make_plan(self, dialect: Dialect, names: tuple[str, ...]) -> _Plan:
        outline = outline_of(dialect, names)
        syntaxes = [self._syntax(field.term) for field in outline.fields]
        checks = story_checks.checks_for(outline, self._reporter.strict)
        return outline, syntaxes, checks, any(name.lower() in XML_LABELS for name in names)

    def _doubt(self, code: str, message: str) -> None:
        self._doubtful = True

    def _read_values(self, texts: Sequence[str], syntaxes: list[Syntax], numbers: Sequence[int]) -> tuple[Peers, ...]:
        self._doubtful = False
        found = map(read_values, texts, syntaxes, self._doubts)
        values = tuple(map(self._budget.spend, found) if self._budget else found)
        if self._doubtful:
            # Seldom needed, so the lines of warnings are found by a second reading.
            for text, syntax, number in zip(texts, syntaxes, numbers, strict=True):
                read_values(text, syntax, partial(self._reporter.fault, source=self._source, line=number))
        return values

    def _read_kernel(self, texts: Sequence[str], numbers: Sequence[int], plan: _Plan) -> Entry:
        outline, syntaxes, checks, has_xml = plan
        if has_xml:
            texts = list(map(one_line, texts))
        if outline.dialect == "plain":
            values = tuple(trimmed([atom(text.strip(BLANKS))]) for text in texts)
        else:
            values = self._read_values(texts, syntaxes, numbers)
        entry = tuple.__new__(Entry, (outline, values, self._source, numbers, None, None, None))
        for check in checks:
            check(entry, self._reporter)
        return entry

    def _read_ezid(self, lines: Lines, has_header: bool) -> Entry:
        items: list[Item] = []
        for raw_name, text, number in zip(lines.names, lines.texts, lines.numbers, strict=True):
            if has_header and not items:
                items.append(Item(raw_name.lower(), read_header(text), False, True, number))
                continue
            name = self._decode_name(raw_name, number) if "%" in raw_name else raw_name
            term = label.resolve(name).term
            if "%" in text and (garbled := ezid_values.utf8_escape_in(text)):
                self._reporter.notice("mojibake", garbled, self._source, number)
            if term.kind == "story":
                items += self._read_story(name, ezid_values.decode(text.rstrip(BLANKS)), number)
            else:
                listed = ezid_values.is_listed(name) and not self._is_whole(term)
                values = ezid_values.read_values(text, listed)
                items.append(Item(name, self._budget.spend(values) if self._budget else values, False, False, number))
        entry = assemble(items, "ezid", lambda code, text, line: self._reporter.fault(code, text, self._source, line))
        entry = entry._replace(source=self._source)
        for check in story_checks.checks_for(entry.outline, self._reporter.strict):
            check(entry, self._reporter)
        return entry

    def _decode_name(self, raw_name: str, number: int) -> str:
        name = " ".join(filter(None, ezid_values.decode(raw_name).split(" ")))
        if not name.strip() or name.startswith("\ufeff"):
            raise RecordError(f"the label {excerpt(raw_name)} is empty once decoded", "bad-label", line=number)
        return name

    def _read_story(self, name: str, text: str, number: int) -> list[Item]:
        """An abbreviated story in an EZID record, or the whole record that its `erc` embeds."""
        names, texts = [name], [text]
        if name.lower() == "erc":
            text = _LINE_END.sub("\n", "\n" + text.lstrip(BLANKS) if detection.EMBEDDED_LABEL.match(text) else text)
            # Its lines all stand on one line of the file.
            reporter = Reporter(lambda it: self._reporter.fault(it.code, it.message, self._source, number))
            try:
                names, texts, _, _ = read_lines(f"{name}:{text}", number, self._source, reporter, headers=False)
            except RecordError as error:
                error.line = number
                raise
        syntaxes = [self._syntax(label.resolve(name).term) for name in names]
        values = self._read_values(list(map(one_line, texts)), syntaxes, [number] * len(names))
        return [Item(name, values[index], index > 0, False, number) for index, name in enumerate(names)]

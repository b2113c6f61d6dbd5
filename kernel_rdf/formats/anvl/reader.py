"""Chunks of ANVL to entries."""

import re
from collections.abc import Iterator
from functools import lru_cache

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter, StrictStop
from kernel_rdf.formats.anvl import headings
from kernel_rdf.formats.anvl.blocks import blocks_of
from kernel_rdf.formats.anvl.chunks import Chunk
from kernel_rdf.formats.anvl.ezid_shapes import learn_shape, read_known_shape
from kernel_rdf.formats.anvl.origin_comments import OPENING, origin_in
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.meaning import NO_MEANINGS, Meanings
from kernel_rdf.model.outline import BATCH_HEADER, CACHED_FIELDS, REPLY_HEADER
from kernel_rdf.syntax.detection import detect
from kernel_rdf.syntax.dialects import DIALECTS, ERC, EZID, PLAIN_ANVL, Dialect
from kernel_rdf.syntax.element_reader import ElementReader, Plan
from kernel_rdf.syntax.lines import Lines, pattern_for, read_lines

_MOST_PLANS = 256


class AnvlReader:
    """Reads the chunks of one input. A record that cannot be read is reported, and the next one is read."""

    def __init__(
        self,
        source: str | None,
        reporter: Reporter,
        dialect: Dialect | None = None,
        keep_whole: tuple[str, ...] = (),
        meanings: Meanings = NO_MEANINGS,
    ) -> None:
        self._source = source
        self._reporter = reporter
        self._dialect = dialect
        self._headers = dialect is None or dialect.has_headers
        self._takes_batches = self._headers and not keep_whole
        self._elements = ElementReader(source, reporter, keep_whole, meanings)
        self._mapped = lru_cache(maxsize=64)(
            lambda more: AnvlReader(source, reporter, dialect, keep_whole, meanings | more)
        )
        self._erc_plans: dict[tuple[str, ...], Plan] = {}
        self._usual: tuple[re.Pattern[str], Plan] | None = None  # of the first ERC shape that came twice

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
        if line == 1 and self._dialect is not PLAIN_ANVL:
            blocks = headings.without_title(blocks, self._source, self._reporter)
        return blocks

    def _report_join(self, line: int) -> None:
        message = "the record seems to go on after the blank line above, and is read so; two blank lines would end it"
        self._reporter.fault("blank-line", message, self._source, line)

    def _read_exported(self, block: str, line: int, at_start: bool) -> Entry | None:
        origin = origin_in(block, line, self._source, self._reporter)
        reader = self
        if origin and origin.is_plain and not self._dialect:
            reader = AnvlReader(self._source, self._reporter, PLAIN_ANVL)
        elif origin and origin.meanings:
            reader = self._mapped(origin.meanings)
        entry = reader._read_block(block, line, at_start)
        if entry and origin:
            return entry._replace(origin=origin, subject=origin.subject if origin.keeps_subject else None)
        return entry

    def _read_block(self, block: str, line: int, at_start: bool) -> Entry | None:
        large = len(block) > limits.RECORD_VALUES
        if large and len(block.encode()) > limits.RECORD_BYTES:
            raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
        self._elements.values_left = limits.RECORD_VALUES if large else None
        is_batch = self._takes_batches and not large and block.startswith(":: ")
        if is_batch and (entry := read_known_shape(block, line, self._source)):
            return entry
        if self._usual and not large and (found := self._usual[0].fullmatch(block)):
            return self._elements.entry(texts := found.groups(), range(line, line + len(texts)), self._usual[1])
        lines = read_lines(block, line, self._source, self._reporter, self._headers)
        if lines.stray:
            self._report_stray(lines, *lines.stray, at_start)
        names = tuple(lines.names)
        # After an empty `erc:`, the labels alone decide how a record is read.
        if (plan := self._erc_plans.get(names)) and not lines.texts[0]:
            if not self._usual and (pattern := pattern_for(names)):
                self._usual = pattern, plan
            return self._elements.entry(lines.texts, lines.numbers, plan)
        entry = self._read_any(lines) if names else None
        if entry and is_batch:
            learn_shape(block, entry, self._elements)
        return entry

    def _read_any(self, lines: Lines) -> Entry | None:
        first = lines.names[0].lower() if self._headers else ""
        has_header = first in (BATCH_HEADER, REPLY_HEADER)
        if first in (REPLY_HEADER, "error") and not (lines := self._without_failures(lines, has_header)).names:
            return None
        names = tuple(lines.names)
        dialect = self._dialect or (EZID if has_header else DIALECTS[detect(names, lines.texts)])
        entry = dialect.read(lines, has_header, self._elements)
        is_worth_a_plan = len(self._erc_plans) < _MOST_PLANS and len(names) <= CACHED_FIELDS
        if dialect is ERC and first == "erc" and not lines.texts[0] and is_worth_a_plan:
            self._erc_plans[names] = self._elements.plan_for(entry.outline, checks_labels=True)
        return entry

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

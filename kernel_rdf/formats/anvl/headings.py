"""What stands around records and looks like one: a title line, or the headers of an HTTP reply."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.anvl.blocks import OPENER
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import Outline
from kernel_rdf.syntax.blanks import BLANK, BLANKS
from kernel_rdf.syntax.detection import is_ezid_label

Block = tuple[str, int]

_STATUS_LINE = re.compile(r"\s*(HTTP/[0-9](?:\.[0-9])? ([1-5][0-9][0-9])\b.*)")
_HTTP_HEADER = re.compile(rf"^{BLANK}*(?:content-type|content-length|transfer-encoding){BLANK}*:", re.I | re.M)
_TITLE = re.compile(r"[^\W_][^:]*: \w[^|;%]*")
_MOST_BLOCKS_ABOVE = 8


def without_http_headers(blocks: Iterable[Block], source: str | None, reporter: Reporter) -> Iterator[Block]:
    """`curl -i` saves headers above each reply."""
    for block, line in blocks:
        if not (status := _STATUS_LINE.match(block)):
            yield block, line
        elif status[2] >= "400":
            message = f"this is a server's reply to a failed request, not a record: {excerpt(status[1])}"
            reporter.refuse(RecordError(message, "failed-request", source, line))
        else:
            reporter.fault("leading-text", f"the HTTP headers from {excerpt(status[1])} on are skipped", source, line)
            lines = block.split("\n")
            if start := next((index for index, text in enumerate(lines) if OPENER.match(text)), None):
                yield "\n".join(lines[start:]), line + start


def without_title(blocks: Iterable[Block], source: str | None, reporter: Reporter) -> Iterator[Block]:
    """The start of a file, where a line such as `Export: March 2024` may stand above records that are unlike it."""
    blocks = iter(blocks)
    first = list(islice(blocks, _MOST_BLOCKS_ABOVE))
    start = next((index for index, (block, _) in enumerate(first) if is_surely_a_record(block)), None)
    for block, line in first[: start or 0]:
        lines = _lines_of(block)
        if (
            not lines
            or not re.search(":(?!//)", lines[0])
            or (lines[0][0].islower() and not _HTTP_HEADER.search(block))
        ):
            yield block, line
        elif _is_title(lines) or _HTTP_HEADER.search(block):
            message = f"{excerpt(lines[0])} stands before the first record, and is skipped"
            reporter.fault("leading-text", message, source, line)
        else:
            _warn_of_heading(lines[0], "as a record", source, line, reporter)
            yield block, line
    if start is not None:
        block, line = first[start]
        lines = _lines_of(block)
        if not _is_known(lines[0]) and ": " in lines[0] and any(map(OPENER.match, lines[1:4])):
            _warn_of_heading(lines[0], "as part of the first record", source, line, reporter)
    yield from chain(first[start or 0 :], blocks)


def check_neighbours(before: Outline, entry: Entry, reporter: Reporter) -> None:
    """Warn of a record that may be the rest of the one before: it lacks that one's opening line, and any title."""
    after = entry.outline
    if before.dialect != after.dialect or not _has_opener(before) or _has_opener(after) or not entry.values[0]:
        return
    if not any(field.term.kind in ("title", "datacite") for field in after.fields):
        message = (
            f"{excerpt(after.names[0])} starts a new record, since a blank line stands above it; "
            "if it belongs to the record before, remove that line"
        )
        reporter.notice("odd-record", message, entry.source, entry.line_of())


def _has_opener(outline: Outline) -> bool:
    return outline.has_header or outline.is_erc


def _warn_of_heading(text: str, reading: str, source: str | None, line: int, reporter: Reporter) -> None:
    message = f'{excerpt(text)} is read {reading}; if it is a heading, put "#" before it'
    reporter.notice("odd-record", message, source, line)


def _lines_of(block: str) -> list[str]:
    lines = (line.strip(BLANKS) for line in block[:8192].split("\n"))
    return [line for line in lines if line and not line.startswith("#")]


def _is_title(lines: list[str]) -> bool:
    return len(lines) == 1 and not _is_known(lines[0]) and bool(_TITLE.fullmatch(lines[0]))


def _is_known(line: str) -> bool:
    name = line.partition(":")[0].strip()
    return bool(OPENER.match(line) or label.resolve(name).term.iri or is_ezid_label(name.lower()))


def is_surely_a_record(block: str) -> bool:
    """Whether a block has an opening line, an h or a label of EZID's. A heading may well have a title or a date."""
    lines = _lines_of(block)
    names = [line.partition(":")[0].strip().lower() for line in lines if ":" in line]
    terms = [label.resolve(name).term for name in names]
    if any(map(OPENER.match, lines)) or any(map(is_ezid_label, names)):
        return True
    return any(term.story == "erc" for term in terms) or sum(bool(term.iri) for term in terms) > 2

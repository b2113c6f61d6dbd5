"""CSV and TSV: finding how the cells are divided, and dividing them."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from kernel_rdf.errors import InputError, RecordError, limits
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.tables.headings import ROWS_LOOKED_AT, heading_row, known_among
from kernel_rdf.model.size import is_too_long

_DECLARATION = re.compile(r'"?sep=([^\w"\r\n])"?[,;\t]*[\r\n]', re.I)
_QUOTED_CELL = re.compile(r'(?:^|(?<=\t))"((?>[^"]|"")*+)"(?=[\t\r\n]|\Z)', re.M)
_ELEMENT = re.compile(r"^[^\s:#][^:\r\n]{0,80}:(?:\s|\Z)", re.M)
_KERNEL_ELEMENT = re.compile(r"^[ \t]*(?:erc|who|what|:) ?:", re.I | re.M)
_SAMPLE_LENGTH = 2**17
_BAD_QUOTE = 'a cell of this row opens with a quote but does not end with one; inside it, write " as ""'
# Each line is held while the closing quote is looked for.
_MOST_LINES = 2**20
_ENDLESS_QUOTE = (
    "a cell of this row opens with a quote that is not closed within the limit of "
    f"{limits.RECORD_BYTES // 2**20} MiB or {_MOST_LINES:,} lines"
)
TOO_MANY_CELLS = f"this row has more than the limit of {limits.RECORD_VALUES:,} cells"


class Style(NamedTuple):
    """How a text is divided into cells."""

    delimiter: str
    has_quoting: bool = True
    is_declared: bool = False  # by Excel's sep= line


def style_of(start: str) -> Style:
    """The delimiter that gives the most headings that we know, or else the most even rows."""
    if declared := _DECLARATION.match(start):
        return Style(declared[1], is_declared=True)

    def merit(style: Style) -> tuple[int, bool, int, int]:
        headings, *rows = sample_of(start, style) or [[]]
        return known_among(headings), len(headings) > 1, sum(len(row) == len(headings) for row in rows), len(headings)

    return max(Style("\t", _quotes_its_cells(start)), Style(","), Style(";"), Style("|"), key=merit)


def sample_of(start: str, style: Style) -> list[list[str]]:
    """The headings and the first few rows."""
    rows = rows_of([start[:_SAMPLE_LENGTH]], style, None, Reporter(on_error=lambda _: None))
    filled = list(islice((cells for _, cells in rows if any(map(str.strip, cells))), ROWS_LOOKED_AT))
    return filled[heading_row(filled) :]


def is_table(start: str, style: Style) -> bool:
    """Whether a text with no name to go by is a table rather than ANVL or prose."""
    headings, *rows = sample_of(start, style) or [[]]
    if style.is_declared or not headings:
        return style.is_declared
    known = known_among(headings)
    if len(headings) == 1:
        return bool(known and rows) and ":" not in headings[0] and not _ELEMENT.search(start)
    above = start.partition(next(filter(None, headings), "\n"))[0]
    is_element = headings[0][:1].isspace() or ": " in headings[0].removeprefix("Dublin Core : ")
    if known > 1 and known_among(headings[:1]) and not is_element:
        return not _KERNEL_ELEMENT.search(above)
    if _KERNEL_ELEMENT.search(start) or _ELEMENT.match(headings[0]) or headings[0][:1].isspace():
        return False
    if not known and re.search("[:\uff1a]|^#", "".join(headings)):
        return False
    even = sum(len(row) == len(headings) for row in rows)
    return known > 1 or (2 * even > len(rows) and not _ELEMENT.search(above))


def _quotes_its_cells(start: str) -> bool:
    """A spreadsheet puts quotes round a cell between tabs, but in CONTENTdm's export a quote is only a quote."""
    quoted = _QUOTED_CELL.findall(start)
    if start[:1] == '"' or any('""' in text and "\t" not in text for text in quoted):
        return True
    if "\tcontentdm number" in start.partition("\n")[0].lower():
        return bool(quoted) and all(re.search("[,\n]", text) and "\t" not in text for text in quoted)
    return not any("\t" in text and "\n" in text for text in quoted)


def lines_of(stretches: Iterable[str]) -> Iterator[str]:
    """Whole lines, with their ends. One that is larger than a record may be comes as an empty text."""
    held: list[str] = []
    size = 0

    def whole() -> str:
        line = "".join(held) if size <= limits.RECORD_BYTES else ""
        return "" if is_too_long(line) else line

    for stretch in stretches:
        lines = io.StringIO(stretch, newline="").readlines()
        if held and lines:
            if lines[0] == "\n" or held[-1][-1] != "\r":
                size += len(lines[0])
                held[len(held) if size <= limits.RECORD_BYTES else 0 :] = [lines.pop(0)]
            if lines or held[-1][-1] == "\n":
                yield whole()
                held, size = [], 0
        if lines and lines[-1][-1] != "\n":
            held, size = [lines[-1]], len(lines.pop())
        yield from (
            lines if len(stretch) <= limits.RECORD_BYTES // 4 else ("" if is_too_long(it) else it for it in lines)
        )
    if held:
        yield whole()


def rows_of(
    stretches: Iterable[str], style: Style, source: str | None, reporter: Reporter
) -> Iterator[tuple[int, list[str]]]:
    """Each row with the line on which it starts. A quote that is never closed costs only its own line."""
    delimiter, has_quoting = style.delimiter, style.has_quoting
    fresh = enumerate(lines_of(stretches), 1)
    if style.is_declared:
        next(fresh, None)
    again: deque[tuple[int, str]] = deque()
    cell = rf' *"(?>[^"]|"")*+" *|(?! *")[^{re.escape(delimiter)}]*+'
    # These differ from csv's strict reading only in allowing spaces after a closing quote.
    is_whole = re.compile(rf"(?:{cell})(?>{re.escape(delimiter)}(?:{cell}))*+[\r\n]*").fullmatch
    is_open = re.compile(rf'(?>(?:{cell}){re.escape(delimiter)})*+ *"(?>[^"]|"")*+').fullmatch
    csv.field_size_limit(max(csv.field_size_limit(), 2 * limits.RECORD_BYTES))
    feed: list[str] = []
    reader = csv.reader(iter(feed.pop, None), delimiter=delimiter, skipinitialspace=True, strict=True)
    has_begun = False
    # A search for a closing quote has failed on this line. One from any line on the way would only repeat it.
    open_until = 0

    def continued(line: str) -> str:
        """A row that has line breaks in its cells."""
        nonlocal open_until
        taken, size, fault = [], len(line), _BAD_QUOTE
        for later in chain((again.popleft() for _ in range(len(again))), fresh) if number >= open_until else ():
            taken.append(later)
            if (size := size + len(later[1])) > limits.RECORD_BYTES or not later[1] or len(taken) > _MOST_LINES:
                fault = _ENDLESS_QUOTE
                break
            if '"' in later[1] and not is_open('"' + later[1]):
                if is_whole('"' + later[1]):
                    return line + "".join(text for _, text in taken)
                break
        again.extendleft(reversed(taken))
        if taken:
            open_until = taken[-1][0]
        raise RecordError(fault, "bad-row")

    def quoted_cells(line: str) -> list[str]:
        feed.append(line)
        try:
            return next(reader)
        except (csv.Error, IndexError):
            return loosely_quoted_cells(line)

    def loosely_quoted_cells(line: str) -> list[str]:
        try:
            if not (is_whole(line) or is_open(line)):
                raise RecordError(_BAD_QUOTE, "bad-row")
            whole = line if is_whole(line) else continued(line)
        except RecordError:
            if delimiter != "\t":
                raise
            return line.rstrip("\r\n").split(delimiter, limits.RECORD_VALUES)
        return next(csv.reader([whole], delimiter=delimiter, skipinitialspace=True))

    while numbered := (again.popleft() if again else next(fresh, None)):
        number, line = numbered
        try:
            if has_quoting and '"' in line:
                cells = quoted_cells(line)
            elif line:
                cells = line.rstrip("\r\n").split(delimiter, limits.RECORD_VALUES)
            else:
                raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
            if len(cells) > limits.RECORD_VALUES:
                raise RecordError(TOO_MANY_CELLS, "too-many-values")
        except RecordError as error:
            if not has_begun and error.code != "bad-row":
                raise InputError(f"the headings cannot be read: {error.message}", error.code, source, number) from None
            reporter.refuse(RecordError(error.message, error.code, source, number))
            cells = []
        has_begun = has_begun or any(cells)
        yield number, cells

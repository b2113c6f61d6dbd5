"""A table as pieces that any process can read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from typing import NamedTuple, TypeAlias

from kernel_rdf import formats
from kernel_rdf.errors import InputError, RecordError, limits
from kernel_rdf.errors.problems import counted, excerpt
from kernel_rdf.errors.reporting import Reporter, StrictStop
from kernel_rdf.formats.base import Input, Piece, Reading
from kernel_rdf.formats.tables import grid
from kernel_rdf.formats.tables.cells import lost_a_byte, ungarbled, unguarded
from kernel_rdf.formats.tables.headings import NOTE, ROWS_LOOKED_AT, column_name, heading_row, known_among
from kernel_rdf.formats.tables.notes import DamagedNote, noted_entry
from kernel_rdf.formats.tables.rows import RowReader, row_reader
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.label import map_key
from kernel_rdf.model.label_map import rules_by_key
from kernel_rdf.model.size import Size, is_too_long

PIECE_SIZE = 2**16
# About as much as a label adds to a value in ANVL.
_LABEL_SIZE = 8
_GARBLED_MARK = "\ufeff".encode().decode("cp1252")

# A row's number in a spreadsheet, the line on which it starts, and its cells.
_Row: TypeAlias = tuple[int, int, list[str]]


class _Table(NamedTuple):
    """What every row needs."""

    source: str | None
    headings: tuple[str, ...]
    spare_cells: int  # empty ones, with which every row ends
    reading: Reading


def pieces_of(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Piece]:
    """Find the headings at once, and the rows as they are asked for."""
    rows = enumerate(grid.rows_of(found, reading.sheet, reporter), 1)
    filled: Iterator[_Row] = ((number, line, cells) for number, (line, cells) in rows if any(map(str.strip, cells)))
    if not (first := _first_of(filled)):
        return iter(())
    if first[0][2][0].startswith(_GARBLED_MARK):
        message = "a spreadsheet opened this UTF-8 table as Windows-1252; its garbled letters are put right"
        reporter.notice("mojibake", message, found.name, first[0][1])
        first[0][2][0] = first[0][2][0].removeprefix(_GARBLED_MARK).strip('"')
        mend = partial(_mended, found.name, reporter)
        first, filled = list(map(mend, first)), map(mend, filled)
    at = heading_row([cells for _, _, cells in first])
    (_, line, cells), titles, body = first[at], first[:at], first[at + 1 :]
    if not cells:
        return iter(())
    is_ours = NOTE in map(str.strip, cells)
    headings = tuple(unguarded(cell.strip(), is_ours) for cell in cells)
    rules = rules_by_key(reading.map) if reading.map else {}
    if not (known_among(headings) or (rules and any(map_key(it) in rules for it in headings))):
        if found.is_member and not (reading.format or formats.by_file_name(found.name or "")):
            raise InputError("this text does not start like a record", "unknown-format", found.name)
        message = (
            f"this row is taken for the headings, but none of {excerpt(', '.join(filter(None, headings)))} "
            "is known; rename them to Title, Author and the like, or say what they mean with --map"
        )
        reporter.notice("unknown-headings", message, found.name, line)
    if titles:
        text = " ".join(titles[0][2]).strip()
        message = f"the headings are taken from row {first[at][0]}, and {counted(at, 'row is', 'rows are')} skipped"
        reporter.notice("leading-text", f"{message} above them: {excerpt(text)}", found.name, titles[0][1])
    spare = max(0, min((len(row[2]) - len(headings) for row in body if row[2]), default=0))
    return _pieces(_Table(found.name, headings, spare, reading), chain(body, filled), reporter)


def _first_of(rows: Iterator[_Row]) -> list[_Row]:
    """The rows among which the headings are looked for."""
    first, size = [], 0
    for row in islice(rows, ROWS_LOOKED_AT):
        first.append(row)
        if (size := size + sum(map(len, row[2]))) > limits.RECORD_BYTES:
            break
    return first


def _mended(source: str | None, reporter: Reporter, row: _Row) -> _Row:
    number, line, cells = row
    if (lost := next((at for at, cell in enumerate(cells) if lost_a_byte(cell)), None)) is not None:
        message = (
            f"row {number} is left out, since the spreadsheet destroyed a letter in column {column_name(lost)}: "
            f"{excerpt(ungarbled(cells[lost]))}; open the table again as UTF-8, or use xlsx"
        )
        reporter.refuse(RecordError(message, "bad-row", source, line))
        cells = []
    return number, line, list(map(ungarbled, cells))


def _pieces(table: _Table, rows: Iterable[_Row], reporter: Reporter) -> Iterator[Piece]:
    nameless = {index for index, heading in enumerate(table.headings) if not heading}
    held, size = [], 0
    for row in rows:
        cells = row[2]
        for index in [at for at, cell in enumerate(cells) if at in nameless and cell.strip()] if nameless else ():
            nameless.remove(index)
            message = f'column {column_name(index)} has no heading, so its label is "column {column_name(index)}"'
            reporter.notice("blank-heading", message, table.source, row[1])
        held.append(row)
        if (size := size + len("".join(cells)) + _LABEL_SIZE * len(cells)) >= PIECE_SIZE:
            yield Piece(partial(_read, table, held), size, held[0][1])
            held, size = [], 0
    if held:
        yield Piece(partial(_read, table, held), size, held[0][1])


def _read(table: _Table, rows: list[_Row], reporter: Reporter) -> Iterator[Entry]:
    source, headings, spare, reading = table
    width, is_ours = len(headings), NOTE in headings
    note_at = headings.index(NOTE) if is_ours else width
    reader = row_reader(headings, is_ours, None if is_ours else reading.map, reading.keep_whole)
    for number, line, cells in rows:
        cells = list(map(str.strip, cells))
        if len(cells) > width:
            if len(cells) > width + spare or any(cells[width:]):
                message = (
                    f"row {number} has {len(cells)} cells but there are {counted(width, 'heading')}, so it has "
                    f"probably slipped: {excerpt(cells[width - 1])} stands under {excerpt(headings[-1])}; "
                    "put quotes round a cell that holds the delimiter"
                )
                reporter.refuse(RecordError(message, "bad-row", source, line))
                continue
            del cells[width:]
        if "'" in "".join(cells):
            cells = [unguarded(cell, is_ours).strip() for cell in cells]
        if entry := entry_of(reader, headings, cells, note_at, source, line, reporter):
            yield entry


def entry_of(
    reader: RowReader,
    headings: Sequence[str],
    cells: list[str],
    note_at: int,
    source: str | None,
    line: int,
    reporter: Reporter,
    lists: Mapping[int, list[str]] | None = None,
) -> Entry | None:
    """The record of one row, unless it is refused or has nothing but a note."""
    is_large = sum(map(len, cells)) > limits.RECORD_VALUES
    try:
        if is_large and any(map(is_too_long, cells)):
            raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
        if note_at < len(cells) and cells[note_at]:
            try:
                return noted_entry(cells[note_at], headings, cells, source, line, reporter)
            except DamagedNote as error:
                reporter.fault("bad-origin", str(error), source, line or None)
                cells[note_at] = ""
        entry = reader.entry(cells, source, line, reporter, lists, is_large) if any(cells) else None
        if entry and is_large:
            Size().add_values(entry.values)
        return entry
    except StrictStop:
        raise
    except RecordError as error:
        refusal = RecordError(error.message, error.code, source, line or None)
    reporter.refuse(refusal)
    return None

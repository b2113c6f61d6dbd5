"""Records from plain objects: the lines of JSON Lines, and Python's dictionaries."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from kernel_rdf.errors import InputError, RecordError, limits
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Input, Piece, Reading
from kernel_rdf.formats.tables.cells import text_of
from kernel_rdf.formats.tables.delimited import lines_of
from kernel_rdf.formats.tables.headings import NOTE
from kernel_rdf.formats.tables.reader import PIECE_SIZE, entry_of
from kernel_rdf.formats.tables.rows import row_reader
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.size import check_count
from kernel_rdf.model.value import checked_text

# A number keeps the digits that it was written with. pandas writes a year in a column with gaps as 1815.0.
_DECODER = json.JSONDecoder(parse_int=str, parse_float=lambda text: text.removesuffix(".0"))


def pieces_of(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Piece]:
    """Cut JSON Lines between lines."""
    if re.match(r"\s*+\[\s*+\{", found.start):
        message = "this is one JSON array, not JSON Lines; write one object on each line, as jq -c '.[]' does"
        raise InputError(message, "unknown-format", found.name, 1)
    held, size, first = [], 0, 1
    for line in lines_of(found.text):
        held.append(line)
        if (size := size + len(line)) >= PIECE_SIZE:
            yield Piece(partial(_read, held, first, found.name, reading), size, first)
            held, size, first = [], 0, first + len(held)
    if held:
        yield Piece(partial(_read, held, first, found.name, reading), size, first)


def _read(lines: list[str], first: int, source: str | None, reading: Reading, reporter: Reporter) -> Iterator[Entry]:
    for number, line in enumerate(lines, first):
        if line.isspace():
            continue
        try:
            if not line:
                raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
            given = _DECODER.decode(line)
            if not isinstance(given, dict) or "@context" in given:
                raise ValueError("this line is not a plain JSON object")
            check_count(len(given))
            cells = cells_of(given)
        except (ValueError, RecursionError) as error:
            reporter.refuse(RecordError(*_fault_in(error), source, number))
            continue
        if entry := entry_from(cells, reading, source, number, reporter):
            yield entry


def _fault_in(error: Exception) -> tuple[str, str]:
    if isinstance(error, RecordError):
        return error.message, error.code
    if isinstance(error, RecursionError):
        return f"this line is not a plain JSON object: {limits.TOO_DEEP}", "bad-row"
    return f"this line is not JSON: {error.msg}" if isinstance(error, json.JSONDecodeError) else str(error), "bad-row"


def cells_of(given: Mapping[Any, object]) -> dict[str, str | list[str]]:
    """The text or the texts under each key that has any. Raises ValueError, with a message for users."""
    cells: dict[str, str | list[str]] = {}
    for key, value in given.items():
        is_list = isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
        try:
            items: Any = value if is_list else [value]
            texts = [text for item in items if (text := checked_text(text_of(item)).strip())]
        except TypeError as error:
            raise ValueError(f"{excerpt(str(key))} holds a {error}, not text, a number, a date or a list") from None
        if texts:
            cells[checked_text(str(key)).strip()] = texts if is_list else texts[0]
    return cells


def entry_from(
    cells: dict[str, str | list[str]], reading: Reading, source: str | None, line: int, reporter: Reporter
) -> Entry | None:
    """The record of one object, which is read as a table of one row."""
    headings, is_ours = tuple(cells), NOTE in cells
    lists = {index: it for index, it in enumerate(cells.values()) if isinstance(it, list)}
    texts = [it if isinstance(it, str) else "; ".join(it) for it in cells.values()]
    reader = row_reader(headings, is_ours, reading.map, reading.keep_whole)
    note_at = headings.index(NOTE) if is_ours else len(headings)
    return entry_of(reader, headings, texts, note_at, source, line, reporter, lists)

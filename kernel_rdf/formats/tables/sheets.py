"""Loading one sheet with calamine. As a program, this is the process that `workbooks` starts."""

import json
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple, TypeAlias

from kernel_rdf.errors import InputError, limits
from kernel_rdf.errors.problems import Problem, excerpt, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.tables.cells import text_of
from kernel_rdf.formats.tables.headings import column_name
from kernel_rdf.formats.tables.sheet_survey import (
    MEMORY_BYTES,
    NO_MEMORY,
    SECONDS,
    TOO_LARGE,
    Survey,
    TooLarge,
    survey_ods,
    survey_xlsx,
)

# A row with its number, a problem that can be read past, or the error that ends the reading.
Event: TypeAlias = tuple[int, list[str]] | Problem | InputError

# A spreadsheet keeps 15 digits of a number.
_ROUNDED_FROM = 1e15
_BATCH_SIZE = 2**16
_RESERVE_BYTES = 2**22


class Request(NamedTuple):
    """What is to be read."""

    source: str | None
    format: str
    sheet: str | None


def batches_of(file: IO[bytes], request: Request) -> Iterator[list[Event]]:
    """The events of the sheet that is asked for, or else of the first that is neither hidden nor empty."""
    batch: list[Event] = []
    reporter, size, number = Reporter(batch.append), 0, 0
    # With no memory at all, Python can loop for ever in an `except` block.
    reserve = bytearray(_RESERVE_BYTES)
    try:
        sheet, survey = _load(file, request.sheet, request.source, reporter)
        for number, cells in _rows(sheet, survey, request.source, reporter) if sheet else ():
            if (length := sum(map(len, cells))) > limits.RECORD_BYTES:
                batch.append(Problem("error", "record-too-large", limits.RECORD_TOO_LARGE, request.source, number))
                cells = []
            batch.append((number, cells))
            if (size := size + length + len(cells)) >= _BATCH_SIZE:
                yield batch[:]
                batch.clear()
                size = 0
    except (GeneratorExit, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can make calamine panic, which is not an Exception
        del reserve
        batch.append(_explained(error, request, number))
    yield batch


def _explained(error: BaseException, request: Request, rows_read: int) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, TooLarge | MemoryError):
        return InputError(TOO_LARGE if isinstance(error, TooLarge) else NO_MEMORY, "workbook-too-large", request.source)
    if rows_read:
        message = f"cannot read this row, which may hold a date that is out of range: {printable(str(error), 200)}"
        return InputError(message, "unreadable-input", request.source, rows_read + 1)
    if "password" in str(error).lower():
        return InputError("this workbook has a password; save it without", "unreadable-input", request.source)
    if request.format == "xls":
        message = "this seems to be a Word or Excel file, but holds no sheet that can be read"
        return InputError(message, "unknown-format", request.source)
    cause = "it refers to a text or a sheet that it lacks" if isinstance(error, LookupError) else str(error)
    return InputError(f"cannot read this workbook: {printable(cause, 200)}", "unreadable-input", request.source)


def _load(file: IO[bytes], wanted: str | None, source: str | None, reporter: Reporter) -> tuple[Any, Survey]:
    import zipfile

    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    file.seek(0)
    archive = zipfile.ZipFile(file) if file.read(2) == b"PK" else None
    surveys = survey_ods(archive) if archive and "content.xml" in archive.namelist() else {}
    file.seek(0)
    book = CalamineWorkbook.from_filelike(file)
    sheets = [it for it in book.sheets_metadata if it.typ == SheetTypeEnum.WorkSheet]
    names = [it.name for it in sheets]
    shown = [it.name for it in sheets if it.visible == SheetVisibleEnum.Visible]
    candidates = shown if wanted is None else [_named(wanted, names, source)]
    for name in candidates:
        survey = survey_xlsx(archive, name) if archive and not surveys else surveys.get(name, Survey())
        sheet = book.get_sheet_by_name(name)
        if sheet.end is None:
            names.remove(name)
            continue
        survey.reach(sheet.end[0] + 1, sheet.end[1] + 1, 0)
        if wanted is None and len(names) > 1:
            others = ", ".join(excerpt(it) + " (hidden)" * (it not in shown) for it in names if it != name)
            message = f"only the sheet {excerpt(name)} is read, not {others}; --sheet picks another"
            reporter.notice("other-sheets", message, source)
        survey.merged += [(top, bottom, left) for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()]
        return sheet, survey
    return None, Survey()


def _named(wanted: str, names: list[str], source: str | None) -> str:
    """A sheet by its name, in any case, or by its number."""
    numbered = {str(number): name for number, name in enumerate(names, 1)}
    if name := (numbered | {it.casefold(): it for it in names}).get(str(wanted).casefold()):
        return name
    message = f"there is no sheet {excerpt(str(wanted))}; the sheets are {', '.join(map(excerpt, names))}"
    raise InputError(message, "no-such-sheet", source)


def _rows(sheet: Any, survey: Survey, source: str | None, reporter: Reporter) -> Iterator[tuple[int, list[str]]]:
    def warn(row: int, column: int, message: str) -> None:
        reporter.fault("bad-cell", f"the cell {column_name(column)}{row + 1} {message}", source, row + 1)

    faults: dict[int, list[tuple[int, str]]] = {}
    for (row, column), error in survey.faults.items():
        faults.setdefault(row, []).append((column, error))
    spans: dict[int, list[tuple[int, int]]] = {}
    for top, bottom, column in survey.merged:
        spans.setdefault(top, []).append((bottom, column))
    # A cell that is merged down several rows belongs to each of them.
    carried: dict[int, tuple[int, str]] = {}
    width = sheet.end[1] + 1
    for row, values in enumerate(sheet.iter_rows()):
        cells = [""] * (width - len(values))
        for value in values:
            cells.append(value if type(value) is str else text_of(value))
            if type(value) in (int, float) and abs(value) >= _ROUNDED_FROM:
                warn(row, len(cells) - 1, "is a number of over 15 digits, and its last ones may be wrong; make it text")
        for column, error in faults.get(row, ()):
            held = f"the error {printable(error)}" if error else "a formula that was saved without its result"
            warn(row, column, f"holds {held}, and is read as empty")
            cells[column : column + 1] = [""] * (column < width)
        if carried := {column: it for column, it in carried.items() if it[0] >= row}:
            for column, (_, text) in carried.items() if any(cells) else ():
                cells[column] = text
        for bottom, column in spans.get(row, ()):
            if row < bottom and column < width:
                carried[column] = bottom, cells[column]
        yield row + 1, cells


def _limit_resources() -> None:
    """Lower limits are kept. Some systems have none, or refuse to set them."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        bounds = {resource.RLIMIT_CORE: 0, resource.RLIMIT_CPU: SECONDS, resource.RLIMIT_AS: MEMORY_BYTES}
        for kind, most in bounds.items():
            soft, hard = resource.getrlimit(kind)
            resource.setrlimit(kind, (most if soft == resource.RLIM_INFINITY else min(soft, most), hard))


def main() -> None:
    """The workbook is standard input. Pickled batches are the output, with an empty one first and None last."""

    def send(batch: list[Event] | None) -> None:
        pickle.dump(batch, sys.stdout.buffer)
        sys.stdout.buffer.flush()

    _limit_resources()
    send([])
    for batch in batches_of(sys.stdin.buffer, Request(*json.loads(sys.argv[1]))):
        send(batch)
    send(None)


if __name__ == "__main__":
    main()

"""The rows of one sheet of an xlsx, xls or ods workbook."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from kernel_rdf.errors import InputError, KernelError
from kernel_rdf.errors.problems import excerpt, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Input
from kernel_rdf.formats.tables.cells import text_of
from kernel_rdf.formats.tables.headings import column_name
from kernel_rdf.formats.tables.sheet_survey import TOO_LARGE, UNPACKED_BYTES, Survey, TooLarge, survey_ods, survey_xlsx

# A spreadsheet keeps 15 digits of a number.
_ROUNDED_FROM = 1e15


def rows_of(found: Input, wanted: str | None, reporter: Reporter) -> Iterator[tuple[int, list[str]]]:
    """The sheet that is asked for, or else the first that is neither hidden nor empty."""
    import tempfile

    with tempfile.TemporaryFile() as copy, _as_input_error(found):
        for block in found.blocks:
            copy.write(block)
            if copy.tell() > UNPACKED_BYTES:
                raise TooLarge
        sheet, survey = _load(copy, wanted, found.name, reporter)
    return _rows(sheet, survey, found.name, reporter) if sheet else iter(())


@contextmanager
def _as_input_error(found: Input) -> Iterator[None]:
    try:
        yield
    except TooLarge:
        raise InputError(TOO_LARGE, "workbook-too-large", found.name) from None
    except (KernelError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a damaged file can make calamine panic, which is not an Exception
        if "password" in str(error).lower():
            raise InputError("this workbook has a password; save it without", "unreadable-input", found.name) from None
        if found.format.name == "xls":
            message = "this seems to be a Word or Excel file, but holds no sheet that can be read"
            raise InputError(message, "unknown-format", found.name) from None
        message = f"cannot read this workbook: {printable(str(error), 200)}"
        raise InputError(message, "unreadable-input", found.name) from None


def _load(file: IO[bytes], wanted: str | None, source: str | None, reporter: Reporter) -> tuple[Any, Survey]:
    import zipfile

    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    file.seek(0)
    archive = zipfile.ZipFile(file) if file.read(2) == b"PK" else None
    if archive and sum(it.file_size for it in archive.infolist()) > UNPACKED_BYTES:
        raise TooLarge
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
        if sheet.start is None:
            names.remove(name)
            continue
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
    carried: list[tuple[int, int, str]] = []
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
        if carried := [it for it in carried if it[0] >= row]:
            for _, column, text in carried if any(cells) else ():
                cells[column] = text
        carried += [(bottom, column, cells[column]) for bottom, column in spans.get(row, ()) if column < width]
        yield row + 1, cells

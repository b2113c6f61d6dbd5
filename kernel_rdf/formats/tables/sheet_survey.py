"""A look through a sheet's XML before it is loaded, for its true size and for what calamine does not tell."""

import posixpath
import re
import zipfile
from collections.abc import Callable
from dataclasses import dataclass, field
from xml.parsers import expat

from kernel_rdf.errors import limits

UNPACKED_BYTES = 512 * 2**20
CELLS = 20_000_000
TOO_LARGE = (
    f"this workbook is larger than the limit of {UNPACKED_BYTES // 2**20} MiB unpacked, of {limits.RECORD_VALUES:,} "
    f"columns, or of {CELLS:,} cells between A1 and a sheet's last filled cell; save the sheet as CSV, which has no "
    "limit on its rows"
)
# For the process that loads a sheet. An xls cannot be surveyed, so only this keeps a damaged one in bounds.
MEMORY_BYTES = 4 * 2**30
# Of processor time, so that the process ends even if it is caught in a loop and its parent is gone.
SECONDS = 1200
NO_MEMORY = (
    "this workbook is damaged, or too large for the memory that there is; open it in a spreadsheet, and save the sheet "
    "as CSV"
)

_ADDRESS = re.compile(r"([A-Z]{1,10})([0-9]+)")
_Start = Callable[[str, dict[str, str]], object]


class TooLarge(Exception):
    """Loading the sheet would exhaust memory."""


@dataclass
class Survey:
    """Rows and columns count from 0."""

    rows: int = 0
    columns: int = 0
    characters: int = 0
    # The cells that hold an error, or a formula that was never worked out.
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: list[tuple[int, int, int]] = field(default_factory=list)  # first row, last row, column

    def reach(self, rows: int, columns: int, characters: int) -> None:
        """Count a filled cell."""
        self.characters += characters
        if rows > self.rows or columns > self.columns or self.characters > UNPACKED_BYTES:
            self.rows, self.columns = max(rows, self.rows), max(columns, self.columns)
            if self.rows * self.columns > CELLS or columns > limits.RECORD_VALUES or self.characters > UNPACKED_BYTES:
                raise TooLarge


def _parse(
    archive: zipfile.ZipFile,
    path: str,
    start: _Start,
    end: Callable[[str], object] | None = None,
    text: Callable[[str], object] | None = None,
) -> None:
    depth = 0

    def opened(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if (depth := depth + 1) > limits.NESTING:
            raise ValueError(limits.TOO_DEEP)
        start(name, attributes)

    def closed(name: str) -> None:
        nonlocal depth
        depth -= 1
        if end:
            end(name)

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = _refuse_entity
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = opened, closed, text
    with archive.open(path) as file:
        parser.ParseFile(file)


def _refuse_entity(*_: object) -> None:
    raise ValueError("it declares XML entities, which no spreadsheet writes")


def _local(name: str) -> str:
    return name.rpartition(":")[2]


def _elements(archive: zipfile.ZipFile, path: str, tag: str) -> list[dict[str, str]]:
    found: list[dict[str, str]] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        if _local(name) == tag:
            found.append({_local(key): value for key, value in attributes.items()})

    _parse(archive, path, start)
    return found


def _shared_lengths(archive: zipfile.ZipFile) -> list[int]:
    lengths = [0]

    def add(text: str) -> None:
        lengths[-1] += len(text)

    for path in {"xl/sharedStrings.xml"}.intersection(archive.namelist()):
        _parse(archive, path, lambda name, _: lengths.append(0) if _local(name) == "si" else None, text=add)
    return lengths[1:]


def survey_xlsx(archive: zipfile.ZipFile, sheet: str) -> Survey:
    """One sheet of an Excel workbook."""
    targets = {it["Id"]: it["Target"] for it in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")}
    target = {it["name"]: targets[it["id"]] for it in _elements(archive, "xl/workbook.xml", "sheet")}[sheet]
    survey, lengths = Survey(), _shared_lengths(archive)
    row = column = 0
    kind, has_formula = "", False
    texts: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, kind, has_formula
        if (name := _local(name)) == "c":
            kind, has_formula, column = attributes.get("t", ""), False, column + 1
            texts.clear()
            if address := _ADDRESS.fullmatch(attributes.get("r", "").upper()):
                row, column = int(address[2]), 0
                for letter in address[1]:
                    column = 26 * column + ord(letter) - ord("A") + 1
        elif name == "row":
            row, column = int(attributes.get("r", row + 1)), 0

    def end(name: str) -> None:
        nonlocal has_formula
        if (name := _local(name)) == "f":
            has_formula = True
            texts.clear()
        elif name == "c":
            if (text := "".join(texts).strip()) or has_formula or kind == "inlineStr":
                survey.reach(row, column, lengths[int(text)] if kind == "s" else len(text))
            if kind == "e" or (has_formula and not text and kind != "str"):
                survey.faults[row - 1, column - 1] = text

    _parse(archive, posixpath.normpath(posixpath.join("/xl", target))[1:], start, end, texts.append)
    return survey


def _count(attributes: dict[str, str], name: str) -> int:
    if (count := int(attributes.get(name, 1))) < 0:
        raise ValueError(f"{name} is negative")
    return count


def survey_ods(archive: zipfile.ZipFile) -> dict[str, Survey]:
    """Every sheet of an OpenDocument workbook, since calamine loads them all. A row or a cell may stand for many."""
    surveys: dict[str, Survey] = {}
    survey = Survey()
    row = column = height = spaces = 0
    cell: dict[str, str] = {}
    texts: list[str] = []

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal survey, row, column, height, spaces, cell
        if name in ("table:table-cell", "table:covered-table-cell"):
            cell, spaces = attributes, 0
            texts.clear()
        elif name == "table:table-row":
            row, column, height = row + height, 0, _count(attributes, "table:number-rows-repeated")
        elif name == "text:s":
            spaces += _count(attributes, "text:c")
        elif name == "table:table":
            survey = surveys[attributes.get("table:name", "")] = Survey(characters=survey.characters)
            row = height = 0

    def end(name: str) -> None:
        nonlocal column
        if name in ("table:table-cell", "table:covered-table-cell"):
            width, text = _count(cell, "table:number-columns-repeated"), "".join(texts).strip()
            if text or spaces or not cell.keys().isdisjoint(("office:value-type", "office:value", "table:formula")):
                length = max(len(text) + spaces, len(cell.get("office:string-value", "")))
                survey.reach(row + height, column + width, height * width * length)
            if cell.get("calcext:value-type") == "error":
                survey.faults[row, column] = text
            if (span := int(cell.get("table:number-rows-spanned", 1))) > 1:
                survey.merged.append((row, row + span - 1, column))
            column += width

    _parse(archive, "content.xml", start, end, texts.append)
    if sum(it.rows * it.columns for it in surveys.values()) > CELLS:
        raise TooLarge
    return surveys

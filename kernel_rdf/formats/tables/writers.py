"""Writing CSV, TSV, xlsx and JSON Lines. A table's headings are known only at the end, so its rows wait on disk."""

import datetime
import json
import pickle
import re
import tempfile
from abc import abstractmethod
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import IO, Any

from kernel_rdf.errors import OutputError, RecordError
from kernel_rdf.errors.problems import excerpt, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.opening import BLOCK_SIZE
from kernel_rdf.formats.tables.cells import guarded
from kernel_rdf.formats.tables.headings import EZID_IDENTIFIER, NOTE
from kernel_rdf.formats.tables.notes import row_of
from kernel_rdf.formats.writing import Writer
from kernel_rdf.mapping.crosswalk import vocabulary_order
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.terms import FOUR_HS
from kernel_rdf.syntax.editing import in_dialect

# What Excel holds.
CELL_LENGTH = 32_767
ROWS = 1_048_576
COLUMNS = 16_384

Sink = Callable[[bytes], object]


class JsonLinesWriter(Writer):
    """One object a line."""

    def render(self, entries: Iterable[Entry], reporter: Reporter) -> Iterator[str]:
        for entry in entries:
            row = row_of(in_dialect(entry, self.writing.dialect, reporter), self.writing.with_origins, is_table=False)
            yield json.dumps(row, ensure_ascii=False) + "\n"


class _TableWriter(Writer):
    """One row a record and one column a term."""

    is_workbook = False

    def render(self, entries: Iterable[Entry], reporter: Reporter) -> Iterator[dict[str, str]]:
        for entry in entries:
            row = row_of(in_dialect(entry, self.writing.dialect, reporter), self.writing.with_origins, is_table=True)
            if heading := next((it for it, cell in row.items() if _is_too_long(cell)), None):
                message = (
                    f"<{printable(subject_for(entry), 100)}> has more under {excerpt(heading)} than the "
                    f"{CELL_LENGTH:,} characters of a cell in Excel"
                )
                if self.is_workbook:
                    message += "; write CSV or JSON Lines instead"
                    reporter.refuse(RecordError(message, "too-large-for-sheet", entry.source, entry.line_of()))
                    continue
                message += ", which would cut it short; it is written whole"
                reporter.notice("too-large-for-sheet", message, entry.source, entry.line_of())
            yield row

    def write(self, rendered: Iterable[Any], sink: Sink, reporter: Reporter) -> int:
        met: dict[str, None] = {}
        count, is_ascii = 0, True
        with tempfile.TemporaryFile() as waiting:
            for count, row in enumerate(rendered, 1):  # noqa: B007
                met.update(dict.fromkeys(row))
                is_ascii = is_ascii and "".join([*row, *row.values()]).isascii()
                pickle.dump(row, waiting)
            headings = _headings(met if count else [term.label for term in FOUR_HS])
            if count >= ROWS or len(headings) > COLUMNS:
                message = f"a spreadsheet holds no more than {ROWS:,} rows and {COLUMNS:,} columns"
                if self.is_workbook:
                    raise OutputError(f"{message}; write CSV or JSON Lines instead", "too-large-for-sheet")
                reporter.notice("too-large-for-sheet", f"{message}, and would open only part of this table")
            place_of_key = {label.normalize(heading): place for place, heading in enumerate(headings)}
            places = {heading: place_of_key[label.normalize(heading)] for heading in met}
            self._write_table(headings, _placed(waiting, count, places), sink, is_ascii)
        return count

    @abstractmethod
    def _write_table(self, headings: list[str], rows: Iterator[dict[int, str]], sink: Sink, is_ascii: bool) -> None:
        """Each row has its filled cells by their columns."""


def _is_too_long(cell: str) -> bool:
    """Excel counts in UTF-16, and a guard may add a character."""
    return 2 * len(cell) >= CELL_LENGTH and len(cell.encode("utf-16-le")) // 2 + (cell[0] in "'<") > CELL_LENGTH


def _headings(met: Iterable[str]) -> list[str]:
    """EZID's identifier, the Kernel's terms in their order, local labels as they came, and the note."""
    spellings: dict[str, str] = {}
    for heading in met:
        spellings.setdefault(label.normalize(heading), heading)
    spellings.pop(NOTE, None)
    ranked = sorted(spellings.values(), key=lambda it: vocabulary_order(label.resolve(it).term)[0])
    return [*sorted(ranked, key=lambda it: it != EZID_IDENTIFIER), NOTE]


def _placed(waiting: IO[bytes], count: int, places: dict[str, int]) -> Iterator[dict[int, str]]:
    waiting.seek(0)
    for _ in range(count):
        yield {places[heading]: cell for heading, cell in pickle.load(waiting).items()}


class CsvWriter(_TableWriter):
    """RFC 4180. Semicolons are quoted too, since LibreOffice offers to divide cells at them."""

    delimiter = ","
    needs_quotes = re.compile('[,;"\n]')

    def _write_table(self, headings: list[str], rows: Iterator[dict[int, str]], sink: Sink, is_ascii: bool) -> None:
        def line(row: dict[int, str]) -> str:
            cells = [""] * len(headings)
            for place, text in row.items():
                text = guarded(text, self.writing.with_origins)
                cells[place] = '"' + text.replace('"', '""') + '"' if self.needs_quotes.search(text) else text
            return self.delimiter.join(cells) + "\r\n"

        # Excel reads UTF-8 only after a byte-order mark.
        text = "\ufeff" * (not is_ascii) + line(dict(enumerate(headings)))
        for row in rows:
            if len(text := text + line(row)) > BLOCK_SIZE:
                sink(text.encode())
                text = ""
        sink(text.encode())


class TsvWriter(CsvWriter):
    """As spreadsheets write it, with quotes only where they are needed."""

    delimiter = "\t"
    needs_quotes = re.compile('["\n]|[,;] *[-=+@]')


class XlsxWriter(_TableWriter):
    """Every cell is text, and so is whatever is typed into it later."""

    is_workbook = True

    def _write_table(self, headings: list[str], rows: Iterator[dict[int, str]], sink: Sink, is_ascii: bool) -> None:
        import xlsxwriter

        with tempfile.TemporaryFile() as file, tempfile.TemporaryDirectory() as folder:
            book = xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": folder, "use_zip64": True})
            # The same records give the same bytes.
            book.set_properties({"created": datetime.datetime(2000, 1, 1)})
            sheet = book.add_worksheet("Records")
            text, bold = (book.add_format({"num_format": "@", "bold": is_bold}) for is_bold in (False, True))
            sheet.set_column(0, len(headings) - 1, 30, text)
            sheet.freeze_panes(1, 0)
            for place, heading in enumerate(headings):
                sheet.write_string(0, place, _for_xlsx(heading), bold)
            for number, row in enumerate(rows, 1):
                for place, cell in row.items():
                    sheet.write_string(number, place, _for_xlsx(cell), text)
            book.close()
            file.seek(0)
            for block in iter(partial(file.read, BLOCK_SIZE), b""):
                sink(block)


def _for_xlsx(cell: str) -> str:
    # XlsxWriter would take <r>...</r> for its own markup. An apostrophe must not be taken for a guard on reading.
    return cell + " " if cell.startswith("<r>") else guarded(cell, True) if cell[0] == "'" else cell

"""The rows of a table in any table format, as text."""

from collections.abc import Iterator

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.opening import Source, streams_of
from kernel_rdf.formats.base import Input, Reading
from kernel_rdf.formats.recognition import recognize
from kernel_rdf.formats.tables import delimited, workbooks


def rows_of(found: Input, sheet: str | None, reporter: Reporter) -> Iterator[tuple[int, list[str]]]:
    """Every row with its line or its number in the sheet. One that is empty, or was refused, has no text."""
    if found.format.reads_bytes:
        return workbooks.rows_of(found, sheet, reporter)
    return delimited.rows_of(found.text, delimited.style_of(found.start), found.name, reporter)


def rows_in(source: Source, reporter: Reporter) -> Iterator[tuple[int, list[str]]]:
    """The number and the trimmed cells of each row that is not empty. Any text is taken for CSV or TSV."""
    for stream in streams_of(source):
        for number, cells in rows_of(recognize(stream, Reading(), reporter), None, reporter):
            if any(trimmed := list(map(str.strip, cells))):
                yield number, trimmed

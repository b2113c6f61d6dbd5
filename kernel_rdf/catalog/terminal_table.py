"""Tables for a terminal."""

import unicodedata
from collections.abc import Iterable, Sequence

from kernel_rdf.errors.problems import printable

# One long cell runs over rather than push a whole column aside.
_WIDEST_PADDING = 72


def width_of(text: str) -> int:
    """How many columns of a terminal a printable text takes."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(it) else 1 + (unicodedata.east_asian_width(it) in "WF") for it in text)


def table_of(headings: Sequence[str], rows: Iterable[Sequence[str]], remarks: Sequence[Sequence[str]] = ()) -> str:
    """Aligned columns, with each row's remarks indented below it.

    Control characters are spelled out, so that a record cannot drive the terminal.
    """
    cells = [[it if it.isprintable() else _on_one_line(it) for it in row] for row in (headings, *rows)]
    widths = [min(_WIDEST_PADDING, max(map(width_of, column))) for column in zip(*cells, strict=True)]
    cells.insert(1, ["-" * width for width in widths])
    padded = ((it + " " * (width - width_of(it)) for it, width in zip(row, widths, strict=True)) for row in cells)
    lines = ["  ".join(row).rstrip() + "\n" for row in padded]
    for number, below in enumerate(remarks, 2):
        lines[number] += "".join(f"    {_on_one_line(remark)}\n" for remark in below)
    return "".join(lines)


def _on_one_line(text: str) -> str:
    return printable(" ".join(text.split()), len(text))

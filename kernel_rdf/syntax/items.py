"""Elements before they have a place in a record, as they come from code, RDF or another format."""

import re
from collections.abc import Callable
from typing import NamedTuple

from kernel_rdf.model.entry import Entry
from kernel_rdf.model.value import Peers
from kernel_rdf.syntax.blanks import BLANKS

# Told a problem's code, its message and the item's line.
Warn = Callable[[str, str, int], object]

_LINE_BREAK = re.compile(r"[\r\n]")


class Item(NamedTuple):
    """A label and its values."""

    name: str
    values: Peers
    embedded: bool = False
    is_header: bool = False
    line: int = 0


def items_of(entry: Entry) -> list[Item]:
    """Take an entry apart."""
    return [
        Item(field.name, values, field.embedded, field.is_header)
        for field, values in zip(entry.outline.fields, entry.values, strict=True)
    ]


def one_line(text: str) -> str:
    """Turn each line break, with the white space around it, into a space; at either end, into nothing."""
    if "\n" not in text and "\r" not in text:
        return text
    first, *middle, last = _LINE_BREAK.split(text)
    return " ".join(filter(None, [first.rstrip(BLANKS), *(line.strip(BLANKS) for line in middle), last.lstrip(BLANKS)]))

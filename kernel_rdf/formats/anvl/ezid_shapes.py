"""A shortcut for EZID downloads, in which thousands of records have the same labels, each on one line."""

from itertools import repeat
from typing import NamedTuple

from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import BATCH_HEADER, CACHED_FIELDS, Outline
from kernel_rdf.model.value import atom
from kernel_rdf.syntax import ezid_values
from kernel_rdf.syntax.blanks import BLANKS
from kernel_rdf.syntax.element_reader import ElementReader
from kernel_rdf.syntax.ezid_headers import read_header
from kernel_rdf.syntax.lines import is_familiar

_MOST_SHAPES = 512
_MOST_SHARED_VALUES = 4096
_LONGEST_SHARED_VALUE = 40


class _Shape(NamedTuple):
    outline: Outline
    listed: tuple[int, ...]  # the elements whose values `;` separates


class _SharedValues(dict):  # type: ignore[type-arg]
    """Owners, profiles, states and publishers come again and again, and a value is immutable."""

    def __missing__(self, text: str) -> object:
        if "%" in text or text[:1] in " (\t\xa0":
            values = ezid_values.read_values(text, listed=False)
        else:
            values = (atom(text.rstrip(BLANKS)),)
        if len(text) <= _LONGEST_SHARED_VALUE:
            self[text] = values
        return values


# They depend on no option but --keep-whole, which turns the shortcut off, so all the chunks of a process share them.
_shapes: dict[tuple[str, ...], _Shape] = {}
_shared = _SharedValues()


def read_known_shape(block: str, line: int, source: str | None) -> Entry | None:
    """The record, if one with the same labels has been learnt and nothing in this one needs a warning."""
    heads, colons, texts = zip(*map(str.partition, block.split("\n"), repeat(": ")))  # noqa: B905
    shape = _shapes.get(heads + colons)
    if shape is None or ("%" in block and ezid_values.utf8_escape_in(block)):
        return None
    if len(_shared) > _MOST_SHARED_VALUES:
        _shared.clear()
    identifier = texts[0]
    is_one_word = identifier.isprintable() and " " not in identifier and identifier
    values = [(atom(identifier),) if is_one_word else read_header(identifier), *map(_shared.__getitem__, texts[1:])]
    for index in shape.listed:
        if ";" in texts[index]:
            values[index] = ezid_values.read_values(texts[index], listed=True)
    return tuple.__new__(
        Entry, (shape.outline, tuple(values), source, range(line, line + len(values)), None, None, None)
    )


def learn_shape(block: str, entry: Entry, reader: ElementReader) -> None:
    """Note the labels of a record that the general path has read, if its lines were plainly its elements."""
    outline = entry.outline
    if outline.names[0] != BATCH_HEADER or len(outline.names) > CACHED_FIELDS or reader.plan_for(outline).checks:
        return
    heads, colons, _ = zip(*map(str.partition, block.split("\n"), repeat(": ")), strict=True)
    names = (head if colon else head.removesuffix(":") for head, colon in zip(heads[1:], colons[1:], strict=True))
    is_plain = (heads[0], colons[0]) == (":", ": ") and tuple(names) == outline.names[1:]
    if is_plain and all(is_familiar(field.name) and not field.parts for field in outline.fields[1:]):
        if len(_shapes) >= _MOST_SHAPES:
            _shapes.clear()
        listed = tuple(index for index, name in enumerate(outline.names) if index and ezid_values.is_listed(name))
        _shapes[heads + colons] = _Shape(outline, listed)

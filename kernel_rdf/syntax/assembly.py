"""Making an entry that its dialect can write, from elements that came from code, RDF or an EZID record."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.outline import Dialect, Field, outline_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, Term
from kernel_rdf.model.value import (
    Peers,
    Value,
    atom,
    changed,
    composite,
    from_parts,
    is_empty,
    parts_of,
    trimmed,
)
from kernel_rdf.syntax import ezid_values
from kernel_rdf.syntax.blanks import BLANK, BLANKS

_IN_LIEU_OF = " in_lieu_of "
_LINE_BREAK = re.compile(r"[\r\n]")


class Item(NamedTuple):
    """An element before it has a place in an outline."""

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


def assemble(items: Iterable[Item], dialect: Dialect, warn: Callable[[str, str, int], object]) -> Entry:
    """Give each element the values that it can hold, so that the entry's text reads back as the entry."""
    listed = _merge_repeats(items, warn) if dialect == "ezid" else [one for item in items for one in _separate(item)]
    inside = [index for index, item in enumerate(listed) if item.embedded]
    outline = outline_of(
        dialect,
        tuple(item.name for item in listed),
        bool(listed) and listed[0].is_header,
        range(inside[0], inside[-1] + 1) if inside else range(0),
    )
    values = tuple(_fit(field, item.values, dialect) for field, item in zip(outline.fields, listed, strict=True))
    return Entry(outline, values, lines=[item.line for item in listed] if listed and listed[0].line else ())


def _separate(item: Item) -> list[Item]:
    """A value with subvalues cannot share an element, since `|` binds more loosely than `;`."""
    if len(item.values) > 1 and any(value.subvalues for value in item.values):
        return [item._replace(values=(value,)) for value in item.values if not is_empty(value)]
    return [item]


def _merge_repeats(items: Iterable[Item], warn: Callable[[str, str, int], object]) -> list[Item]:
    """EZID takes no label twice. It has one `erc`, and the embedded elements follow that."""
    merged: dict[tuple[str, bool], list[Item]] = {}
    embedded: list[Item] = []
    for item in items:
        holds_record = item.name.lower() == "erc" and not item.embedded
        key = ("erc" if holds_record else item.name, item.is_header)
        if item.embedded or (holds_record and key in merged and item.values):
            embedded += _separate(item._replace(embedded=True))
        elif key not in merged:
            merged[key] = [item]
        elif item.values:
            merged[key].append(item)
    listed = []
    for key, (first, *repeats) in merged.items():
        if repeats:
            message = f"EZID takes the label {excerpt(first.name)} only once, so its values are joined with semicolons"
            warn("repeated-label", message, repeats[0].line)
            first = first._replace(values=tuple(value for item in (first, *repeats) for value in item.values))
        listed += [first, *embedded] if key == ("erc", False) else [first]
    return listed


def _fit(field: Field, values: Peers, dialect: Dialect) -> Peers:
    if field.is_header:
        return read_header(header_text([one_line(_joined(part).text) for part in parts_of(values)]))
    if dialect == "plain":
        return trimmed([atom(one_line("; ".join(map(str, values))).strip(BLANKS))])
    if dialect == "erc" or field.embedded or field.parts:
        if len(values) > 1 and any(value.subvalues for value in values):
            values = tuple(map(_flat, values))
        return trimmed(map(_without_line_breaks, values))
    if len(values) > 1 and not ezid_values.is_listed(field.name):
        return (_joined(values),)
    return trimmed(map(_flat, values))


def read_header(text: str) -> Peers:
    """The identifier of an EZID header, the shadow ARK that may follow it, and what was asked for in its place."""
    words, phrase, asked = re.sub(f"{BLANK}+", " ", text).strip(" ").partition(_IN_LIEU_OF)
    parts = words.split(" | ", 1)
    if phrase:
        parts = [parts[0], "".join(parts[1:]), phrase.lstrip() + asked]
    return from_parts(trimmed([atom(part)]) for part in parts)


def header_text(parts: list[str]) -> str:
    """The inverse of `read_header`."""
    return " ".join([" | ".join(filter(None, parts[:2])), *parts[2:]]) if parts[0].strip(BLANKS) else ""


def _flat(value: Value) -> Value:
    """A value with only the structure that EZID has: codes, then text."""
    if value.subvalues:
        return atom(str(value))
    if value.alternates:
        return atom(str(changed(value, codes=())).lstrip(" "), value.codes)
    return atom(value.text, value.codes) if value.inverted or value._hints else value


def _joined(values: Peers) -> Value:
    return atom("; ".join(map(str, values)))


def _without_line_breaks(value: Value) -> Value:
    if value.subvalues:
        return composite(tuple(trimmed(map(_without_line_breaks, part)) for part in value.subvalues))
    text = one_line(value.text)
    if text is value.text and not value.alternates:
        return value
    return atom(text, value.codes, value.inverted, value._hints, tuple(map(_without_line_breaks, value.alternates)))


def default_name(term: Term, dialect: Dialect) -> str:
    """The label under which a term's value is written when nothing says how it was spelled."""
    if dialect == "ezid" and term.synonym:
        return f"{'dc' if term.story == 'dublin-core' else 'erc'}.{term.label}"
    if dialect == "ezid" or label.is_writable(term.label):
        return term.label
    return "identifier" if term is HEADER_IDENTIFIER else re.sub("[\x00-\x20\x7f-\xa0:#<\ufeff]", "_", term.label)


def in_dialect(entry: Entry, dialect: Dialect, warn: Callable[[str, str, int], object]) -> Entry:
    """Rewrite an entry in another dialect. Stories are unfolded, since their labels do not carry over."""
    if entry.outline.dialect == dialect:
        return entry
    items = [Item("erc", ())] if dialect == "erc" else []
    named: dict[str, list[Value]] = {}
    for term, values, _ in groups_of(entry, everything=True):
        name = default_name(term, dialect)
        if dialect == "ezid" and ezid_values.is_listed(name):
            if name not in named:
                items.append(Item(name, ()))
            named.setdefault(name, []).extend(values)
        else:
            items.append(Item(name, values))
    items = [Item(item.name, tuple(named[item.name])) if item.name in named else item for item in items]
    made = assemble(items or [Item("erc", ())], dialect, warn)
    return entry._replace(outline=made.outline, values=made.values, lines=())

"""The repairs that are certain, made to a record's values one at a time."""

import re
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from kernel_rdf.dates import is_temper, read_date, to_temper
from kernel_rdf.mapping.languages import split_language
from kernel_rdf.model.entry import Entry, part_term
from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import QUOTED, Peers, Value, atom, changed, from_parts, parts_of, separator_before
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.validation import mojibake
from kernel_rdf.validation.gaps import expects_codes
from kernel_rdf.validation.placeholders import placeholder_in

# In the order in which they are made: a garbled date can be read only once it is repaired.
KINDS = ("mojibake", "titles", "placeholders", "dates")

# TEMPER cannot say that a cataloguer supplied a date, or that it is one of copyright. An opening `[:]` says neither.
_SAYS_MORE = re.compile(r"[\[\]()<>©℗]|\b[cp] ?[0-9]{4}|\bcop", re.I)


class Repair(NamedTuple):
    """One change, and the whole record once it is made."""

    kind: str
    element: int
    old: Value
    new: Value
    result: Entry


class _Place(NamedTuple):
    """The values of one `|` part of an element."""

    entry: Entry
    term: Term
    peers: Peers
    is_leading: bool  # the part holds the value itself, and no qualifier of it


def mend(entry: Entry, kinds: Container[str], accept: Callable[[Repair], bool]) -> Entry:
    """Offer each repair in turn, and return the record with those that were accepted."""
    for index, field in enumerate(entry.outline.fields):
        for position in range(0 if field.is_header else len(parts_of(entry.values[index]))):
            term = part_term(field.parts, position) if field.parts else field.term
            for kind in KINDS:
                if kind in kinds:
                    entry = _mend_part(entry, index, position, term, kind, accept)
    return entry


def _mend_part(
    entry: Entry, index: int, position: int, term: Term, kind: str, accept: Callable[[Repair], bool]
) -> Entry:
    is_leading = position == 0 or bool(entry.outline.fields[index].parts)
    for span, new in _FINDERS[kind](_Place(entry, term, parts_of(entry.values[index])[position], is_leading)):
        parts = list(parts_of(entry.values[index]))
        peers = parts[position]
        parts[position] = (*peers[: span.start], new, *peers[span.stop :])
        result = entry._replace(values=(*entry.values[:index], from_parts(parts), *entry.values[index + 1 :]))
        if accept(Repair(kind, index, peers[span.start], new, result)):
            entry = result
    return entry


def _garbled(place: _Place) -> Iterator[tuple[range, Value]]:
    # An identifier is what it is, however it came about.
    if place.term.kind not in ("identifier", "target"):
        for at, value in enumerate(place.peers):
            if meant := mojibake.repaired(value.text):
                yield range(at, at + 1), changed(value, text=meant)


def _split_title(place: _Place) -> Iterator[tuple[range, Value]]:
    peers = place.peers
    if place.term.kind != "title" or not place.is_leading or sum(bool(value.text) for value in peers) < 2:
        return
    # Codes, marks of word order and marks of language show that several titles are meant.
    if not any(it.codes or it.alternates or it.inverted or it.text.endswith(",") or _has_language(it) for it in peers):
        text = peers[0].text + "".join(separator_before(value) + value.text for value in peers[1:])
        yield range(len(peers)), atom(text.strip(" "), hints=QUOTED)


def _has_language(value: Value) -> bool:
    return split_language(value.text)[0] != value.text


def _placeholders(place: _Place) -> Iterator[tuple[range, Value]]:
    for at, value in enumerate(place.peers if place.is_leading else ()):
        found = placeholder_in(place.term, value, len(place.peers) == 1)
        if found and found.is_certain and expects_codes(place.entry):
            yield range(at, at + 1), changed(value, codes=(found.code,))


def _dates(place: _Place) -> Iterator[tuple[range, Value]]:
    term = place.term
    if term.kind in ("date", "period") and place.is_leading:
        for at, value in enumerate(place.peers if DIALECTS[place.entry.outline.dialect].expects_temper(term) else ()):
            if not value.codes and (spelling := _certain_temper(value.text)):
                yield range(at, at + 1), changed(value, text=spelling)


def _certain_temper(text: str) -> str | None:
    if is_temper(text) or _SAYS_MORE.search(text.removeprefix("[:]")) or not (spelling := to_temper(text)):
        return None
    old, new = read_date(text), read_date(spelling)
    return spelling if old == new or (not old.datatype and old[2:] == new[2:]) else None


_FINDERS = {"mojibake": _garbled, "titles": _split_title, "placeholders": _placeholders, "dates": _dates}

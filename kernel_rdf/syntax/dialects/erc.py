"""The Kernel's own dialect. The others are defined by how they differ from it."""

import re
from collections.abc import Iterable

from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import REPLY_HEADER, DialectName, Field, outline_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, Term
from kernel_rdf.model.value import Peers, Value, atom, changed, composite, hints_of, is_empty, trimmed
from kernel_rdf.syntax import detection
from kernel_rdf.syntax.element_reader import ElementReader
from kernel_rdf.syntax.items import Item, Warn, one_line
from kernel_rdf.syntax.lines import Lines
from kernel_rdf.syntax.value_writer import write_values

# An escape that stands for nothing, put before a value that would be taken for something else.
SHIM = " %_"

_REPLY_VALUE = re.compile(detection.REPLY_VALUE, re.I)


class Dialect:
    """How one kind of ANVL is read and written, and what its elements can hold."""

    name: DialectName = "erc"
    has_headers = False  # a record may open with `:: ID`, and embed another
    has_value_syntax = True  # codes, word-order marks and language marks mean something
    opening: tuple[Item, ...] = (Item("erc", ()),)  # of a record that is made from terms alone

    def read(self, lines: Lines, has_header: bool, reader: ElementReader) -> Entry:
        """The record of these lines."""
        plan = reader.plan_for(outline_of(self.name, tuple(lines.names)), checks_labels=True)
        return reader.entry(lines.texts, lines.numbers, plan)

    def write(self, entry: Entry) -> str:
        """An entry's canonical text, which ends in one newline."""
        return "".join(map(_write_element, entry.outline.names, entry.values))

    def assemble(self, items: Iterable[Item], warn: Warn = lambda *_: None) -> Entry:
        """Give each element the values that it can hold, so that the entry's text reads back as the entry."""
        listed = self.arranged(items, warn)
        inside = [index for index, item in enumerate(listed) if item.embedded]
        embedded = range(inside[0], inside[-1] + 1) if inside else range(0)
        outline = outline_of(self.name, tuple(it.name for it in listed), bool(listed) and listed[0].is_header, embedded)
        values = tuple(map(self.fitted, outline.fields, (item.values for item in listed)))
        return Entry(outline, values, lines=[item.line for item in listed] if listed and listed[0].line else ())

    def arranged(self, items: Iterable[Item], warn: Warn) -> list[Item]:
        """A value with subvalues cannot share an element, since `|` binds more loosely than `;`."""
        listed = []
        for item in items:
            if len(item.values) > 1 and any(value.subvalues for value in item.values):
                listed += [item._replace(values=(value,)) for value in item.values if not is_empty(value)]
            else:
                listed.append(item)
        return listed

    def fitted(self, field: Field, values: Peers) -> Peers:
        """The values as one element can hold them."""
        if len(values) > 1 and any(value.subvalues for value in values):
            values = tuple(map(flat, values))
        return trimmed(map(_without_line_breaks, values))

    def inserted(self, items: list[Item], at: int, new: list[Item]) -> list[Item]:
        """A record's elements with more among them."""
        items = [*items[:at], *new, *items[at:]]
        names, texts = tuple(it.name for it in items), ["-" * len(it.values) for it in items]
        # An added label such as _target would make the text read back as EZID's.
        return items if detection.detect(names, texts) == "erc" else [*self.opening, *items]

    def name_for(self, term: Term) -> str:
        """The label under which a term's value is written when nothing says how it was spelled."""
        if label.is_writable(term.label):
            return term.label
        if term is HEADER_IDENTIFIER:
            return "identifier"
        return re.sub("[\x00-\x20\x7f-\xa0:#<\ufeff]", "_", term.label)

    def is_label(self, name: str, embedded: bool) -> bool:
        """Whether an element can have this label."""
        return label.is_writable(name)

    def expects_temper(self, term: Term) -> bool:
        """Whether a date under this term should be TEMPER."""
        return self.has_value_syntax


def _write_element(name: str, values: Peers) -> str:
    if not values:
        return f"{name}:\n"
    text = write_values(values)
    key = name.lower()
    if key == "erc" and detection.embeds_record(text[-3:]):
        text += "%_"
    if (key == "erc" and detection.embeds_record(text)) or (key == REPLY_HEADER and _REPLY_VALUE.match(text)):
        text = SHIM + text.lstrip(" ")
    return f"{name}:{text}\n"


def flat(value: Value) -> Value:
    """A value with only the structure that EZID has: codes, then text."""
    if value.subvalues:
        return atom(str(value))
    if value.alternates:
        return atom(str(changed(value, codes=())).lstrip(" "), value.codes)
    return atom(value.text, value.codes) if value.inverted or hints_of(value) else value


def _without_line_breaks(value: Value) -> Value:
    if value.subvalues:
        return composite(tuple(trimmed(map(_without_line_breaks, part)) for part in value.subvalues))
    text = one_line(value.text)
    if text is value.text and not value.alternates:
        return value
    return atom(text, value.codes, value.inverted, hints_of(value), tuple(map(_without_line_breaks, value.alternates)))

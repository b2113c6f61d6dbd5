"""A record's elements, grouped by story and put into words."""

from collections.abc import Iterator
from typing import NamedTuple

from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.languages import split_language
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.entry import groups_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, SHADOW_IDENTIFIER, Term
from kernel_rdf.model.value import Peers, Value, changed, is_empty, natural_text, parts_of, separator_before
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.lines import XML_LABELS
from kernel_rdf.web.views.wording import readable_value, web_address

_LOCAL = ""
_FURTHER = "further"
_HEADINGS = {
    "erc": "The object",
    "about-erc": "What it is about",
    "dublin-core": "Dublin Core",
    "other": "Further details",
    "support-erc": "Who looks after it",
    "depositor-erc": "Its deposit",
    "meta-erc": "This record",
    _LOCAL: "Other elements",
    _FURTHER: "A further ERC in this record",
}
_HEADER_LABELS = {HEADER_IDENTIFIER: "Identifier", SHADOW_IDENTIFIER: "Shadow identifier"}


class Span(NamedTuple):
    """A stretch of text. An `aside` is our wording or punctuation, not the record's."""

    text: str
    link: str = ""
    language: str = ""
    aside: bool = False


class Row(NamedTuple):
    """A label and its values, each a list of spans."""

    label: str
    values: list[list[Span]]
    is_markup: bool


class Story(NamedTuple):
    """One section of a record's page."""

    heading: str
    rows: list[Row]


def stories_of(record: Record) -> list[Story]:
    """Every value of a record. Within a story, the record's order is kept."""
    (entry,) = entries_in(record)
    rows: dict[str, dict[str, Row]] = {story: {} for story in _HEADINGS}
    for term, values, index in groups_of(entry, everything=True):
        field = entry.outline.fields[index]
        story = _FURTHER if not field.primary else "erc" if term in _HEADER_LABELS else term.story
        label = _label(term, field.name, story)
        row = rows[story].setdefault(label, Row(label, [], term.label in XML_LABELS))
        row.values.extend(
            [[Span(values[0].text)]] if not DIALECTS[record.dialect].has_value_syntax else _lines(term, values)
        )
    return [Story(_HEADINGS[story], list(found.values())) for story, found in rows.items() if found]


def _label(term: Term, typed: str, story: str) -> str:
    if not term.synonym:
        return _HEADER_LABELS.get(term) or (term.label if term.iri else typed)
    name = term.label if story == _FURTHER else term.label.rpartition("-")[2]
    qualifier = typed.partition("/")[2].strip()
    return name.capitalize() + (f" ({qualifier})" if qualifier else "")


def _lines(term: Term, values: Peers) -> list[list[Span]]:
    if values[0].subvalues or term.kind in ("title", "prose", "datacite"):
        return [list(_one_line(term, values))]
    return [list(_spans(term, value)) for value in values if not is_empty(value)]


def _one_line(term: Term, values: Peers) -> Iterator[Span]:
    for position, part in enumerate(filter(None, parts_of(values))):
        if position:
            yield Span(" | ", aside=True)
        for index, value in enumerate(part):
            if index:
                yield Span(separator_before(value))
            yield from _spans(term, value)


def _spans(term: Term, value: Value) -> Iterator[Span]:
    text, kind = split_language(value.text)
    text = readable_value(term, natural_text(changed(value, text=text), term.kind))
    words = ", ".join(VALUE_CODES[code].words if code in VALUE_CODES else f"code {code}" for code in value.codes)
    # As in `(:unav) unavailable`, the text often only spells the code out.
    text = "" if text.lower() == words else text
    if words:
        yield Span(words + ": " * bool(text), aside=True)
    if text:
        yield Span(text, web_address(text), kind[1:])
    for alternate in value.alternates:
        yield Span(" = ", aside=True)
        yield from _spans(term, alternate)

"""A record's elements, grouped by story and put into words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from kernel_rdf.dates import read_date
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.languages import split_language
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.entry import groups_of
from kernel_rdf.model.terms import HEADER_IDENTIFIER, SHADOW_IDENTIFIER, TERMS, Term
from kernel_rdf.model.value import Peers, Value, changed, is_empty, natural_text, parts_of, separator_before
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.lines import XML_LABELS
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.settings import SEARCH_CHARACTERS
from kernel_rdf.web.views.facts import Facts
from kernel_rdf.web.views.summary import Summary, years_to_search
from kernel_rdf.web.views.wording import license_name, readable_value, with_addresses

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
_DUBLIN_CORE = [term for term in TERMS if term.story == "dublin-core"]
# Each Dublin Core property, with the field of a search that finds its value.
_SEARCHED_AS = {"creator": "creator", "subject": "subject", "type": "type", "publisher": "q", "contributor": "q"}
# The derived layer's addresses, for those that no value shows as a link.
_LINKED = {
    "creator": "Creator",
    "contributor": "Contributor",
    "publisher": "Publisher",
    "about": "Subject",
    "license": "Licence",
    "isPartOf": "Part of",
    "isBasedOn": "Based on",
}
_IDENTIFIER_AFTER_A_NAME = re.compile(r"(?i)[(\[<;,]? ?(?:https?://|orcid)")


class Span(NamedTuple):
    """A stretch of text. An `aside` is our wording or punctuation, not the record's."""

    text: str
    link: str = ""
    language: str = ""
    aside: bool = False
    typed: str = ""  # before it was put into words


class Row(NamedTuple):
    """A label and its values, each a list of spans."""

    label: str
    values: list[list[Span]]
    is_markup: bool


class Story(NamedTuple):
    """One section of a record's page."""

    heading: str
    rows: list[Row]


def stories_of(record: Record, summary: Summary, facts: Facts, here: Addresses) -> list[Story]:
    """Every value of a record, after what its embedded XML says. Within a story, the record's order is kept."""
    (entry,) = entries_in(record)
    links = _Links(summary, facts, here)
    rows: dict[str, dict[str, Row]] = {story: {} for story in _HEADINGS}
    for term, values, index in groups_of(entry, everything=True):
        field = entry.outline.fields[index]
        story = _FURTHER if not field.primary else "erc" if term in _HEADER_LABELS else term.story
        label = _label(term, field.name, story)
        row = rows[story].setdefault(label, Row(label, [], term.label in XML_LABELS))
        lines = _lines(term, values) if DIALECTS[record.dialect].has_value_syntax else [[Span(values[0].text)]]
        row.values.extend(lines if row.is_markup else ([*links.within(term, line)] for line in lines))
    stories = [Story(_HEADINGS[story], list(found.values())) for story, found in rows.items() if found]
    if any(row.is_markup for story in stories for row in story.rows):
        stories.insert(0, Story("In brief", list(_told_by_xml(facts, links))))
    shown = {span.link for story in stories for row in story.rows for line in row.values for span in line}
    further = ((label, [it for it in facts.addresses(name) if it not in shown]) for name, label in _LINKED.items())
    linked = [Row(label, [[Span(license_name(it), it)] for it in found], False) for label, found in further if found]
    return [story for story in (*stories, Story("Links", linked)) if story.rows]


def _told_by_xml(facts: Facts, links: "_Links") -> Iterator[Row]:
    for term in _DUBLIN_CORE:
        spans = [Span(readable_value(term, text), typed=text) for text in facts.texts(term.label)]
        # The page is headed by the title and the identifier.
        if len(spans) > (term.kind == "title") and term.kind != "identifier":
            yield Row(term.label.capitalize(), [[*links.within(term, [span])] for span in spans], False)


class _Links:
    """Makes links of addresses, and of the names, subjects, types and years by which other records can be found."""

    def __init__(self, summary: Summary, facts: Facts, here: Addresses) -> None:
        self._here = here
        self._known = {name: set(facts.texts(name)) for name in _SEARCHED_AS}
        # Nobody is sent to a withdrawn object.
        self._closed = set(summary.citation.locations if summary.withdrawal else ())

    def within(self, term: Term, spans: list[Span]) -> Iterator[Span]:
        is_searched = term.dublin_core in _SEARCHED_AS or term.dublin_core == "date"
        for span in spans:
            name, search = self._search_for(term, span) if is_searched and not span.aside else ("", "")
            if search:
                yield Span(name, search, span.language)
            elif span.aside or "://" not in span.text:
                yield span
                continue
            for text, address in with_addresses(span.text[len(name) :]):
                if text:
                    yield Span(text, "" if address in self._closed else address, span.language)

    def _search_for(self, term: Term, span: Span) -> tuple[str, str]:
        """The start of a span that can be searched for, and that search."""
        if term.dublin_core == "date" and "://" not in span.text:
            date = read_date(span.typed or span.text)
            years = years_to_search(None if date.open_start else date.earliest, None if date.open_end else date.latest)
            return (span.text, self._here.of_search([("when", years)])) if years else ("", "")
        # An identifier after a name is a link of its own, whether or not the derived layer has it in the name.
        name = _IDENTIFIER_AFTER_A_NAME.split(span.text, maxsplit=1)[0].rstrip()
        for text in (span.text, name):
            if name and text in self._known.get(term.dublin_core, ()) and len(text) <= SEARCH_CHARACTERS:
                return name, self._here.of_search([(_SEARCHED_AS[term.dublin_core], text)])
        return "", ""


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
    text = readable_value(term, typed := natural_text(changed(value, text=text), term.kind))
    words = ", ".join(VALUE_CODES[code].words if code in VALUE_CODES else f"code {code}" for code in value.codes)
    # As in `(:unav) unavailable`, the text often only spells the code out.
    text = "" if text.lower() == words else text
    if words:
        yield Span(words + ": " * bool(text), aside=True)
    if text:
        yield Span(text, language=kind[1:], typed=typed)
    for alternate in value.alternates:
        yield Span(" = ", aside=True)
        yield from _spans(term, alternate)

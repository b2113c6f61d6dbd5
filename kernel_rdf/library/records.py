"""Records as callers see and build them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.frames import refuse_a_frame
from kernel_rdf.errors.problems import Problem, excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Reading
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.mapping.citation import Citation, cite
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model import label as labels
from kernel_rdf.model.entry import Entry, groups_of, has_four_hs, with_elements
from kernel_rdf.model.outline import BATCH_HEADER, REPLY_HEADER, DialectName
from kernel_rdf.model.terms import BY_LABEL, HEADER_IDENTIFIER, Term
from kernel_rdf.model.value import Peers, Value, as_values, changed, checked_text, is_empty, separator_before
from kernel_rdf.pipeline.options import one_of
from kernel_rdf.syntax.detection import detect
from kernel_rdf.syntax.dialects import DIALECTS, Dialect, write_entry
from kernel_rdf.syntax.editing import with_added, with_replaced
from kernel_rdf.syntax.items import Item

Given: TypeAlias = str | Value | Iterable[str | Value]


class Values(tuple[Value, ...]):
    """A tuple of values that prints as one text, with semicolons between them."""

    __slots__ = ()

    def __str__(self) -> str:
        return "".join((separator_before(value) if index else "") + str(value) for index, value in enumerate(self))

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)


@dataclass(frozen=True, slots=True, init=False)
class Element:
    """A label as it was typed, with its values. An embedded element stands inside the `erc` of an EZID record."""

    label: str
    values: Values
    embedded: bool

    def __init__(self, label: str, values: Given = (), *, embedded: bool = False) -> None:
        object.__setattr__(self, "label", checked_text(label))
        object.__setattr__(self, "values", Values(as_values(values)))
        object.__setattr__(self, "embedded", embedded)


class Record:
    """An immutable record. Strings are taken as plain text, and escaped as needed when they are written.

    >>> print(Record(who=["Abara, B", "Moss, C"], what="Tides; a study", when="2001"), end="")
    erc:
    who: Abara, B; Moss, C
    what:; Tides; a study
    when: 2001
    """

    __slots__ = ("_entry",)
    if TYPE_CHECKING:
        _entry: Entry

    def __init__(
        self,
        elements: Iterable[Element | tuple[str, Given]] | Mapping[str, Given] = (),
        /,
        *,
        dialect: Literal["erc", "ezid", "plain"] | None = None,
        **terms: Given | None,
    ) -> None:
        if isinstance(elements, str | Record):
            raise UsageError("a record is built from elements; use parse() for text, and replace() to change a record")
        pairs = elements.items() if isinstance(elements, Mapping) else elements
        listed = [it if isinstance(it, Element) else Element(*it) for it in pairs]
        syntax = DIALECTS[_dialect_of(listed) if dialect is None else one_of(dialect, tuple(DIALECTS), "dialect")]
        if not listed and (syntax.opening or not terms):
            listed.append(Element("erc"))
        listed += [Element(_name_for(key, syntax), given) for key, given in terms.items() if given is not None]
        items = [_item(element, index, syntax) for index, element in enumerate(listed)]
        if any(item.embedded for item in items) and not any(
            it.name.lower() == "erc" and not it.embedded for it in items
        ):
            raise UsageError('embedded elements need an "erc" element to hold them')
        object.__setattr__(self, "_entry", syntax.assemble(items))

    @property
    def elements(self) -> tuple[Element, ...]:
        """The elements in order, with abbreviated stories as they were typed."""
        return tuple(
            Element(field.name, _read_as(field.term, values), embedded=field.embedded)
            for field, values in zip(self._entry.outline.fields, self._entry.values, strict=True)
        )

    def get(self, label: str) -> Values:
        """All the values of a term or local label, however the record spells or abbreviates it."""
        wanted = HEADER_IDENTIFIER if label == BATCH_HEADER else labels.resolve(label).term
        found = (_read_as(term, values) for term, values, _ in groups_of(self._entry) if labels.same_term(term, wanted))
        return Values(value for values in found for value in values if not is_empty(value))

    @property
    def who(self) -> Values:
        """Who made or issued the object."""
        return self.get("who")

    @property
    def what(self) -> Values:
        """What the object is called."""
        return self.get("what")

    @property
    def when(self) -> Values:
        """The object's dates."""
        return self.get("when")

    @property
    def where(self) -> Values:
        """The object's addresses and identifiers."""
        return self.get("where")

    @property
    def citation(self) -> Citation:
        """The creators, title, dates, identifiers and locations, from whichever labels or embedded XML hold them."""
        return cite(self._entry)[0]

    @property
    def subject(self) -> str:
        """The IRI that the record's triples are about."""
        return subject_for(self._entry)

    @property
    def is_complete(self) -> bool:
        """Whether this is an ERC in which none of the four h's is missing."""
        return self._entry.outline.is_erc and has_four_hs(groups_of(self._entry))

    @property
    def dialect(self) -> Literal["erc", "ezid", "plain"]:
        """The dialect in which the record is written."""
        return self._entry.outline.dialect

    @property
    def source(self) -> str | None:
        """The name of the file that the record was read from."""
        return self._entry.source

    @property
    def line(self) -> int | None:
        """The line on which the record starts, when it was read from ANVL."""
        return self._entry.line_of()

    def replace(self, terms: Mapping[str, Given | None] | None = None, /, **keywords: Given | None) -> "Record":
        """A copy in which these terms have other values, in the old ones' place. `None` removes a term.

        >>> print(Record(who="A", what="Old", note="x").replace(what="New", note=None), end="")
        erc:
        who: A
        what: New
        """
        entry, dialect = self._entry, DIALECTS[self.dialect]
        named = {_name_for(keyword, dialect): given for keyword, given in keywords.items()}
        for name, given in {**(terms or {}), **named}.items():
            new = _item(Element(name, () if given is None else given), 1, dialect)
            items, is_placed = with_replaced(entry, new)
            entry = dialect.assemble(items)
            if not is_placed:
                entry = dialect.assemble(with_added(entry, [new]))
        return record_of(with_elements(self._entry, entry)._replace(source=None))

    def with_subject(self, iri: str) -> "Record":
        """The same record, about an IRI of the caller's choice, which is not normalised."""
        if not is_iri(iri):
            raise UsageError(f"the subject {excerpt(iri)} is not an absolute IRI")
        return record_of(self._entry._replace(subject=iri, origin=None))

    def to_dict(self) -> dict[str, str]:
        """The record as a row of a table: one text for each term. `kernel_rdf` holds whatever the texts cannot say.

        >>> Record(who=["Abara, B", "Moss, C"], what="Tides", when="2001").to_dict()
        {'who': 'Abara, B; Moss, C', 'what': 'Tides', 'when': '2001'}
        """
        from kernel_rdf.formats.tables.notes import row_of

        return row_of(self._entry, self._entry.origin is not None, is_table=False)

    @classmethod
    def from_dict(cls, row: Mapping[Any, object], /) -> "Record":
        """The record of a row. Its keys are read as headings, and its values are text, numbers, dates or lists of them.

        >>> print(Record.from_dict({"what": "Emma", "when": 1815.0, "note": float("nan")}), end="")
        erc:
        what: Emma
        when: 1815
        """
        from kernel_rdf.formats.tables.objects import cells_of, entry_from

        if not hasattr(row, "items"):
            raise UsageError(f"from_dict() takes a dictionary, not {type(row).__name__}")
        try:
            cells = cells_of(row)
        except ValueError as error:
            raise UsageError(str(error)) from None
        entry = entry_from(cells, Reading(), None, 0, Reporter(_refuse_damaged_note))
        return record_of(entry) if entry else cls()

    def _content(self) -> tuple[object, ...]:
        outline = self._entry.outline
        names = tuple(map(labels.normalize, outline.names))
        return outline.dialect, names, outline.has_header, outline.embedded, self._entry.values

    def __eq__(self, other: object) -> bool:
        return self._content() == other._content() if isinstance(other, Record) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._content())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Record is immutable; build a new one from its elements")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Record is immutable; build a new one from its elements")

    def __reduce__(self) -> tuple[object, tuple[object]]:
        return record_of, (self._entry,)

    def __str__(self) -> str:
        return write_entry(self._entry)

    def __repr__(self) -> str:
        return f"<Record {self.subject} {excerpt(self.citation.title or '')}>"


def record_of(entry: Entry) -> Record:
    """The public view of an entry."""
    record = object.__new__(Record)
    object.__setattr__(record, "_entry", entry)
    return record


def entries_in(records: Record | Iterable[Record]) -> Iterable[Entry]:
    """The entries behind a caller's record or records."""
    refuse_a_frame(records)
    for record in [records] if isinstance(records, Record) else records:
        if not isinstance(record, Record):
            hint = "; from_graph() gives those of an rdflib graph" if isinstance(record, tuple) else ""
            raise UsageError(f"expected records, but got {type(record).__name__}{hint}")
        yield record._entry


def _refuse_damaged_note(problem: Problem) -> None:
    if problem.code == "bad-origin":
        raise UsageError('the text under "kernel_rdf" is damaged; restore it, or leave it out')


def _read_as(term: Term, values: Peers) -> Peers:
    """Let values know whether they are names or titles, which decides what a trailing comma means."""
    return tuple(changed(value, kind=term.kind) for value in values) if term.kind in ("name", "title") else values


def _dialect_of(elements: list[Element]) -> DialectName:
    """The dialect that a reader would take these elements for, so that their text reads back as them."""
    names = tuple(labels.tidy(element.label) for element in elements)
    if names and (names[0].lower() in (BATCH_HEADER, REPLY_HEADER) or any(it.embedded for it in elements)):
        return "ezid"
    return detect(names, ["-" if element.values else "" for element in elements]) if names else "erc"


def _name_for(keyword: str, dialect: Dialect) -> str:
    term = BY_LABEL.get(keyword.replace("_", "-"))
    return dialect.name_for(term) if term and term.kind != "story" else term.label if term else keyword


def _item(element: Element, index: int, dialect: Dialect) -> Item:
    name = labels.tidy(element.label)
    if dialect.has_headers and index == 0 and name.lower() in (BATCH_HEADER, REPLY_HEADER):
        return Item(name.lower(), element.values, is_header=True)
    embedded = element.embedded and dialect.has_headers
    if not dialect.is_label(name, embedded):
        cause = "it is empty, starts with # or <, or holds a colon or a control character"
        raise UsageError(f"{excerpt(element.label)} cannot be a label: {cause}")
    return Item(name, tuple(element.values), embedded)

"""What a crosswalk has found of one object, and the ERC that this makes."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.dates import is_placeholder, to_temper
from kernel_rdf.errors.problems import counted, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.identifiers.recognition import recognize
from kernel_rdf.mapping.xml_records.roles import Role
from kernel_rdf.mapping.xml_records.spelling import labelled, marked
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import outline_of
from kernel_rdf.model.size import check_count
from kernel_rdf.model.terms import TERMS
from kernel_rdf.model.value import Value, atom, composite
from kernel_rdf.syntax.items import Item

_ORDER = {term.label: index for index, term in enumerate(TERMS)}
_UNAVAILABLE = atom("", ("unav",))
_PERSISTENT = ("info:doi/", "info:hdl/", "info:ark/")
_IMAGES = (".jpg", ".jpeg", ".png", ".gif")
_CODED = re.compile(rf"\(?:({'|'.join(VALUE_CODES)})\b\)? ?(.*)")
# Repositories add one to a day of issue, though none was ever known.
_TIME_OF_DAY = re.compile(r"(?<=^\d{4}-\d\d-\d\d)[T ]\d\d:\d\d[\d:.Z+-]*\Z")
_MOST_NAMED = 30


class Leftovers(NamedTuple):
    """The elements that had no place in a record, and the descriptions that were no record."""

    unplaced: Counter[str]
    passed_over: Counter[str]
    source: str | None = None

    @classmethod
    def none(cls) -> "Leftovers":
        return cls(Counter(), Counter())

    def add(self, later: "Leftovers") -> None:
        self.unplaced.update(later.unplaced)
        self.passed_over.update(later.passed_over)

    def report(self, reporter: Reporter) -> None:
        if self.unplaced:
            start = counted(self.unplaced.total(), "element has", "elements have")
            reporter.notice("unmapped-element", f"{start} no place in an ERC: {_ranked(self.unplaced)}", self.source)
        if self.passed_over:
            start = counted(self.passed_over.total(), "description is", "descriptions are")
            message = f"{start} not of an object in its own right, and left out: {_ranked(self.passed_over)}"
            reporter.notice("passed-over", message, self.source)


def _ranked(counts: Counter[str]) -> str:
    named = ", ".join(f"{printable(name)} ({count:,})" for name, count in counts.most_common(_MOST_NAMED))
    return named + (f" and {len(counts) - _MOST_NAMED} more" if len(counts) > _MOST_NAMED else "")


class Draft:
    """Texts come to it on one line. Empty ones and repeats are ignored, and order is kept."""

    def __init__(self) -> None:
        self.agents: dict[Role, dict[str, Value]] = {}
        self.titles: list[str] = []  # the first is the main one
        self.date = ""
        self._identifiers: list[str] = []
        self._elements: dict[str, dict[str, Value]] = {}
        self._oai_identifier = ""

    def add(self, label: str, text: str, language: str | None = None) -> None:
        if text:
            text = marked(text, language) if language else text
            self._elements.setdefault(label, {})[text] = _value(text)

    def add_all(self, label: str, texts: Iterable[str]) -> None:
        for text in texts:
            self.add(label, text)

    def texts(self, label: str) -> list[str]:
        return list(self._elements.get(label, ()))

    def add_agent(self, role: Role, name: str, alternates: Iterable[str] = ()) -> None:
        """Alternates are the agent's identifiers, or the name in another script."""
        # A comma at the end would ask for the name to be turned round.
        if name := name.rstrip(",; "):
            others = tuple(map(atom, dict.fromkeys(filter(None, alternates)))) if alternates else ()
            value = atom(name, alternates=others) if others else _value(name)
            # Two authors may share a name, and differ in their identifiers.
            self.agents.setdefault(role, {})[str(value) if others else name] = value

    def add_identifier(self, text: str, scheme: str = "") -> None:
        """An identifier of the object itself."""
        if text:
            self._identifiers.append(labelled(text, scheme) if scheme else text)

    def add_host(self, name: str, numbers: Iterable[str] = (), enumeration: str = "") -> None:
        """The serial, book or collection that the object is in, with that one's identifiers."""
        parts = [[name] if name else [], [enumeration] if enumeration else [], [], list(dict.fromkeys(numbers))]
        while parts and not parts[-1]:
            parts.pop()
        if not (name or enumeration) and parts:
            parts = [[", ".join(parts[-1])]]
        if parts:
            value = composite(tuple(tuple(map(atom, it)) for it in parts)) if len(parts) > 1 else atom(parts[0][0])
            self._elements.setdefault("in", {})[value.text] = value

    def harvested_as(self, identifier: str, datestamp: str, is_alone: bool) -> None:
        """The header's identifier and datestamp replace the record's own, since a harvester goes by them."""
        self._elements.pop("meta-what", None)
        self._elements.pop("meta-when", None)
        self.add("meta-what", identifier)
        self.add("meta-when", _temper(datestamp))
        self._oai_identifier = identifier * is_alone

    def items(self) -> list[Item]:
        names, values, _ = self._told()
        return [Item(name, peers) for name, peers in zip(names, values, strict=True)]

    def entry(self, source: str | None, line: int | None) -> Entry:
        names, values, subject = self._told()
        check_count(len(names))
        return Entry(
            outline_of("erc", tuple(names)), tuple(values), source, [line] * len(names) if line else (), subject
        )

    def who(self) -> dict[str, Value]:
        agents = self.agents
        stated = agents.get("creator") or agents.get("editor") or agents.get("contributor")
        return stated or self._elements.get("publisher") or {}

    def _told(self) -> tuple[list[str], list[tuple[Value, ...]], str | None]:
        """Labels and values side by side, and the subject if the OAI identifier has to give it."""
        who, elements = self.who(), self._elements.copy()
        lesser = {key: it for agents in self.agents.values() for key, it in agents.items() if key not in who}
        where, others, subject = self._places()
        elements["who"] = who or {"": _UNAVAILABLE}
        elements["what"] = {"": self._title()}
        elements["when"] = {"": _value(_temper(_TIME_OF_DAY.sub("", self.date))) if self.date else _UNAVAILABLE}
        elements["where"] = {text: _value(text) for text in where} or {"": _UNAVAILABLE}
        elements["identifier"] = {text: _value(text) for text in others}
        elements["contributor"] = lesser
        names: list[str] = ["erc"]
        values: list[tuple[Value, ...]] = [()]
        for label in sorted(elements, key=_ORDER.__getitem__):
            names += [label] * len(elements[label])
            values += zip(elements[label].values())
        return names, values, subject

    def _title(self) -> Value:
        titles = list(dict.fromkeys(filter(None, [title.rstrip(", ") for title in self.titles])))
        if len(titles) > 1:
            return atom(titles[0], alternates=tuple(map(atom, titles[1:])))
        return _value(titles[0]) if titles else _UNAVAILABLE

    def _places(self) -> tuple[list[str], list[str], str | None]:
        """What leads to the object, with its DOI, Handle or ARK first; its other identifiers; and a subject."""
        persistent: list[str] = []
        usable: list[str] = []
        others: list[str] = []
        for text in self._identifiers:
            info, urn, iri, _ = recognize(text)
            if info and info.startswith(_PERSISTENT):
                persistent.append(text)
            else:
                (usable if info or urn or iri else others).append(text)
        # The first becomes the subject, and a thumbnail is often listed before the object's page.
        usable.sort(key=lambda text: text.lower().endswith(_IMAGES))
        oai = self._oai_identifier
        if oai and not (persistent or oai.startswith("oai:")) and (recognize(oai).info or "").startswith(_PERSISTENT):
            persistent.append(oai)
        if persistent or usable:
            return persistent + usable, others, None
        return others, [], _stable_subject(oai) if oai else None


def _stable_subject(oai_identifier: str) -> str:
    from uuid import NAMESPACE_URL, uuid5

    is_uri = ":" in oai_identifier and is_iri(oai_identifier)
    return oai_identifier if is_uri else uuid5(NAMESPACE_URL, oai_identifier).urn


def _value(text: str) -> Value:
    """DataCite and others use the Kernel's codes for missing values."""
    coded = text[0] in "(:" and _CODED.fullmatch(text)
    return atom(coded[2], (coded[1],)) if coded else atom(text)


@lru_cache(maxsize=4096)
def _temper(text: str) -> str:
    return to_temper(text) or ("(:unav)" if text and is_placeholder(text) else text)

"""Simple and qualified Dublin Core, and DSpace's three spellings of it."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from xml.etree.ElementTree import Element

from kernel_rdf.dates import read_date
from kernel_rdf.errors import limits
from kernel_rdf.identifiers.recognition import recognize
from kernel_rdf.mapping.xml_records.draft import Draft, Leftovers
from kernel_rdf.mapping.xml_records.roles import Role, role_of
from kernel_rdf.mapping.xml_records.spelling import labelled, marked
from kernel_rdf.mapping.xml_records.trees import local_name, text_of
from kernel_rdf.model.size import Size

# Each place in the ERC, and the elements or qualifiers that go there.
_PLACES = {
    "creator": "creator author",
    "contributor": "contributor",
    "title": "title",
    "alternative": "alternative",
    "date": "date",
    "issued": "issued publicationdate publication_date coverdate",
    "created": "created",
    "copyright": "datecopyrighted copyright",
    "deposited": "available accessioned modified updated datesubmitted",
    "identifier": "identifier isshownat doi",
    "about-what": "subject",
    "about-when": "temporal",
    "about-where": "spatial",
    "about-how": "description abstract tableofcontents",
    "in": "ispartof ispartofseries journal publicationname",
    "publisher": "publisher",
    "type": "type",
    "format": "format extent medium",
    "source": "source",
    "language": "language",
    "coverage": "coverage",
    "rights": "rights license accessrights",
    "note": "bibliographiccitation citation",
    "relation": "relation haspart hasversion isversionof hasformat isformatof references isreferencedby replaces "
    "isreplacedby requires isrequiredby conformsto",
}
_PLACE_OF = {name: place for place, names in _PLACES.items() for name in names.split()}
_REFINING = ("citation", "spatial", "temporal", "ispartof", "ispartofseries", "journal")
_NAMED = ("creator", "contributor", "publisher", "about-what", "about-where", "about-when")
_NAME_PARTS = ("name", "prefLabel", "label", "providedLabel", "value")
# Where an address will do for a text.
_ADDRESSED = ("identifier", "rights", "relation", "source", "type")
_WITH_LANGUAGE = ("about-what", "about-how")
_DATES = ("date", "issued", "created", "copyright", "unqualified", "deposited")
# CONTENTdm puts a field's values in one element, with semicolons between them.
_LISTED = ("about-what", "about-where", "about-when", "type", "language")
_SEMICOLON = re.compile(";")
_NAME_SEPARATOR = re.compile(r";(?![^(]{0,200}\))")
_TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\dT\d\d:")
_BARE_ISSN = re.compile(r"\d{4}-\d{3}[\dXx]")
_OTHER_ISSN = re.compile(r"(?i)urn:[ep]issn:|info:eu-repo/semantics/altIdentifier/[ep]?issn/")
_IS_SERIAL = re.compile(r"(?i)(?:journal|periodical|serial|newspaper|magazine)s?")
_IS_PART = re.compile(r"(?i)article|chapter|book ?(?:part|section|item)|conference ?(?:object|paper)")


def drafts_of(tree: Element, leftovers: Leftovers) -> list[Draft]:
    if tree.get("schema", "dc") not in ("dc", "dcterms"):
        leftovers.passed_over[f"DSpace's schema {tree.get('schema')}"] += 1
        return []
    record = _Record(leftovers)
    if local_name(tree.tag) in ("dublin_core", "dim", "metadata") and tree[0].tag in ("dcvalue", "field", "element"):
        for schema, name, qualifier, text in _dspace_fields(tree):
            record.take_qualified(schema, name, "" if qualifier == "none" else qualifier, text)
    else:
        for element in tree:
            record.take_element(element)
    draft = record.finished()
    if tree.get("schema") == "dcterms" and not draft.titles:
        # In DSpace's archives, such a file only adds to the dublin_core.xml beside it.
        leftovers.passed_over["DSpace's schema dcterms"] += 1
        return []
    return [draft]


@lru_cache(maxsize=1024)
def _place_of(tag: str) -> str | None:
    return _PLACE_OF.get(local_name(tag).lower())


def _name_in(element: Element) -> str:
    """The name of an agent, concept or place that is given in parts, as RIOXX and EDM do."""
    parts = (it for it in element.iter() if it is not element and local_name(it.tag) in _NAME_PARTS)
    return next(filter(None, map(text_of, parts)), "")


def _addresses_of(agent: Element) -> list[str]:
    stated = [agent.get("id", ""), agent.get("uri", ""), *(text_of(it) for it in agent if local_name(it.tag) == "id")]
    return [it.strip() for it in stated if it.startswith(("http://", "https://"))]


def _dspace_fields(tree: Element) -> Iterator[tuple[str, str, str, str]]:
    """Schema, element, qualifier and text. DSpace's languages are those of its forms, and so are left out."""
    for field in tree:
        if field.tag != "element":
            yield field.get("mdschema", "dc"), field.get("element", ""), field.get("qualifier", ""), text_of(field)
            continue
        # xoai nests the schema, the element, perhaps a qualifier, and the language.
        for element in field.iterfind("element"):
            for holder in (element, *element.iterfind("element")):
                qualifier = "" if holder is element else holder.get("name", "")
                for value in holder.iterfind("element/field[@name='value']"):
                    yield field.get("name", ""), element.get("name", ""), qualifier, text_of(value)


class _Record:
    def __init__(self, leftovers: Leftovers) -> None:
        self._draft = Draft()
        self._unplaced = leftovers.unplaced
        self._held: dict[str, list[str]] = {}
        self._size = Size()

    def _divided(self, text: str, separator: re.Pattern[str] = _SEMICOLON) -> list[str]:
        parts = separator.split(text, limits.RECORD_VALUES)
        self._size.add(len(parts), 0)
        return parts

    def take_element(self, element: Element) -> None:
        place, tag = _place_of(element.tag), element.tag
        if not (len(element) or element.attrib):
            if text := text_of(element):
                self.take(place, tag, text)
            return
        address = element.get("rdf:resource", "").strip()
        named = _name_in(element) if place in _NAMED else ""
        text = named or text_of(element)
        if text and place in ("creator", "contributor"):
            stated = element.get("role") or element.get("opf:role")
            role: Role = role_of([stated]) if stated else "creator" if place == "creator" else "contributor"
            if addresses := _addresses_of(element):
                self._draft.add_agent(role, text, addresses)
            else:
                self._add_agents(role, text)
        elif text:
            is_change = place == "date" and element.get("opf:event") == "modification"
            self.take("deposited" if is_change else place, tag, text, element.get("xml:lang"))
        elif address:
            self.take(place if place in _ADDRESSED else None, tag, address)

    def take(self, place: str | None, name: str, text: str, language: str | None = None) -> None:
        if place is None:
            self._unplaced[name] += 1
        elif place == "creator" or place == "contributor":
            self._add_agents("creator" if place == "creator" else "contributor", text)
        elif place == "title" or place == "alternative":
            self._held.setdefault(place, []).append(marked(text, language))
        elif place in _DATES:
            self._held.setdefault(place, []).extend(filter(None, map(str.strip, self._divided(text))))
        elif place == "identifier" or place == "in":
            self._held.setdefault(place, []).append(text.rstrip("; "))
        elif place in _LISTED and ";" in text:
            for part in self._divided(text):
                self._draft.add(place, part.strip(), language if place in _WITH_LANGUAGE else None)
        else:
            self._draft.add(place, text.rstrip(";"), language if place in _WITH_LANGUAGE else None)

    def take_qualified(self, schema: str, name: str, qualifier: str, text: str) -> None:
        if not text:
            return
        label, key = ".".join(filter(None, [schema, name, qualifier])), qualifier.lower()
        place = _place_of(name) if schema in ("dc", "dcterms") and key != "provenance" else None
        if place == "contributor" and key:
            self._add_agents(role_of([key]), text)
        elif place == "date":
            refined = _PLACE_OF.get(key) if key else "unqualified"
            self.take(refined if refined in _DATES else None, label, text)
        elif place == "title" and key:
            self.take("alternative", label, text)
        elif place == "identifier" and key != "citation":
            self.take(place, label, labelled(text, "issn" if key.endswith("issn") else key))
        elif place in ("identifier", "coverage", "relation"):
            self.take(_PLACE_OF.get(key) if key in _REFINING else place, label, text)
        else:
            self.take(place, label, text)

    def _add_agents(self, role: Role, text: str) -> None:
        if ";" not in text:
            self._draft.add_agent(role, text)
            return
        agents: list[list[str]] = []
        for part in filter(None, map(str.strip, self._divided(text, _NAME_SEPARATOR))):
            # In the form that DINI recommends, an identifier follows its name.
            if agents and part.startswith(("http://", "https://")):
                agents[-1].append(part)
            else:
                agents.append([part])
        for name, *identifiers in agents:
            self._draft.add_agent(role, name, identifiers)

    def finished(self) -> Draft:
        draft, held = self._draft, self._held
        draft.titles = held.get("title", []) + held.get("alternative", [])
        draft.date = self._date_of_issue()
        if others := {text for place in _DATES for text in held.get(place, ())} - {draft.date}:
            self._unplaced["other dates"] += len(others)
        names, numbers = [], []
        for text in held.get("identifier", ()):
            if number := self._number_of_host(text):
                numbers.append(number)
            else:
                draft.add_identifier(text.removeprefix("urn:") if text.startswith("urn:doi:") else text)
        for text in held.get("in", ()):
            if number := _issn(text):
                numbers.append(number)
            else:
                names.append(text)
        if names or numbers:
            draft.add_host(names[0] if names else "", numbers)
        for name in names[1:]:
            draft.add_host(name)
        return draft

    def _number_of_host(self, text: str) -> str | None:
        """An article often gives its journal's ISSN as if it were its own, and a chapter its book's ISBN."""
        if text.startswith(("http", "doi:")):
            return None
        types = self._draft.texts("type")
        if issn := _issn(text):
            return None if types and all(map(_IS_SERIAL.fullmatch, types)) else issn
        is_isbn = any(map(_IS_PART.search, types)) and (recognize(text).urn or "").startswith("urn:ISBN:")
        return text if is_isbn else None

    def _date_of_issue(self) -> str:
        """Simple Dublin Core lists dates of deposit under the same name. They are later, or have a time of day."""
        held = self._held
        deposited = held.get("deposited", ())
        dates = [it for it in held.get("date", ()) if it not in deposited and not it.startswith("info:")]
        if days := [it for it in dates if not _TIMESTAMP.match(it)]:
            return days[0] if len(days) == 1 else min(days, key=_first_year)
        for place in ("issued", "created", "copyright", "unqualified"):
            if held.get(place):
                return held[place][0]
        # DSpace gives the moment of deposit twice, and a third time if that is also the date of issue.
        return min((it for it, count in Counter(dates).items() if count != 2), default="")


def _first_year(text: str) -> int:
    year = read_date(text).earliest
    return 10_000 if year is None else year


def _issn(text: str) -> str | None:
    text = _OTHER_ISSN.sub("ISSN ", text, count=1)
    if _BARE_ISSN.fullmatch(text):
        return f"ISSN {text}" if recognize(f"ISSN {text}").urn else None
    if "issn" not in text.lower():
        return None
    reading = recognize(text)
    return text if (reading.urn or "").startswith("urn:ISSN:") or (reading.fault or "-")[0] == "bad-issn" else None

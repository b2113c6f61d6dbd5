"""MARC 21 bibliographic records, from XML or from the binary form."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple
from unicodedata import normalize
from xml.etree.ElementTree import Element

from kernel_rdf.dates import read_date
from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.mapping.xml_records.draft import Draft, Leftovers
from kernel_rdf.mapping.xml_records.punctuation import bare_date, without_closing_marks
from kernel_rdf.mapping.xml_records.roles import role_of
from kernel_rdf.mapping.xml_records.spelling import agent_address, labelled
from kernel_rdf.mapping.xml_records.trees import text_of

_NOT_BIBLIOGRAPHIC = {"z": "authority", "w": "classification", "q": "community"} | dict.fromkeys("uvxy", "holdings")
# The leader's type of record, as a DCMI type.
_TYPES = {
    **dict.fromkeys("acdt", "Text"),
    **dict.fromkeys("efk", "StillImage"),
    **dict.fromkeys("ij", "Sound"),
    **dict.fromkeys("op", "Collection"),
    "g": "MovingImage",
    "r": "PhysicalObject",
}
_SUBJECTS = {
    "600": "about-who", "610": "about-who", "611": "about-who", "630": "about-what", "648": "about-when",
    "650": "about-what", "651": "about-where", "653": "about-what",
}  # fmt: skip
# Fields whose subfields are only joined: the label, and the subfields' codes.
_PROSE = {"520": ("about-how", "ab"), "500": ("note", "a"), "502": ("note", "abcd"), "506": ("rights", "a")}
_PHRASES = {"250": ("note", "ab"), "300": ("format", "abce"), "655": ("type", "a")}
_IDENTIFIER_ORDER = ("024", "010", "020", "022", "856", "035")
_OCLC = re.compile(r"\(OCoLC\)[a-z]*0*([0-9]+)")
_LCCN = re.compile(r"[a-z]{0,3} ?(?:[0-9]{8}|[0-9]{10}|[0-9]{2,4}-[0-9]{1,6})\b")
_ISBN = re.compile(r"[0-9][0-9Xx-]{8,16}")
_CITED_YEAR = re.compile(r"\b((?:1[5-9]|20)[0-9]{2})\)")
_LINK = re.compile(r"([0-9]{3})-([0-9]{2,})")


class Field(NamedTuple):
    """A control field has one subfield, whose code is empty."""

    tag: str
    indicators: str
    subfields: list[tuple[str, str]]

    def all(self, codes: str) -> list[str]:
        # Catalogues keep accents apart from their letters, and mark words that are not sorted by.
        return [
            text if text.isascii() else normalize("NFC", re.sub("[\x88\x89\x98\x9c]", "", text))
            for code, text in self.subfields
            if text and code and code in codes
        ]

    def phrase(self, codes: str) -> str:
        return without_closing_marks(" ".join(self.all(codes)))


def drafts_of(tree: Element, leftovers: Leftovers) -> list[Draft]:
    # MarcXchange carries every kind of MARC, and names the kind.
    if not re.search(r"(?i)marc ?21|usmarc|marcxml|normarc", kind := tree.get("format", "MARC21")):
        raise RecordError(f"this is {excerpt(kind)}, whose fields mean other things than MARC 21's", "bad-marc")
    fields = []
    for element in tree:
        if element.tag == "controlfield":
            fields.append(Field(element.get("tag", ""), "  ", [("", (element.text or "").replace("\n", " "))]))
        elif element.tag == "datafield":
            indicators = (element.get("ind1") or " ")[0] + (element.get("ind2") or " ")[0]
            fields.append(
                Field(element.get("tag", ""), indicators, [(it.get("code", ""), text_of(it)) for it in element])
            )
    return drafts_of_fields(tree.findtext("leader", ""), fields, leftovers)


def drafts_of_fields(leader: str, fields: list[Field], leftovers: Leftovers) -> list[Draft]:
    """One draft, or none if the record describes no object."""
    tags = {field.tag for field in fields}
    if "245" not in tags:
        if other := _NOT_BIBLIOGRAPHIC.get(leader[6:7]):
            leftovers.passed_over[f"MARC {other} record"] += 1
            return []
        if "200" in tags:
            raise RecordError("this seems to be UNIMARC, whose fields mean other things than MARC 21's", "bad-marc")
    if leader[5:6] == "d" and len(leader) == 24:
        leftovers.passed_over["MARC record marked as deleted"] += 1
        return []
    record = _Record(leader, fields)
    for field in fields:
        if field.tag != "880" and not ((rule := _RULES.get(field.tag)) and rule(record, field) is not False):
            leftovers.unplaced[field.tag] += 1
    leftovers.unplaced.update(field.tag for field in record.in_other_script.values())
    return [record.finished()]


class _Record:
    """There is a rule for each kind of field. One that returns False found no place for it."""

    def __init__(self, leader: str, fields: list[Field]) -> None:
        self._draft = Draft()
        self._draft.add("type", _TYPES.get(leader[6:7], ""))
        self._is_part = leader[7:8] in ("a", "b") and any(field.tag == "773" for field in fields)
        self._fixed = ""
        self._dates: list[tuple[int, str]] = []
        self._identifiers: list[tuple[str, str]] = []
        self._other_titles: list[str] = []
        self._host_numbers: list[str] = []
        self._hosts: list[Field] = []
        self.in_other_script = {_link_of(field): field for field in fields if field.tag == "880"}

    def _with_other_script(self, field: Field) -> list[Field]:
        link = self.in_other_script and _link_of(field)
        other = link and self.in_other_script.pop((field.tag, link[1]), None)
        return [field, other] if other else [field]

    def control(self, field: Field) -> None:
        text = field.subfields[0][1] if field.subfields else ""
        if field.tag == "008":
            self._fixed = text
        elif field.tag == "001":
            self._draft.add("meta-what", " ".join(text.split()))
        elif re.match("[12][0-9]{7}", text):
            self._draft.add("meta-when", text[:8])

    def name(self, field: Field) -> bool:
        # With a title it names another work, and with $5 it concerns one library's copy.
        if field.tag[0] == "7" and field.all("t5"):
            return False
        is_meeting = field.tag.endswith("11")
        name, *others = (it.phrase("acdenq" if is_meeting else "abcdnq") for it in self._with_other_script(field))
        role = role_of(field.all("4j" if is_meeting else "4e"))
        if field.tag[0] == "1" and role != "associate":
            role = "creator"
        self._draft.add_agent(role, name, [*others, *map(_agent_address, field.all("01"))])
        return True

    def title(self, field: Field) -> None:
        titles = [_title_of(it) for it in self._with_other_script(field)]
        (self._draft.titles if field.tag == "245" else self._other_titles).extend(titles)

    def imprint(self, field: Field) -> None:
        # The second indicator of 264 says whether this is publication, production, or something later.
        rank = 1 if field.tag == "260" else {"1": 0, " ": 1, "0": 2, "4": 3}.get(field.indicators[1], 4)
        self._dates += [(rank, text) for text in field.all("c")]
        if rank < 2:
            names = map(without_closing_marks, field.all("b"))
            self._draft.add_all(
                "publisher", (it for it in names if not re.search(r"(?i)\bs\. ?n\b|not identified", it))
            )

    def identifier(self, field: Field) -> bool:
        text = next(iter(field.all("u" if field.tag == "856" else "a")), "")
        if field.tag == "856" and (field.indicators[1] == "2" or _is_about_part(field)):
            self._draft.add("relation", text)
            return bool(text)
        if field.tag == "024":
            text = text and labelled(without_closing_marks(text), "".join(field.all("2")))
        elif field.tag == "010":
            text = labelled(found[0], "lccn") if (found := _LCCN.match(text)) else ""
        elif field.tag == "035":
            text = labelled(found[1], "oclc") if (found := _OCLC.fullmatch(text)) else ""
        elif field.tag != "856":
            text = labelled(found[0], "isbn" if field.tag == "020" else "issn") if (found := _ISBN.match(text)) else ""
            is_of_host = self._is_part or (field.tag == "022" and self._fixed[6:7] in ("s", "t", "e"))
            if text and is_of_host:
                self._host_numbers.append(text)
                return True
        self._identifiers.append((field.tag, text))
        return bool(text)

    def subject(self, field: Field) -> None:
        if field.tag == "653":
            self._draft.add_all("about-what", map(without_closing_marks, field.all("a")))
        else:
            parts = [field.phrase("abcdnpqt"), *map(without_closing_marks, field.all("vxyz"))]
            self._draft.add(_SUBJECTS[field.tag], "--".join(filter(None, parts)))

    def prose(self, field: Field) -> None:
        label, codes = _PROSE[field.tag]
        self._draft.add(label, " ".join(field.all(codes)))

    def phrase(self, field: Field) -> None:
        label, codes = _PHRASES[field.tag]
        self._draft.add(label, field.phrase(codes))

    def rights(self, field: Field) -> None:
        self._draft.add_all("rights", field.all("au"))

    def languages(self, field: Field) -> None:
        for codes in field.all("a"):
            self._draft.add_all("language", re.findall("[a-z]{3}", codes) if len(codes) % 3 == 0 else [codes])

    def host(self, field: Field) -> None:
        self._hosts.append(field)

    def finished(self) -> Draft:
        draft = self._draft
        draft.titles += self._other_titles
        draft.date = self._date()
        if re.fullmatch("(?!und|zxx)[a-z]{3}", self._fixed[35:38]):
            draft.add("language", self._fixed[35:38])
        for _, text in sorted(self._identifiers, key=lambda it: _IDENTIFIER_ORDER.index(it[0])):
            draft.add_identifier(text)
        for field in self._hosts:
            numbers = [labelled(without_closing_marks(it), "issn") for it in field.all("x")]
            if field.tag == "773":
                draft.add_host(field.phrase("t") or field.phrase("a"), numbers + self._host_numbers, field.phrase("g"))
                self._host_numbers = []
            else:
                draft.add_host(field.phrase("anp"), numbers, field.phrase("v"))
        draft.add_host("", self._host_numbers)
        return draft

    def _date(self) -> str:
        """The imprint's date if it can be read, or else the coded one, or else the imprint's as it stands."""
        stated = bare_date(min(self._dates, key=lambda it: it[0])[1]) if self._dates else ""
        kind, first, last = self._fixed[6:7], self._fixed[7:11], self._fixed[11:15]
        coded = first if re.fullmatch("(?!0000|9999)[0-9]{4}", first) and kind != "b" else ""
        year = read_date(stated).earliest if stated else None
        # A year of another calendar, such as 5745 or 1385, looks like one of ours.
        if year is not None and not (coded and abs(year - int(coded)) > 500):
            return stated
        if coded and kind in "cdikmq" and last.isdigit() and last > first:
            return f"{first}-{last * (last != '9999')}"
        # An article's year may stand only in the citation of its host.
        cited = (year for host in self._hosts for year in _CITED_YEAR.findall(host.phrase("g")))
        return coded or stated or next(cited, "")


def _link_of(field: Field) -> tuple[str, str] | None:
    found = _LINK.match("".join(field.all("6")))
    return (found[1], found[2]) if found else None


def _title_of(field: Field) -> str:
    """The medium in $h is left out, but not the mark that follows it. Some libraries omit the marks."""
    title = ""
    for code, text in field.subfields:
        if code == "h":
            title += text.partition("]")[2]
        elif code and code in "abknp" and text:
            is_marked = not title or title.rstrip()[-1:] in ":;=.,/" or text[0] in ":;="
            title += (" " if is_marked else " : " if code == "b" else ". ") + text
    return Field("", "", [("a", " ".join(title.split()))]).phrase("a")


def _is_about_part(field: Field) -> bool:
    words = " ".join(field.all("3yz"))
    return bool(re.search(r"(?i)contents|cover|description|biograph|sample|thumbnail|inhalts|review", words))


def _agent_address(text: str) -> str:
    source, _, number = text[1:].partition(")") if text.startswith("(") else ("", "", text)
    return agent_address(number.strip(" ."), "gnd" if source == "DE-588" else source)


_TAGS_OF_RULE: dict[Callable[[_Record, Field], bool | None], Iterable[str]] = {
    _Record.control: ("001", "005", "008"),
    _Record.name: ("100", "110", "111", "700", "710", "711", "720"),
    _Record.title: ("245", "246"),
    _Record.imprint: ("260", "264"),
    _Record.host: ("440", "490", "773"),
    _Record.languages: ("041",),
    _Record.rights: ("540",),
    _Record.identifier: _IDENTIFIER_ORDER,
    _Record.subject: _SUBJECTS,
    _Record.prose: _PROSE,
    _Record.phrase: _PHRASES,
}
_RULES = {tag: rule for rule, tags in _TAGS_OF_RULE.items() for tag in tags}

"""Which row holds the headings, and which label each heading becomes."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.errors import limits
from kernel_rdf.model import label
from kernel_rdf.model.label_map import LabelMap, rules_by_key, term_of
from kernel_rdf.model.outline import BATCH_HEADER
from kernel_rdf.model.terms import TERMS, Term
from kernel_rdf.syntax.detection import is_ezid_label

ROWS_LOOKED_AT = 30
# The column in which our own tables say what their cells cannot.
NOTE = "kernel_rdf"
EZID_IDENTIFIER = "_id"

_ELEMENTS = frozenset(term.label for term in TERMS if term.story == "dublin-core")
_LISTS = ("creator", "contributor", "subject", "identifier")
_WORDS = {
    "creator": "author, authors, creators, author name, creator name, bibo:authorlist, mappedcreator",
    "title": "item title, document title, article title, main title, mappedtitle",
    "date": "year, publication year, publication date, year published, date published, year of publication, "
    "date of publication, date issued, issued, date original, original date, mappeddate",
    "identifier": "doi, ark, handle, isbn, urn, identifiers, bibo:doi, bibo:handle",
    "where": "url, uri, permalink, reference url, item url, item uri",
    "subject": "subjects, keyword, keywords, tags, manual tags, automatic tags, subject headings",
    "description": "abstract, abstract note, summary",
    "contributor": "contributors, contributor name, editor, editors, translator, illustrator",
    "publisher": "publishers, mappedpublisher",
    "type": "item type, resource type, mappedtype",
    "language": "languages",
}
_ELEMENT_OF_WORD = {word: element for element, words in _WORDS.items() for word in words.split(", ")}
# These date the object only in a table with no other date, and no sign that they date the row.
_CREATION = ("date created", "creation date", "created")
_BOOKKEEPING = ("date modified", "modified", "updated", "date updated", "last modified", "contentdm number")
# What `element.qualifier` or a DCMI term becomes, where that is not the element with the qualifier.
_REFINEMENTS = {
    "contributor.author": "creator/author",
    "identifier.uri": "where/uri",
    "identifier.url": "where/url",
    "issued": "date/issued",
    "date.issued": "date/issued",
    "abstract": "description/abstract",
    "date.created": "dcterms.created",
    "title.alternative": "dcterms.alternative",
    "identifier.citation": "dcterms.bibliographicCitation",
    "description.provenance": "dcterms.provenance",
}
# The first of these that a row has is its date, if it has no other.
_LESSER_DATES = {
    "dcterms.created": "date/created",
    "date.copyright": "date/copyright",
    "dcterms.datecopyrighted": "date/copyright",
}
_NOT_THE_OBJECTS = re.compile(r"(?:date|title)\..*|identifier\.(?:[ep]?issn|orcid).*|description\.sponsorship")
_QUALIFIED = re.compile(r"(?:dc|dct|dcterms|dublin core) ?[.:] ?([a-z]+)(?:\.([\w.-]+))?", re.I)
# Omeka S gives each data type of a property a column of its own.
_DATA_TYPE = re.compile(r"\A(\w+:\w+):[\w:-]+\Z")
_LANGUAGE = re.compile(r"(?<=\w)(?:\[[\w*-]{0,12}\]| ?@[a-z]{2,3}(?:-\w+)?| ?\^\^[\w:]+)+\Z")
_DSPACE = re.compile(r"dc\.\w+\.\w+|dc(?:terms)?\.[\w.]+\[")
_REMARK = re.compile(r"(?:[ .]?\d+| ?\([^()]*\))\Z")
_DATE_PATTERN = re.compile(r" ?\([ymd/. -]+\)\Z")


class Column(NamedTuple):
    """What becomes of the cells under one heading. A column of ours that holds no element has no label."""

    label: str
    separator: str = ""  # the system's own, or the map's
    is_list: bool = False  # a cell without that separator is divided at semicolons
    has_authorities: bool = False  # DSpace's value::authority::confidence
    as_date: str = ""  # its label in a row that has no better date


def is_list(term: Term) -> bool:
    """Whether a cell under this term holds names, subjects or identifiers."""
    return term.dublin_core in _LISTS or (term.kind in ("name", "identifier") and term.label != "publisher")


def _words(heading: str) -> str:
    return " ".join(heading.lower().replace("_", " ").replace("-", " ").split()).strip(" :*")


@lru_cache(maxsize=1024)
def label_for(heading: str) -> str:
    """The label that a heading has in any table.

    >>> [label_for(it) for it in ("Author", "dc.contributor.advisor[en]", "Dublin Core:Title", "dc.date.available")]
    ['creator/Author', 'contributor/advisor', 'title', 'date.available']
    """
    heading = label.tidy(heading[: limits.LABEL_LENGTH])
    if "." in heading or ":" in heading:
        heading = _DATA_TYPE.sub(r"\1", _LANGUAGE.sub("", heading)).replace(" : ", ":")
    if found := _QUALIFIED.fullmatch(heading):
        element, path = found[1].lower(), ".".join(filter(None, found.groups())).lower()
        if path in _REFINEMENTS or path in _ELEMENTS:
            return _REFINEMENTS.get(path, path)
        if element in _ELEMENTS and not _NOT_THE_OBJECTS.fullmatch(path):
            return f"{element}/{found[2]}"
        # A label that starts with "dc." would make the record's ANVL look like EZID's.
        return f"{found[1]}.{found[2]}" if found[2] else f"dcterms.{found[1]}"
    name, words = label.from_heading(heading), _DATE_PATTERN.sub("", _words(heading))
    if re.match("date ?/.*(?:added|modified|updated|entered|digiti[sz]ed)", words):
        return name.replace("/", "-")
    if not name or label.resolve(name).term.iri:
        return name
    for key in (words, _REMARK.sub("", words)):
        meant = key if key in _ELEMENTS else _ELEMENT_OF_WORD.get(key)
        if meant and (key == words or meant in _LISTS[:3] or (words[-1].isdigit() and meant == "identifier")):
            return f"{meant}/{name}"
    return name


@lru_cache(maxsize=1024)
def is_label_of(heading: str, name: str) -> bool:
    """Whether an element's label is one that this heading becomes."""
    usual = label_for(heading)
    made = (usual, f"date/{heading}" if _words(heading) in _CREATION else _LESSER_DATES.get(usual.lower(), ""))
    return bool(name) and label.normalize(name) in map(label.normalize, made)


def known_among(cells: Sequence[str]) -> int:
    """How many of these cells are headings with a meaning."""
    names = {label_for(cell) for cell in cells if len(cell) < 80} - {""}
    ours = (NOTE, EZID_IDENTIFIER)
    return sum(bool(label.resolve(name).term.iri) or name in ours or is_ezid_label(name) for name in names)


def heading_row(rows: Sequence[Sequence[str]]) -> int:
    """Which of a table's first filled rows has the headings. A title above them is narrower, or has fewer we know."""
    widths = [sum(1 for cell in row if cell.strip()) for row in rows]
    known = [known_among(row) for row in rows]
    candidates = [at for at, width in enumerate(widths) if known[at] > 1 or width >= max(widths[: at + 1])]
    best = max(candidates, key=known.__getitem__, default=0)
    wide = next((at for at, width in enumerate(widths) if width > 1 and (width > 2 or max(widths) < 5)), 0)
    # One known word further down is likelier a value, such as "Note".
    return best if rows and known[best] > (best > wide + (max(widths) == 1)) else wide


def column_name(index: int) -> str:
    """A column's letters, as a spreadsheet shows them."""
    return (column_name(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def columns_for(headings: Sequence[str], label_map: LabelMap | None = None, is_ours: bool = False) -> list[Column]:
    """The meaning of each heading, in the light of the others. In our own tables a heading is simply a label."""
    words = set(map(_words, headings))
    is_dspace = not is_ours and (any(map(_DSPACE.match, headings)) or {"id", "collection", "dc.title"} <= words)
    is_ezid = any(it == EZID_IDENTIFIER or (it[:1] == "_" and is_ezid_label(it)) for it in headings)
    names = [label.from_heading(it) if is_ours or (is_ezid and is_ezid_label(it)) else label_for(it) for it in headings]
    has_date = any(map(_is_date, names))
    creation = set() if is_ours or has_date or is_ezid else set(_dates_of_creation(headings))
    rules = rules_by_key(label_map) if label_map else {}
    columns = []
    for index, (heading, name) in enumerate(zip(headings, names, strict=True)):
        if rules and (rule := rules.get(label.map_key(heading))):
            holds_list = is_list(term_of(rule)) and not rule.separator
            columns.append(Column(label.from_heading(heading), rule.separator, holds_list))
            continue
        if heading in (NOTE, EZID_IDENTIFIER):
            columns.append(Column("" if heading == NOTE else BATCH_HEADER))
            continue
        if index in creation:
            name = f"date/{name}"
        if name == "identifier/ISBN" and "publication title" in words and not is_ours:
            # Zotero gives a chapter the ISBN of its book.
            name = heading
        name = name or f"column {column_name(index)}"
        term, start = label.resolve(name).term, heading.lower()
        separator = "^^" if start.startswith(("dublin core:", "item type metadata:")) else ""
        separator = "||" if is_dspace or start.startswith(("dc.", "dcterms.")) else separator
        separator = "|" if "o:id" in words else separator
        is_whole = term.kind == "title" or is_ours or is_ezid
        may_date = "" if is_ours or is_ezid else _LESSER_DATES.get(name.lower(), "")
        separator = "" if is_whole else separator
        columns.append(Column(name, separator, is_list(term) and not is_dspace, is_dspace, may_date))
    return columns


def _is_date(name: str) -> bool:
    return bool(name) and label.resolve(name).term.dublin_core == "date"


def _dates_of_creation(headings: Sequence[str]) -> list[int]:
    """The columns that say when the object was made, and not when its row was."""
    words = list(map(_words, headings))
    found = [at for at, it in enumerate(words) if it in _CREATION]
    if "contentdm number" in words:
        # CONTENTdm puts its own two dates after the collection's fields, which may have the same name.
        is_whole = any(words[at : at + 2] == ["date created", "date modified"] for at in found)
        return found[:-1] if is_whole else [at for at in found if words[at] != "date created"]
    return found if set(words).isdisjoint(_BOOKKEEPING) else []


def with_one_date(filled: list[tuple[int, Column]]) -> list[tuple[int, Column]]:
    """The filled columns of one row. Rows differ in which of the qualified dates they have."""
    labels = [it.label for _, it in filled]
    if "date/issued" in labels:
        # Beside a date of issue, DSpace's bare dc.date is usually that of the deposit.
        return [
            (at, it._replace(label="date.other") if it.has_authorities and it.label == "date" else it)
            for at, it in filled
        ]
    offered = {it.as_date for _, it in filled}
    best = None if any(map(_is_date, labels)) else next((it for it in _LESSER_DATES.values() if it in offered), None)
    return [(at, it._replace(label=best) if best and it.as_date == best else it) for at, it in filled]

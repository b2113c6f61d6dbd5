"""The kinds of XML record: how each is recognised, and which module holds its crosswalk."""

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from types import ModuleType
from xml.etree.ElementTree import Element

from kernel_rdf.mapping.xml_records.draft import Draft, Leftovers
from kernel_rdf.mapping.xml_records.trees import UnreadableXml, local_name, parse, without_prefixes
from kernel_rdf.syntax.items import Item

_MODULES = {"dc": "dublin_core", "dspace": "dublin_core"}
_BY_NAME = {"dc": "dc", "qualifieddc": "dc", "dublin_core": "dspace", "dim": "dspace", "mods": "mods"}
_RECORD_BY_CHILD = {"header": "oai", "leader": "marc", "controlfield": "marc", "datafield": "marc"}
_DATACITE_CHILDREN = ("creators", "titles", "publicationYear")
_CROSSREF_WORKS = (
    "journal", "book", "conference", "dissertation", "report-paper", "standard", "database", "posted_content",
    "peer_review", "pending_publication", "sa_component",
)  # fmt: skip
_CROSSREF_CHILDREN = ("journal_metadata", "journal_article", "book_metadata", "event_metadata", "database_metadata")
_DUBLIN_CORE_TITLES = frozenset({"dc:title", "dcterms:title", "dct:title"})


def kind_of(name: str, child: str, parent: str, attributes: str) -> str | None:
    """The kind of record that an element is, by the names of itself, its first child and its parent.

    `attributes` is any text that has the names and values of its own attributes and of that child's.
    """
    if name == "record":
        if child == "element" and "identifier" in attributes:
            return "ezid"
        # Koha puts the OAI header's elements before the leader.
        return "marc" if child == "identifier" and "MARC21/slim" in attributes else _RECORD_BY_CHILD.get(child)
    if not child:
        return None
    if name == "resource" and (
        "datacite" in attributes or "identifierType" in attributes or child in _DATACITE_CHILDREN
    ):
        return "datacite"
    if name == "metadata" and child == "element" and "xoai" in attributes:
        return "dspace"
    if name in _CROSSREF_WORKS:
        is_crossref = parent in ("crossref", "body") or "crossref.org" in attributes or child in _CROSSREF_CHILDREN
        return "crossref" if is_crossref else None
    return _BY_NAME.get(name)


def descriptions_in(wrapper: Element) -> Iterator[tuple[str, Element]]:
    """The records inside an element, each with its kind."""
    parent = local_name(wrapper.tag)
    for element in filter(len, wrapper):
        name, child = local_name(element.tag), local_name(element[0].tag)
        kind = kind_of(name, child, parent, f"{element.attrib}{element[0].attrib}")
        if name == "resource" and not kind and any(local_name(it.tag) in _DATACITE_CHILDREN for it in element):
            kind = "datacite"
        if kind and kind != "oai":
            yield kind, element
        elif name == "thesis" or any(it.tag in _DUBLIN_CORE_TITLES for it in element):
            yield "dc", element
        else:
            yield from descriptions_in(element)


def drafts_of(kind: str, tree: Element, leftovers: Leftovers) -> list[Draft]:
    """The objects that one record describes. Only Crossref's may be several."""
    drafts: list[Draft] = _module(kind).drafts_of(tree if kind == "dc" else without_prefixes(tree), leftovers)
    return drafts


@cache
def _module(kind: str) -> ModuleType:
    return import_module(f"kernel_rdf.mapping.xml_records.{_MODULES.get(kind, kind)}")


def first_draft(tree: Element, only: str | None = None) -> Draft | None:
    """The first object that a whole document describes."""
    document = Element("document")
    document.append(tree)
    found = ((kind, element) for kind, element in descriptions_in(document) if only in (None, kind))
    return next((draft for kind, element in found for draft in drafts_of(kind, element, Leftovers.none())), None)


def items_of_xml(text: str) -> list[Item]:
    """The ERC of the first record in some XML, such as the `datacite` or `crossref` value of an EZID record."""
    if draft := first_draft(parse(text.strip())):
        return draft.items()
    raise UnreadableXml("it holds no record of a known kind")

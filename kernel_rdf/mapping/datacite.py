"""The citation inside the DataCite XML of an EZID record."""

from typing import NoReturn
from xml.parsers import expat

from kernel_rdf.errors import limits

_PROPERTY_AT = {
    ("creators", "creator", "creatorName"): "creator",
    ("titles", "title"): "title",
    ("publisher",): "publisher",
    ("publicationYear",): "date",
    ("resourceType",): "type",
}


class UnreadableXml(Exception):
    """The value is kept as it is, but nothing can be derived from it."""


def read_citation(xml: str) -> list[tuple[str, str, str]]:
    """Each Dublin Core property, with its text and its `xml:lang`."""
    citation: list[tuple[str, str, str]] = []
    path: list[str] = []
    attributes: list[dict[str, str]] = []
    pieces: list[str] = []

    def start(name: str, given: dict[str, str]) -> None:
        if len(path) >= limits.NESTING:
            raise UnreadableXml(limits.TOO_DEEP)
        if tuple(path[1:]) not in _PROPERTY_AT:
            pieces.clear()
        path.append(name.rpartition(":")[2])
        attributes.append(given)

    def end(_: str) -> None:
        given = attributes.pop()
        if name := _PROPERTY_AT.get(tuple(path[1:])):
            text = given.get("resourceTypeGeneral") or " ".join("".join(pieces).split())
            citation.append(("alternative" if "titleType" in given else name, text, given.get("xml:lang", "")))
        path.pop()

    def refuse_entity(*_: object) -> NoReturn:
        raise UnreadableXml("it declares XML entities, which could be nested")

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = pieces.append
    parser.EntityDeclHandler = refuse_entity
    try:
        parser.Parse(xml.strip(), True)
    except expat.ExpatError as error:
        raise UnreadableXml(str(error)) from None
    if not any(name == "title" for name, _, _ in citation):
        citation = [("title" if name == "alternative" else name, text, tag) for name, text, tag in citation]
    return citation

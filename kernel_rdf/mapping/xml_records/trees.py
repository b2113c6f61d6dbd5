"""One record's XML as a tree.

Namespaces are not resolved. Records that were cut out of a larger file have often lost their declarations, and each
schema has had several namespaces, so elements are known by their names and places.
"""

from functools import lru_cache
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from kernel_rdf.errors import limits

_BLOCKS = frozenset({"p", "br", "title", "sec", "li", "list-item"})


class UnreadableXml(Exception):
    """Nothing can be made of this XML. `line` counts from the start of its text."""

    def __init__(self, message: str, reason: str = "", line: int = 1) -> None:
        super().__init__(message)
        self.reason = reason or message
        self.line = line


class TooDeep(UnreadableXml):
    """The nesting is past the limit."""


def parse(xml: str, depth: int = 0) -> Element:
    """The tree of XML that declares no entities, and stands inside `depth` other elements."""
    builder = TreeBuilder()
    parser = expat.ParserCreate()
    parser.buffer_text = True
    # These are C functions, so that no Python runs for each element.
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = _refuse_entity
    try:
        parser.Parse(xml, True)
    except expat.ExpatError as error:
        raise UnreadableXml(str(error), expat.ErrorString(error.code), error.lineno) from None
    root = builder.close()
    if xml.count("</") + depth >= limits.NESTING:
        level = [root]
        while level := [child for element in level for child in element]:
            if (depth := depth + 1) >= limits.NESTING:
                raise TooDeep(limits.TOO_DEEP)
    return root


def _refuse_entity(*_: object) -> NoReturn:
    raise UnreadableXml("it declares XML entities, which could be nested")


@lru_cache(maxsize=1024)
def local_name(name: str) -> str:
    return name.rpartition(":")[2]


def without_prefixes(tree: Element) -> Element:
    """The same tree, changed so that paths can be found in it."""
    for element in tree.iter():
        if ":" in element.tag:
            element.tag = local_name(element.tag)
    return tree


def text_of(element: Element | None) -> str:
    """An element's text on one line, without markup."""
    if element is None:
        return ""
    return " ".join((_marked_up(element) if len(element) else element.text or "").split())


def _marked_up(element: Element) -> str:
    text = (element.text or "") + "".join(_marked_up(child) + (child.tail or "") for child in element)
    return f" {text} " if local_name(element.tag) in _BLOCKS else text


def text_at(element: Element, path: str) -> str:
    """The first text at a path."""
    return next(filter(None, map(text_of, element.iterfind(path))), "")


def texts_at(element: Element, path: str) -> list[str]:
    return [text for found in element.iterfind(path) if (text := text_of(found))]

"""Walking through XML tag by tag, or leaping over a whole element. Only what is leapt over is parsed, later."""

import re
from collections.abc import Iterator
from functools import lru_cache, partial
from typing import NamedTuple, NoReturn
from xml.parsers import expat

from kernel_rdf.errors import InputError, limits
from kernel_rdf.formats.xml.entities import MOST_GROWTH, REFERENCE, TOO_MUCH_GROWTH, objection_to

_NAME = r"[^\s<>/?!\"'=]++"
_QUOTED = r"\"[^\"]*+\"|'[^']*+'"
_TOKEN = re.compile(
    rf"<(?P<slash>/?)(?P<name>{_NAME})(?P<rest>(?>[^<>\"']++|{_QUOTED})*+)>|(?P<text>[^<]++)"
    r"|<!--.*?-->|<\?.*?\?>|<!\[CDATA\[.*?\]\]>"
    rf"|(?P<doctype><!DOCTYPE(?>[^\[>\"']++|{_QUOTED})*+(?:\[(?>(?><!--.*?-->)|{_QUOTED}|(?!<!--)[^\]\"'])*+\]\s*+)?>)",
    re.S,
)
_FIRST_CHILD = re.compile(rf"(?>\s++|<!--.*?-->|<\?.*?\?>)*+<({_NAME})([^<>]*+)", re.S)
_CDATA_OR_REFERENCE = re.compile(rf"<!\[CDATA\[.*?(?:\]\]>|\Z)|{REFERENCE.pattern}", re.S)
_LOOKAHEAD = 16_384
_ENDLESS_TAG = f"a tag or comment is damaged, or has no end within the limit of {limits.RECORD_BYTES // 2**20} MiB"


class Tag(NamedTuple):
    name: str
    attributes: str  # as they are written
    is_end: bool
    is_empty: bool


class Scanner:
    """`line` is that of the tag last found, until it is passed or its element is taken."""

    def __init__(self, stretches: Iterator[str], source: str | None) -> None:
        self.line = 1
        self.characters = 0
        self.last_text = ""  # what stood just before the tag
        self._stretches = stretches
        self._source = source
        self._text = ""
        self._at = self._tag_end = 0
        self._entities: dict[str, str] = {}
        self._growth = 0
        self._line_end = "\n"

    def refuse(self, message: str, code: str = "xml-syntax", line: int | None = None) -> NoReturn:
        start = "this is not well-formed XML: " * (code == "xml-syntax")
        raise InputError(start + message, code, self._source, line or self.line)

    def next_tag(self) -> Tag | None:
        """Pass the last tag, and find the next."""
        self._advance(self._tag_end)
        self.last_text = ""
        while True:
            while len(self._text) - self._at < _LOOKAHEAD and self._read_more():
                pass
            if not (token := _TOKEN.match(self._text, self._at)):
                if self._at == len(self._text):
                    return None
                if len(self._text) - self._at > limits.RECORD_BYTES:
                    self.refuse(_ENDLESS_TAG)
                if not self._read_more():
                    self.refuse("a tag or comment is damaged, or has no end")
            elif token["name"]:
                if len(token["name"]) > limits.LABEL_LENGTH:
                    self.refuse(f"a tag's name is longer than the limit of {limits.LABEL_LENGTH:,} characters")
                self._tag_end = token.end()
                return Tag(token["name"], token["rest"], bool(token["slash"]), token["rest"].endswith("/"))
            else:
                if token["doctype"]:
                    self._declare(token[0])
                elif token["text"] and not token[0].isspace():
                    self.last_text = token[0]
                self._advance(token.end())

    def first_child(self) -> tuple[str, str]:
        """The name and the attributes of the element that directly follows the tag, if one does."""
        found = _FIRST_CHILD.match(self._text, self._tag_end, self._tag_end + _LOOKAHEAD)
        return (found[1], found[2]) if found else ("", "")

    def take_element(self, tag: Tag) -> str | None:
        """The text of the element that the tag opens, or None if that is too large."""
        line, marks = self.line, _marks_of(tag.name)
        depth, fits, scanned = int(not tag.is_empty), True, self._tag_end - self._at
        while depth:
            mark = marks.search(self._text, self._at + scanned)
            if mark and mark["cut"] is None:
                scanned = mark.end() - self._at
                if mark["slash"] is not None and not mark[0].endswith("/>"):
                    depth += -1 if mark["slash"] else 1
                continue
            # The last tag or comment may be cut in two, so it is looked at again.
            resume = mark.start() if mark else self._text.find("<", max(self._text.rfind(">"), self._at + scanned))
            scanned = (resume if resume >= 0 else len(self._text)) - self._at
            if len(self._text) - self._at > limits.RECORD_BYTES:
                if not scanned:
                    self.refuse(limits.RECORD_TOO_LARGE, "record-too-large", line)
                self._advance(self._at + scanned)
                fits, scanned = False, 0
            if not self._read_more():
                self.refuse("the element that starts here has no end; the file may have been cut short", line=line)
        self._tag_end = self._at + scanned
        text = self._text[self._at : self._tag_end]
        if self._entities:
            text = _CDATA_OR_REFERENCE.sub(partial(self._expand, self._growth), text)
        return text if fits and len(text) <= limits.RECORD_BYTES else None

    def _advance(self, to: int) -> None:
        self.line += self._text.count(self._line_end, self._at, to)
        self._at = self._tag_end = to

    def _read_more(self) -> bool:
        """Double what is held, so that a long element is not copied over and over."""
        parts, wanted = [self._text[self._at :]], min(len(self._text) - self._at, limits.RECORD_BYTES // 4)
        for stretch in self._stretches:
            parts.append(stretch)
            self.characters += len(stretch)
            if (wanted := wanted - len(stretch)) < 0:
                break
        if len(parts) > 1:
            self._text, self._tag_end, self._at = "".join(parts), self._tag_end - self._at, 0
            self._line_end = "\n" if "\n" in self._text else "\r"
        return len(parts) > 1

    def _declare(self, doctype: str) -> None:
        def declare(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
            if objection := objection_to(name, is_parameter, value):
                self.refuse(objection, "xml-entity", self.line + parser.CurrentLineNumber - 1)
            text = (value or "").replace("\n", " ")
            # It may be used inside an attribute's quotes.
            self._entities[name] = text if "<" in text else text.replace('"', "&quot;").replace("'", "&apos;")

        parser = expat.ParserCreate()
        parser.EntityDeclHandler = declare
        try:
            parser.Parse(doctype + "<root/>", True)
        except expat.ExpatError as error:
            self.refuse(expat.ErrorString(error.code), line=self.line + error.lineno - 1)

    def _expand(self, growth_before: int, reference: re.Match[str]) -> str:
        text = self._entities.get(reference[1], reference[0])
        self._growth += len(text)
        if self._growth > limits.RECORD_BYTES + MOST_GROWTH * self.characters:
            self.refuse(TOO_MUCH_GROWTH, "xml-entity")
        # Once the record is surely too large, there is no need to build more of it.
        return text if self._growth - growth_before <= 2 * limits.RECORD_BYTES else ""


@lru_cache(maxsize=64)
def _marks_of(name: str) -> re.Pattern[str]:
    """Tags of this name, and the comments and CDATA in which such a tag would mean nothing."""
    return re.compile(
        rf"<(?:(?P<slash>/?){re.escape(name)}(?:[\s/][^<>]*+)?>|!(?:--.*?-->|\[CDATA\[.*?\]\]>|(?P<cut>--|\[CDATA\[)))",
        re.S,
    )

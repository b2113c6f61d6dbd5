"""Passing XML through expat on its way to the RDF parser.

expat is strict about well-formedness, knows line numbers, and resolves entities, CDATA and line ends as the
standard says. What comes out has none of those left.
"""

from collections.abc import Iterable, Iterator
from xml.parsers import expat

from kernel_rdf.errors import InputError, limits
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.formats.rdf.rdfxml import escape_xml
from kernel_rdf.formats.xml.entities import MOST_GROWTH, TOO_MUCH_GROWTH, objection_to


class XmlFilter:
    """Iterates over plain UTF-8 XML, an element at a time. `line` is where the last piece stood in the input."""

    def __init__(self, pieces: Iterable[str], source: str | None) -> None:
        self.line = 1
        self._pieces = pieces
        self._source = source
        self._depth = self._skipped_lines = 0
        self._allowance = limits.RECORD_BYTES
        self._held: list[str] = []
        self._ready: list[tuple[int, str]] = []
        self._held_line = 1
        self._parser = parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text
        parser.EntityDeclHandler = self._declare
        parser.SkippedEntityHandler = lambda name, _: self._refuse(f"the XML entity &{name}; is not declared")

    def __iter__(self) -> Iterator[bytes]:
        started = False
        for piece in self._pieces:
            if not started:
                # Editors and scripts put blank lines before the declaration, which XML forbids.
                text = piece.lstrip()
                self._skipped_lines += piece.count("\n", 0, len(piece) - len(text))
                piece, started = text, bool(text)
            self._allowance += MOST_GROWTH * len(piece)
            yield from self._parse(piece, False)
        if started:
            yield from self._parse("", True)

    def _parse(self, text: str, is_last: bool) -> Iterator[bytes]:
        try:
            self._parser.Parse(text, is_last)
        except expat.ExpatError as error:
            message = f"this is not well-formed XML: {expat.ErrorString(error.code)}"
            raise InputError(message, "rdf-syntax", self._source, error.lineno + self._skipped_lines) from None
        self._flush()
        for self.line, text in self._ready:  # noqa: B020
            yield text.encode()
        self._ready.clear()

    def _flush(self) -> None:
        self._ready.append((self._held_line, "".join(self._held)))
        self._held.clear()

    def _refuse(self, message: str, code: str = "xml-entity") -> None:
        raise InputError(message, code, self._source, self._parser.CurrentLineNumber + self._skipped_lines)

    def _hold(self, text: str) -> None:
        self._allowance -= len(text)
        if self._allowance < 0:
            self._refuse(TOO_MUCH_GROWTH)
        self._held.append(text)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > limits.NESTING:
            self._refuse(limits.TOO_DEEP, "too-deep")
        if self._depth == 1 and not any(key.startswith("xmlns") for key in attributes):
            self._refuse(f"this seems to be XML with the root {excerpt(name)}, not RDF/XML", "unknown-format")
        self._flush()
        self._held_line = self._parser.CurrentLineNumber + self._skipped_lines
        listed = "".join(f' {key}="{_escape_attribute(value)}"' for key, value in attributes.items())
        self._hold(f"<{name}{listed}>")

    def _end(self, name: str) -> None:
        self._depth -= 1
        self._held.append(f"</{name}>")

    def _text(self, text: str) -> None:
        self._hold(escape_xml(text))

    def _declare(self, name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if objection := objection_to(name, is_parameter, value):
            self._refuse(objection)


def _escape_attribute(value: str) -> str:
    return escape_xml(value).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")

"""The envelope of an OAI-PMH response. The metadata inside it is left to the readers of formats."""

import re
from collections import defaultdict
from typing import NamedTuple, NoReturn
from xml.parsers import expat
from xml.sax.saxutils import quoteattr

from kernel_rdf.errors import InputError, limits
from kernel_rdf.errors.problems import Problem, counted, excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.decoding import choose_encoding, decode

_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Inside CDATA and comments, a reference is only text.
_REFERENCE = re.compile(r"<!\[CDATA\[.*?(?:]]>|\Z)|<!--.*?(?:-->|\Z)|&#(?:x([0-9A-Fa-f]{1,4})|([0-9]{1,5}));", re.S)
_TAG_NAME = re.compile(rb"<[^\s/>]+")
_WEB_PAGE = re.compile(r"<!doctype html|<html", re.I)
_ENDS_EARLY = (
    expat.errors.XML_ERROR_NO_ELEMENTS,
    expat.errors.XML_ERROR_UNCLOSED_TOKEN,
    expat.errors.XML_ERROR_PARTIAL_CHAR,
    expat.errors.XML_ERROR_UNCLOSED_CDATA_SECTION,
)
_RECORD = ["OAI-PMH", "ListRecords", "record"]
_DEEPEST_FIELD = 5


class PassingFault(InputError):
    """The same request may succeed later, after `wait` seconds if the repository has named a time."""

    wait: float | None = None


class Listed(NamedTuple):
    """One record of a list. Its XML declares every namespace that it inherited, and is None if it is deleted."""

    identifier: str
    xml: bytes | None
    line: int


class Response:
    """A response that is well-formed to its end. A lenient parser would take a cut page for the last one."""

    def __init__(self, body: bytes, name: str) -> None:
        self.name = name
        self.problems: list[Problem] = []
        self.records: list[Listed] = []
        self.errors: dict[str, str] = {}
        self.verbs: set[str] = set()
        self.texts: dict[str, list[str]] = defaultdict(list)  # of the elements outside records, by name
        self.list_size: int | None = None
        self._path: list[str] = []
        self._text: list[str] = []
        self._attributes: dict[str, str] = {}
        self._declared: dict[int, dict[str | None, str | None]] = defaultdict(dict)  # by depth
        self._start = self._line = 0
        self._identifier, self._is_deleted = "", False
        reporter = Reporter(self.problems.append)
        whole = "".join(decode(iter([body]), choose_encoding(body, None, name), name, reporter))
        text = self._without_forbidden(whole, reporter).lstrip()
        self._skipped_lines = whole.count("\n", 0, len(whole) - len(whole.lstrip()))
        if (page := _WEB_PAGE.search(text, 0, 1000)) and "OAI-PMH" not in text[: page.start()]:
            self._refuse_other("a web page")
        self._data = text.encode()
        self._parse()

    def text(self, element: str) -> str:
        """What the first element of this name holds."""
        return next(iter(self.texts[element]), "")

    def _without_forbidden(self, text: str, reporter: Reporter) -> str:
        lines: list[int] = []

        def taken_out(found: re.Match[str]) -> str:
            character = found[0]
            if found.re is _REFERENCE:
                number = int(found[1], 16) if found[1] else int(found[2] or ord(" "))
                if not _FORBIDDEN.match(character := chr(number)):
                    return found[0]
            lines.append(lines[0] if lines else found.string.count("\n", 0, found.start()) + 1)
            return " " if character in "\v\f" else ""

        text = _REFERENCE.sub(taken_out, _FORBIDDEN.sub(taken_out, text))
        if lines:
            start = counted(len(lines), "character that XML forbids is", "characters that XML forbids are")
            reporter.fault("control-character", f"{start} taken out", self.name, lines[0])
        return text

    def _parse(self) -> None:
        self._parser = parser = expat.ParserCreate("utf-8", " ")
        parser.buffer_text = True
        parser.StartNamespaceDeclHandler = lambda prefix, uri: self._declared[len(self._path)].update({prefix: uri})
        parser.StartElementHandler = self._open
        parser.EndElementHandler = self._close
        parser.CharacterDataHandler = self._text.append
        parser.StartDoctypeDeclHandler = lambda *_: self._refuse_other("XML with a DOCTYPE")
        try:
            parser.Parse(self._data, True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if cause in _ENDS_EARLY:
                raise PassingFault("the response is cut short", "broken-response", self.name) from None
            if not (self._path or self.verbs):
                self._refuse_other(f"text that starts {excerpt(self._data[:200].decode(errors='replace'))}")
            record = f", in the record {excerpt(self._identifier)}" if self._identifier else ""
            message = f"the response is not well-formed XML{record}: {cause}"
            raise InputError(message, "broken-response", self.name, error.lineno + self._skipped_lines) from None
        finally:
            del self._parser

    def _refuse_other(self, kind: str) -> NoReturn:
        raise PassingFault(f"the answer is {kind}, not an OAI-PMH response", "not-a-repository", self.name)

    def _open(self, name: str, attributes: dict[str, str]) -> None:
        path = self._path
        path.append(name.rpartition(" ")[2])
        self._text.clear()
        self._attributes = attributes
        if len(path) > _DEEPEST_FIELD:
            if len(path) > limits.NESTING:
                raise InputError(limits.TOO_DEEP, "too-deep", self.name, self._parser.CurrentLineNumber)
        elif path[0] != _RECORD[0]:
            self._refuse_other(f"XML with the root {excerpt(path[0])}")
        elif len(path) == 2:
            self.verbs.add(path[1])
        elif path == _RECORD:
            self._start, self._is_deleted = self._parser.CurrentByteIndex, False
            self._line = self._parser.CurrentLineNumber + self._skipped_lines
        elif path == [*_RECORD, "header"]:
            self._is_deleted = attributes.get("status", "").strip().lower() == "deleted"

    def _close(self, _: str) -> None:
        path = self._path
        if len(path) <= _DEEPEST_FIELD:
            text = "".join(self._text).strip()
            if path == _RECORD:
                self.records.append(Listed(self._identifier, None if self._is_deleted else self._xml(), self._line))
                self._identifier = ""
            elif path == [*_RECORD, "header", "identifier"]:
                self._identifier = " ".join(text.split())
            elif path[1:] == ["error"]:
                self.errors[self._attributes.get("code", "")] = text
            elif path[:3] != _RECORD:
                self.texts[path[-1]].append(text)
                if re.fullmatch("[0-9]{1,12}", size := self._attributes.get("completeListSize", "")):
                    self.list_size = int(size)
        path.pop()
        self._declared.pop(len(path), None)

    def _xml(self) -> bytes:
        inherited = {None: None, **self._declared[0], **self._declared[1]}
        declarations = "".join(
            f" xmlns{f':{prefix}' if prefix else ''}={quoteattr(uri or '')}"
            for prefix, uri in inherited.items()
            if prefix not in self._declared[2]
        )
        xml = self._data[self._start : self._data.index(b">", self._parser.CurrentByteIndex) + 1]
        return _TAG_NAME.sub(lambda found: found[0] + declarations.encode(), xml, count=1)

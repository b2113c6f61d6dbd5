"""The lines of one record to labels and unfolded text, mending what pasting and wrapping do to them."""

import re
from itertools import takewhile
from typing import NamedTuple

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.model import label
from kernel_rdf.model.outline import BATCH_HEADER
from kernel_rdf.syntax.blanks import BLANKS, WIDE_COLONS
from kernel_rdf.syntax.ezid_replies import flattened

XML_LABELS = ("datacite", "crossref")
_XML_ROOT = re.compile(r"<([A-Za-z][\w:.-]*)")
_XML_LINE = re.compile(rf"[{BLANKS}<]|[\w:]+=[\"']")
_ADDRESS = re.compile(r"(?:\A|[\s(,;\"])(?:ark:/|urn:[\w-]+:|info:[\w.-]+/|mailto:\S|[0-9]{1,2}:[0-9]{2})", re.I)
_SENTENCE = re.compile(r"[,;.] |(?:\S+ ){5}")
_WIDE_LABEL = re.compile(rf"([^:{WIDE_COLONS}]{{1,40}}?)\s*[{WIDE_COLONS}][ \u3000]*(.*)", re.S)
_ONE_WORD_LABEL = re.compile(r"\s+[a-z_][\w.-]*: ")
_SURE_STARTS = BLANKS + ",;|"  # of a value; after anything else, the colon may be a URI's
_SHORT_LABEL = 80
_MOST_LABELS = 4096
_SMALL_BLOCK = 8192
_new = tuple.__new__  # three times as fast as calling a NamedTuple

# What stands before the colon, to the label, for those that need no second look.
_familiar: dict[str, str] = {}


class Lines(NamedTuple):
    """Labels, the text after their colons, and the lines on which they start."""

    names: list[str]
    texts: list[str]
    numbers: list[int]
    stray: tuple[int, str] | None  # the first line of any text before the first label


def read_lines(block: str, line: int, source: str | None, reporter: Reporter, headers: bool) -> Lines:
    """Read one block. With `headers`, `:: ID` may open it."""
    lines = block.split("\n")
    if len(block) <= _SMALL_BLOCK:
        names: list[str] = []
        texts: list[str] = []
        numbers = []
        if is_batch := headers and block.startswith(BATCH_HEADER):
            names, texts, numbers = [BATCH_HEADER], [lines[0][len(BATCH_HEADER) :]], [line]
        for number, text in enumerate(lines[1:] if is_batch else lines, line + is_batch):
            head, colon, rest = text.partition(":")
            if (name := _familiar.get(head)) and colon and (not rest or rest[0] in _SURE_STARTS):
                names.append(name)
                texts.append(rest)
                numbers.append(number)
            elif texts and text[:1] in BLANKS and (fold := text.strip(BLANKS)) and (start := texts[-1].rstrip(BLANKS)):
                texts[-1] = f"{start} {fold}"
            else:
                break
        else:
            return _new(Lines, (names, texts, numbers, None))
    return LineReader(source, reporter, headers).read(lines, line)


def is_familiar(name: str) -> bool:
    """Whether a label has been read, and needed no second look."""
    return _familiar.get(name) == name


def pattern_for(names: tuple[str, ...]) -> re.Pattern[str] | None:
    """A shortcut past `read_lines`: it matches an empty `erc:` and then these Kernel labels, each on one line."""
    if not all(label.resolve(name).term.iri and name.isascii() and " " not in name for name in names):
        return None
    return re.compile(f"{re.escape(names[0])}:()" + "".join(f"\n{re.escape(name)}:(.*)" for name in names[1:]))


class LineReader:
    """The general path of `read_lines`, for a block that has more than familiar labels and ordinary folds."""

    def __init__(self, source: str | None, reporter: Reporter, headers: bool) -> None:
        self._source = source
        self._reporter = reporter
        self._headers = headers
        self._indent = 0
        self._names: list[str] = []
        self._texts: list[str] = []
        self._folds: list[str] = []
        self._xml_is_unclosed = False

    def read(self, lines: list[str], first: int) -> Lines:
        """Read the lines of a block that starts on line `first`."""
        names, texts, numbers = self._names, self._texts, []
        lines = flattened(lines) if self._headers and not self._reporter.strict else lines
        stray = None
        index = 0
        while index < len(lines):
            line, number = lines[index], first + index
            index += 1
            text = line.lstrip(BLANKS)
            if not text or line[0] == "#":
                continue
            if len(text) < len(line) and self._is_fold(line, text, number, lines, index):
                self._folds.append(text.rstrip(BLANKS))
            elif text[0] == "#":
                continue
            elif element := self._element(text, number):
                self._unfold()
                names.append(element[0])
                texts.append(element[1])
                numbers.append(number)
                if element[0].lower() in XML_LABELS:
                    index = self._take_xml(lines, index)
            elif names:
                self._fault(
                    "lost-indent", f"{excerpt(text)} has no label, so it is joined to the value before it", number
                )
                self._folds.append(text.rstrip(BLANKS))
            else:
                stray = stray or (number, text)
        self._unfold()
        return Lines(names, texts, numbers, stray)

    def _fault(self, code: str, message: str, number: int) -> None:
        self._reporter.fault(code, message, self._source, number)

    def _is_fold(self, line: str, text: str, number: int, lines: list[str], following: int) -> bool:
        """Whether an indented line continues a value, rather than being part of an indented record."""
        width = len(line[: len(line) - len(text)].expandtabs())
        if not self._names:
            self._indent = width
            if self._reporter.strict:
                self._fault(
                    "indented-record", f"{excerpt(text)} is indented, but there is no value to continue", number
                )
        elif (
            width > self._indent and self._follows_heading() and _are_elements(line, lines[following : following + 50])
        ):
            self._indent = width
            self._fault("indented-record", f"{excerpt(text)} is indented, but is read as an element", number)
        return width > self._indent

    def _follows_heading(self) -> bool:
        """Whether the line before is an empty story label, or an empty local label that opens the record."""
        if self._folds or self._texts[-1].strip(BLANKS):
            return False
        term = label.resolve(self._names[-1]).term
        return term.kind == "story" or (len(self._names) == 1 and not term.iri)

    def _unfold(self) -> None:
        if self._folds:
            self._texts[-1] = " ".join([self._texts[-1].rstrip(BLANKS), *self._folds])
            self._folds = []

    def _element(self, text: str, number: int) -> tuple[str, str] | None:
        """A line's label and the rest, or None when it has no label."""
        if len(self._names) >= limits.RECORD_VALUES:
            raise RecordError(limits.TOO_MANY_VALUES, "too-many-values", self._source, number)
        if not text.isascii() and (wide := _WIDE_LABEL.match(text)) and _is_label_before_wide_colon(wide):
            self._fault("wide-colon", f"the wide colon after {excerpt(wide[1])} is read as an ordinary one", number)
            text = f"{wide[1]}: {wide[2]}"
        head, colon, rest = text.partition(":")
        if not colon:
            return None
        if rest[:1] in BLANKS and (name := _familiar.get(head)):
            return name, rest
        if self._headers and not self._names and text.startswith(BATCH_HEADER):
            return BATCH_HEADER, rest[1:]
        name = label.tidy(head)
        if name.startswith("<") or self._is_address(name, text, rest):
            return None
        if not label.is_writable(name):
            raise RecordError(_why_not_a_label(name, text), "bad-label", self._source, number)
        if _SENTENCE.search(name[:_SHORT_LABEL]) and not label.resolve(name).has_synonym:
            message = f"{excerpt(name)} is read as a label; if it continues the line before, indent it"
            self._reporter.notice("odd-label", message, self._source, number)
        elif len(head) <= _SHORT_LABEL and name.lower() not in XML_LABELS:
            if len(_familiar) >= _MOST_LABELS:
                _familiar.clear()
            _familiar[head] = name
        return name, rest

    def _is_address(self, name: str, text: str, rest: str) -> bool:
        """Whether a line's first colon belongs to a URI or a time of day."""
        if rest[:1] in _SURE_STARTS or label.resolve(name).term.iri:
            return False
        if rest.startswith("//"):
            return name[-1:].isalnum() and not name.startswith("_")
        colon = len(text) - len(rest) - 1
        found = _ADDRESS.search(text[max(0, colon - 8) : colon + 40])
        if found and found.start() <= min(colon, 8) < found.end():
            return True
        # `doi:10.…` is also a fair element, unless the line before is waiting for a value.
        if (
            name.lower() in ("doi", "hdl", "ark")
            and self._names
            and label.resolve(self._names[-1]).term.kind != "story"
        ):
            return (self._folds or self._texts)[-1].rstrip(BLANKS)[-1:] in ("", ";", "|")
        return False

    def _take_xml(self, lines: list[str], index: int) -> int:
        """Take raw, unindented lines of XML into the last value, and return the index of the line after them."""
        opening = self._texts[-1].strip(BLANKS)
        if self._xml_is_unclosed or index == len(lines) or not _XML_LINE.match(lines[index] or "<"):
            return index
        if not (opening or lines[index].lstrip()).startswith("<"):
            return index
        root = None
        for end in range(index - 1, len(lines)):
            line = opening if end < index else lines[end]
            root = root or _XML_ROOT.search(line)
            if root and f"</{root[1]}>" in line:
                taken = lines[index : end + 1]
                if all(text != text.lstrip(BLANKS) for text in taken):
                    return index
                self._texts[-1] = " " + "\n".join([opening, *taken]).strip()
                return end + 1
        self._xml_is_unclosed = True
        return index


def _is_label_before_wide_colon(found: re.Match[str]) -> bool:
    """A Kernel label is one. A local label is if it is a single word, and no ordinary colon offers another."""
    if label.resolve(found[1]).term.iri:
        return True
    return re.fullmatch(r"[\w.-]{1,12}", found[1]) is not None and not re.search(r":(?!//)", found[2])


def _are_elements(first: str, later: list[str]) -> bool:
    """Whether an indented line opens a run of elements, rather than an abbreviated story that starts there."""
    indent = first[: len(first) - len(first.lstrip(BLANKS))]
    run = list(takewhile(lambda line: line.startswith(indent), [first, *later]))
    if _ONE_WORD_LABEL.match(first) and not any("|" in line for line in run):
        return True
    return ":" in first and any(_has_kernel_label(line) for line in run if line[len(indent) :][:1] not in BLANKS)


def _has_kernel_label(line: str) -> bool:
    head, colon, _ = line[:_SHORT_LABEL].partition(":")
    return bool(colon and label.resolve(head).term.iri)


def _why_not_a_label(name: str, line: str) -> str:
    if len(name) > limits.LABEL_LENGTH:
        return f"the label {excerpt(name)} is longer than the limit of {limits.LABEL_LENGTH:,} characters"
    if name:
        return f"the label {excerpt(name)} holds a character that ANVL forbids"
    return f"{excerpt(line)} has an empty label"

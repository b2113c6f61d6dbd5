"""Cutting a text into one block for each record. A blank line ends a record, unless what follows shows otherwise."""

import re
from collections.abc import Callable, Iterable, Iterator

from kernel_rdf.model import label
from kernel_rdf.model.terms import FOUR_HS, WHAT, WHO
from kernel_rdf.syntax.blanks import BLANK, BLANKS, COLON
from kernel_rdf.syntax.detection import EMBEDDED_LABEL, REPLY_VALUE, is_ezid_label
from kernel_rdf.syntax.dialects import Dialect

# The first line of a record, whatever stands before it.
OPENER = re.compile(
    rf"{BLANK}*(?:::|(?:success|error){BLANK}*:|erc{BLANK}*{COLON}(?!{EMBEDDED_LABEL.pattern}))", re.IGNORECASE
)

_BLANK_LINES = rf"[{BLANKS}\n]*\n"
_HEADER = rf"::|success{BLANK}*:{REPLY_VALUE}"
_ANY_GAP = re.compile(rf"(\n(?:{_BLANK_LINES}|(?={_HEADER})))", re.I)
_BLANK_GAP = re.compile(rf"(\n{_BLANK_LINES})")
_USUAL_OPENERS = ("erc:\n", "::")
_SEGMENT = re.compile(rf"(?:#.*\n){{0,20}}{BLANK}*erc-(?:support|about|from){BLANK}*:", re.I)
_AFTER_XML = re.compile(rf"{BLANK}*(?:::|(?:success|error|erc|erc\.\w+|_\w+|datacite){BLANK}*:)", re.I)
_OPEN_XML = re.compile(rf"^datacite{BLANK}*:\s?\s?<", re.M)
_END_OF_XML = re.compile(r"</(?:\w+:)?resource>")
_LABEL = re.compile(rf"^{BLANK}*([^\s#<:][^:\n]{{0,79}}?){BLANK}*{COLON}(?!//)", re.M)
_EMPTY_ERC = re.compile(rf"(?:#.*\n){{0,20}}{BLANK}*erc{BLANK}*{COLON}{BLANK}*$", re.I | re.M)

# Told the line after a blank one that was taken to end no record.
OnJoin = Callable[[int], object]


def gap_for(dialect: Dialect | None) -> re.Pattern[str]:
    """What may stand between two records. EZID's headers need no blank line."""
    return _ANY_GAP if dialect is None or dialect.has_headers else _BLANK_GAP


def blocks_of(
    text: str, line: int, dialect: Dialect | None, on_join: OnJoin = lambda _: None
) -> Iterator[tuple[str, int]]:
    """The text of each record, and its first line."""
    # Files that were joined keep their byte-order marks.
    text = text.replace("\n\ufeff", "\n") if "\ufeff" in text else text
    has_headers = "\n::" in text or "\nsuccess" in text.lower()
    gap = gap_for(dialect) if has_headers else _BLANK_GAP
    pieces = gap.split(text.removeprefix("\ufeff").removesuffix("\x1a").rstrip(BLANKS + "\n"))
    start = following = line
    record, held = pieces[0], None
    for before, between, block in zip(pieces[:-1:2], pieces[1::2], pieces[2::2], strict=True):
        following += before.count("\n") + (2 if between == "\n\n" else between.count("\n"))
        if not block.startswith(_USUAL_OPENERS):
            held = held or _OpenRecord(record, dialect, on_join)
            if held.takes(between, block, following):
                continue
        yield held.text() if held else record, start
        record, held, start = block, None, following
    yield held.text() if held else record, start


def joined(texts: Iterable[str], before: str = "") -> str:
    """Records with a blank line between them, or two where one would be read as part of a record."""
    pieces = []
    for text in texts:
        if before:
            is_apart = text.startswith(_USUAL_OPENERS) or len(list(blocks_of(f"{before}\n{text}", 1, None))) > 1
            pieces.append("\n" if is_apart else "\n\n")
        pieces.append(before := text)
    return "".join(pieces)


class _OpenRecord:
    """A record that the next block may belong to."""

    def __init__(self, first: str, dialect: Dialect | None, on_join: OnJoin) -> None:
        self._first = first
        self._pieces = [first]
        self._is_kernel = dialect is None or dialect.has_value_syntax
        self._on_join: OnJoin | None = on_join
        self._in_xml = self._is_kernel and _has_open_xml(first)
        self._is_double_spaced = "\n" not in first
        self._known: set[str] | None = None

    def text(self) -> str:
        return "".join(self._pieces)

    def takes(self, gap: str, block: str, line: int) -> bool:
        """Add the block if it continues this record."""
        continues_xml = self._in_xml and not _AFTER_XML.match(block)
        if not (continues_xml or self._is_segment(block) or self._is_fold(gap, block)):
            if (
                gap.count("\n") != 2
                or OPENER.match(block)
                or not (self._is_spaced_out(block) or self._completes(block))
            ):
                return False
            if self._on_join:
                self._on_join(line)
            self._on_join = None
        self._pieces += [gap, block]
        self._in_xml = not _END_OF_XML.search(block) if continues_xml else self._is_kernel and _has_open_xml(block)
        self._is_double_spaced = self._is_double_spaced and "\n" not in block
        if self._known is not None:
            self._known.update(_labels_in(block))
        return True

    @property
    def _labels(self) -> set[str]:
        if self._known is None:
            self._known = set(_labels_in(self.text()))
        return self._known

    def _is_segment(self, block: str) -> bool:
        """An ARK resolver may set its reply's later stories apart."""
        return self._is_kernel and _SEGMENT.match(block) is not None

    def _is_fold(self, gap: str, block: str) -> bool:
        """A paragraph of a value: in ANVL a line of spaces continues a value, as any indented line does."""
        return "\n\n" not in gap and self._is_indented(block) and not _opens_like_a_record(block)

    def _is_indented(self, block: str) -> bool:
        return _indent_of(block) > _indent_of(self._first) and bool(self._labels or OPENER.match(self._first))

    def _is_spaced_out(self, block: str) -> bool:
        """Every line so far has had a blank one after it, and this is one more line of the same record."""
        if not self._is_double_spaced or "\n" in block:
            return False
        is_second = len(self._pieces) == 1
        name = next(_labels_in(block), None)
        if name is None:
            return self._is_indented(block) or (block.startswith("#") and not (is_second and not self._labels))
        if _EMPTY_ERC.match(self._first):
            return name != "erc" and not (is_second and is_ezid_label(name))
        if self._first.lstrip(BLANKS).lower().startswith(("::", "success")):
            return True
        # Without an opening line, only a new label is evidence. An abbreviated ERC is whole by itself.
        is_told = self._labels and not (is_second and OPENER.match(self._first))
        return bool(is_told) and (name not in self._labels or name == WHO.label != next(_labels_in(self._first)))

    def _completes(self, block: str) -> bool:
        """An ERC lacks an h, and the block opens with an h, supplies one that is lacking, and contradicts none."""
        if not (self._is_kernel and _EMPTY_ERC.match(self._first) and _LABEL.match(block)):
            return False
        hs, names = {term.label for term in FOUR_HS}, list(_labels_in(block))
        given = hs.intersection(names)
        may_repeat = set() if WHAT.label in self._labels else {WHO.label}
        return names[0] in hs and bool(given - self._labels) and given & self._labels <= may_repeat


def _labels_in(text: str) -> Iterator[str]:
    """The labels of a text's lines, with each h under its own name."""
    for found in _LABEL.finditer(text):
        term = label.resolve(found[1]).term
        yield term.label if term in FOUR_HS and "." not in found[1] else found[1].lower()


def _opens_like_a_record(block: str) -> bool:
    found = _LABEL.match(block)
    return bool(OPENER.match(block) or (found and label.resolve(found[1]).term.story == "erc"))


def _indent_of(text: str) -> int:
    start = text[:200]
    return len(start[: len(start) - len(start.lstrip(BLANKS))].expandtabs())


def _has_open_xml(text: str) -> bool:
    """Whether raw DataCite XML is still running at the end of a text."""
    opened = _OPEN_XML.search(text, max(0, text.rfind("\ndatacite:"))) if "datacite" in text else None
    if not opened or _END_OF_XML.search(text, opened.end()):
        return False
    return text[opened.end() :].partition("\n")[2].lstrip()[:1] == "<"

"""Cutting a stream of text into chunks of whole records, and a chunk into one block for each record.

A chunk needs nothing from its neighbours, so any process can convert it.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kernel_rdf import limits
from kernel_rdf.anvl.blanks import BLANK, BLANKS
from kernel_rdf.anvl.dialects import REPLY_VALUE
from kernel_rdf.model.outline import Dialect

_BLANK_LINES = rf"[{BLANKS}\n]*\n"
_HEADER = rf"::|success{BLANK}*:{REPLY_VALUE}"
_ANY_GAP = re.compile(rf"(\n(?:{_BLANK_LINES}|(?={_HEADER})))", re.I)
_BLANK_GAP = re.compile(rf"(\n{_BLANK_LINES})")
_SEGMENT = re.compile(rf"(?:#.*\n){{0,20}}{BLANK}*erc-(?:support|about|from){BLANK}*:", re.I)
_SURE_START = re.compile(rf"{BLANK}*(?:::|(?:success|error|erc|erc\.\w+|_\w+|datacite){BLANK}*:)", re.I)
_OPEN_XML = re.compile(rf"^datacite{BLANK}*:\s?\s?<", re.M)
_END_OF_XML = re.compile(r"</(?:\w+:)?resource>")


class Chunk(NamedTuple):
    """Whole records, and the line on which they start. A record past the size limit leaves a chunk with no text."""

    text: str | None
    line: int


def chunks_of(pieces: Iterable[str], dialect: Dialect | None) -> Iterator[Chunk]:
    """Cut at the last record boundary of each piece, and never hold more than one oversized record."""
    held: list[str] = []
    held_length = 0
    line = 1
    skipping = False
    edge = ""
    for piece in _with_plain_line_ends(pieces):
        cut = _last_boundary(edge + piece, dialect) - len(edge)
        edge = "\n" * piece.rstrip(BLANKS).endswith("\n")
        if cut >= 0:
            text = "".join([*held, piece[:cut]])
            if not skipping:
                yield Chunk(text, line)
            line += text.count("\n")
            held, held_length, skipping, piece = [], 0, False, piece[cut:]
        held.append(piece)
        held_length += len(piece)
        if skipping or held_length > limits.RECORD_BYTES:
            if not skipping:
                yield Chunk(None, line)
            line += sum(text.count("\n") for text in held)
            held, held_length, skipping = [], 0, True
    if held_length:
        yield Chunk("".join(held), line)


def _with_plain_line_ends(pieces: Iterable[str]) -> Iterator[str]:
    after_cr = False
    for piece in pieces:
        text = piece.removeprefix("\n") if after_cr else piece
        after_cr = piece.endswith("\r")
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        if text:
            yield text


def _gap(dialect: Dialect | None) -> re.Pattern[str]:
    return _ANY_GAP if dialect in (None, "ezid") else _BLANK_GAP


def _last_boundary(text: str, dialect: Dialect | None) -> int:
    """Where the last record starts that surely does not continue the one before it, or -2."""
    complete = text.rfind("\n")
    for start in (max(0, complete - 4096), 0):
        starts = [gap.end() for gap in _gap(dialect).finditer(text, start) if gap.end() < complete]
        starts = [at for at in starts if not _SEGMENT.match(text, at)]
        if sure := [at for at in starts if _SURE_START.match(text, at)]:
            return sure[-1]
    return starts[-1] if starts and not (text.rstrip().endswith(">") or _has_open_xml(text[: starts[-1]])) else -2


def blocks_of(text: str, line: int, dialect: Dialect | None) -> Iterator[tuple[str, int]]:
    """The text of each record, and its first line."""
    # Files that were joined keep their byte-order marks.
    text = text.replace("\n\ufeff", "\n") if "\ufeff" in text else text
    lowered = text.lower()
    has_headers = "\n::" in text or "\nsuccess" in lowered
    pieces = (_gap(dialect) if has_headers else _BLANK_GAP).split(text.removeprefix("\ufeff").removesuffix("\x1a"))
    pieces.append("")
    blocks: Iterable[tuple[str, str]] = zip(pieces[::2], pieces[1::2], strict=True)
    if dialect != "plain" and ("erc-" in lowered or "datacite" in lowered):
        blocks = _rejoined(blocks)
    for block, gap in blocks:
        yield block, line
        line += block.count("\n") + (2 if gap == "\n\n" else gap.count("\n"))


def _rejoined(blocks: Iterable[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    """Undo the cuts at blank lines that end no record: before an ARK reply's segment, and inside raw XML."""
    held: list[str] = []
    in_xml = False
    for block, gap in blocks:
        continues_xml = in_xml and not _SURE_START.match(block)
        if held and not (continues_xml or _SEGMENT.match(block)):
            yield "".join(held[:-1]), held[-1]
            held = []
        held += [block, gap]
        in_xml = not _END_OF_XML.search(block) if continues_xml else _has_open_xml(block)
    yield "".join(held[:-1]), held[-1]


def _has_open_xml(text: str) -> bool:
    """Whether raw DataCite XML is still running at the end of a text."""
    opened = _OPEN_XML.search(text, max(0, text.rfind("\ndatacite:")))
    if not opened or _END_OF_XML.search(text, opened.end()):
        return False
    return text[opened.end() :].partition("\n")[2].lstrip()[:1] == "<"

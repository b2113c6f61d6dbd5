"""Cutting a stream of text into chunks of whole records. Any process can read one without the others."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from kernel_rdf.errors import limits
from kernel_rdf.formats.anvl.blocks import OPENER, blocks_of, gap_for
from kernel_rdf.syntax.blanks import BLANK, BLANKS
from kernel_rdf.syntax.dialects import Dialect

# What stands above the first record is judged together with that record.
_SHORTEST_FIRST_CHUNK = 8192
_LINE_END = re.compile(r"(?<!\r)\r++\n")
_BLANK_LINE = re.compile(rf"^{BLANK}*+\n", re.M)


class Chunk(NamedTuple):
    """Whole records, and the line on which they start. A record past the size limit leaves a chunk with no text."""

    text: str | None
    line: int


def chunks_of(pieces: Iterable[str], dialect: Dialect | None, is_one_record: bool = False) -> Iterator[Chunk]:
    """Cut at a late record boundary of each piece, and never hold more than one oversized record."""
    held: list[str] = []
    held_length = searched_length = 0
    line = 1
    skipping = False
    edge = ""
    for piece in _with_plain_line_ends(pieces):
        # As comments, blank lines end nothing and are still counted.
        piece = _BLANK_LINE.sub("#\n", piece) if is_one_record else piece
        cut = _last_opener(edge + piece, dialect, skipping) - len(edge)
        edge = "\n" * piece.rstrip(BLANKS).endswith("\n")
        held.append(piece)
        held_length += len(piece)
        if cut >= 0:
            cut += held_length - len(piece)
        elif not skipping and held_length > min(2 * searched_length, limits.RECORD_BYTES):
            cut, searched_length = _settled_boundary("".join(held), dialect), held_length
        if cut >= (_SHORTEST_FIRST_CHUNK if line == 1 and not skipping else 0):
            text = "".join(held)
            if not skipping:
                yield Chunk(text[:cut], line)
            line += text.count("\n", 0, cut)
            held, held_length, searched_length, skipping = [text[cut:]], held_length - cut, 0, False
        if skipping or held_length > limits.RECORD_BYTES:
            if not skipping:
                yield Chunk(None, line)
            line += sum(text.count("\n") for text in held)
            held, held_length, skipping = [], 0, True
    if held_length:
        yield Chunk("".join(held), line)


def _with_plain_line_ends(pieces: Iterable[str]) -> Iterator[str]:
    """CRLF that has been through a second conversion is CR CR LF, and is still one line end."""
    carried = ""
    for piece in pieces:
        text = carried + piece
        carried = text[len(text.rstrip("\r")) :][-8:]
        text = text[: len(text) - len(carried)]
        if "\r" in text:
            text = (_LINE_END.sub("\n", text) if "\r\r" in text else text.replace("\r\n", "\n")).replace("\r", "\n")
        if text:
            yield text


def _last_opener(text: str, dialect: Dialect | None, takes_any: bool) -> int:
    """Where the last record starts whose first line shows that it does, or -2."""
    complete = text.rfind("\n")
    for start in (max(0, complete - 4096), 0):
        starts = [gap.end() for gap in gap_for(dialect).finditer(text, start) if gap.end() < complete]
        if sure := [at for at in starts if OPENER.match(text, at)]:
            return sure[-1]
    return starts[0] if starts and takes_any else -2


def _settled_boundary(text: str, dialect: Dialect | None) -> int:
    """Where a late record starts, in a text that starts with one, or -2. What follows may change only the last."""
    last = deque((line for _, line in blocks_of(text, 0, dialect)), maxlen=2)
    is_past_limit = len(text) > limits.RECORD_BYTES
    line = last[0] or (last[-1] if is_past_limit else 0)
    return len(text) - len(text.split("\n", line)[-1]) if line else -2

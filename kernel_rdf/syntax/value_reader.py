"""Kernel value syntax (sections 8.1 and 9) to values."""

import re
from collections.abc import Callable, Container, Iterator
from typing import NamedTuple

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.model.codes import ESCAPES
from kernel_rdf.model.value import (
    CODE_NAME,
    PERCENT_DOUBLED,
    QUOTED,
    SPACED,
    TIGHT,
    Peers,
    Value,
    atom,
    changed,
    from_parts,
    hints_of,
    is_empty,
    standard_case,
    trimmed,
)
from kernel_rdf.syntax.blanks import BLANK, BLANKS
from kernel_rdf.syntax.separators import separators

ESCAPE = re.compile("%(" + "|".join(ESCAPES) + ")")
CODE = re.compile(rf"{BLANK}*\(:{BLANK}*({CODE_NAME}){BLANK}*\)")
ALTERNATE = "(=)"
_MARKS = re.compile("[,;|]*")
_BLOCK_EDGE = re.compile("%[%{}]")
_STOCK_PHRASE_LENGTH = 30
_MOST_STOCK_PHRASES = 32
_NO_WHITE_SPACE = str.maketrans("", "", BLANKS + "\r\n")

# A file says `(:unav) unavailable` in only a few ways, but very often.
_stock_phrases: dict[str, Peers] = {}


class Syntax(NamedTuple):
    """How one element's text is to be split."""

    strict: bool = False
    whole: bool = False
    prose: bool = False
    whole_parts: Container[int] = ()


def _ignore(code: str, message: str) -> None:
    pass


def read_values(text: str, syntax: Syntax = Syntax(), warn: Callable[[str, str], object] = _ignore) -> Peers:  # noqa: B008
    """Read what follows a label's colon, with its leading space, since that disarms the initial marks.

    >>> read_values(", Smith, J; (:etal) and others")
    (Value('Smith, J', inverted=True), Value('and others', codes=('etal',)))
    """
    if not text:
        return ()
    if ";" in text or "|" in text or "%" in text or text[0] == ",":
        return read_structure(text, syntax, warn)
    if "(" in text:
        if len(text) <= _STOCK_PHRASE_LENGTH and (stock := _stock_phrases.get(text)):
            return stock
        if "(:" in text or ALTERNATE in text:
            return _read_coded(text, syntax, warn)
    text = text.strip(BLANKS)
    return (atom(text),) if text else ()


def _read_coded(text: str, syntax: Syntax, warn: Callable[[str, str], object]) -> Peers:
    values = read_structure(text, syntax, warn)
    if len(text) <= _STOCK_PHRASE_LENGTH and ALTERNATE not in text:
        if len(_stock_phrases) >= _MOST_STOCK_PHRASES:
            _stock_phrases.clear()
        _stock_phrases[text] = values
    return values


def read_structure(text: str, syntax: Syntax, warn: Callable[[str, str], object]) -> Peers:
    """The general path of `read_values`."""
    if "%{" in text or "%}" in text:
        text = _expand_blocks(text, warn)
    parts: list[Peers] = []
    peers: list[Value] = []
    previous = ""
    keeps_spacing = syntax.prose and "|" not in text
    for count, (piece, marks, quoted, end) in enumerate(_pieces(text, syntax, warn)):
        if count >= limits.RECORD_VALUES:
            raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
        value = _read_alternates(piece, "," in marks, quoted, syntax.whole)
        if keeps_spacing and peers:
            spaced = SPACED * (previous != previous.rstrip(BLANKS) and not is_empty(peers[-1]))
            tight = TIGHT * (not marks and piece[:1] not in BLANKS)
            value = changed(value, hints=hints_of(value) + spaced + tight) if spaced or tight else value
        peers.append(value)
        previous = piece
        if end != ";":
            parts.append(trimmed(peers))
            peers = []
    return from_parts(parts)


def _pieces(text: str, syntax: Syntax, warn: Callable[[str, str], object]) -> Iterator[tuple[str, str, bool, str]]:
    """Each value's text, its initial marks, whether a separator in it was quoted, and the separator that ends it."""
    positions = iter(()) if syntax.whole else separators(text, syntax.strict)
    start = part = 0
    bars_quoted = semicolons_quoted = False
    while True:
        marks = _MARKS.match(text, start)[0]  # type: ignore[index]
        if start and marks[:1] == text[start - 1] and not syntax.strict:
            warn("doubled-separator", f'"{marks[0] * 2}" quotes the rest; put a space between them for an empty value')
        start += len(marks)
        bars_quoted = bars_quoted or "|" in marks
        semicolons_quoted = semicolons_quoted or ";" in marks or part in syntax.whole_parts
        quoted = bars_quoted or semicolons_quoted or syntax.whole
        for at in positions:
            if at >= start and not (bars_quoted if text[at] == "|" else semicolons_quoted):
                break
        else:
            yield text[start:], marks, quoted, ""
            return
        yield text[start:at], marks, quoted, text[at]
        start = at + 1
        if text[at] == "|":
            part, semicolons_quoted = part + 1, False


def _read_alternates(text: str, inverted: bool, quoted: bool, whole: bool) -> Value:
    if whole or ALTERNATE not in text:
        return _read_atom(text, inverted, quoted)
    first, *others = text.split(ALTERNATE, limits.RECORD_VALUES)
    if len(others) >= limits.RECORD_VALUES:
        raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
    alternates = tuple(_read_atom(other.removeprefix(","), other[:1] == ",", quoted) for other in others)
    return changed(_read_atom(first, inverted, quoted), alternates=alternates)


def read_codes(text: str, pattern: re.Pattern[str] = CODE) -> tuple[tuple[str, ...], str]:
    """Split the value codes off the start of a text."""
    codes: list[str] = []
    position = 0
    while found := pattern.match(text, position):
        if len(codes) >= limits.RECORD_VALUES:
            raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
        codes.append(standard_case(found[1]))
        position = found.end()
    return tuple(codes), text[position:].strip(BLANKS)


def _read_atom(text: str, inverted: bool, quoted: bool) -> Value:
    codes, text = read_codes(text)
    hints = ""
    if "%" in text:
        used = set(ESCAPE.findall(text))
        quoted = quoted or "sc" in used or "vb" in used
        hints = PERCENT_DOUBLED * ("%" in used or "pe" in used)
        text = ESCAPE.sub(lambda escape: ESCAPES[escape[1]], text)
    if quoted and (";" in text or "|" in text):
        hints = QUOTED + hints
    return atom(text, codes, inverted, hints)


def _expand_blocks(text: str, warn: Callable[[str, str], object]) -> str:
    """Drop the white space in each `%{ %}`. The markers become shims, so that no escape forms across them."""
    pieces = []
    position = 0
    opened: int | None = None
    stray = False
    for edge in _BLOCK_EDGE.finditer(text):
        if edge[0] == "%{" and opened is None:
            opened = edge.start()
        elif edge[0] == "%}" and opened is not None:
            inside = text[opened + 2 : edge.start()].translate(_NO_WHITE_SPACE)
            pieces += [text[position:opened], "%_", inside, "%_"]
            position, opened = edge.end(), None
        elif edge[0] != "%%":
            stray = True
    if stray or opened is not None:
        warn("unpaired-block", f"%{{ and %}} do not pair up in {excerpt(text.strip())}; the odd one is kept as text")
    return "".join(pieces) + text[position:]

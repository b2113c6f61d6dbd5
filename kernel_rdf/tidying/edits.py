"""The smallest edits of a record's text that may make a repair. Only reading the result shows which one does."""

import re
from collections.abc import Iterator
from itertools import islice

from kernel_rdf.model.codes import ESCAPES
from kernel_rdf.tidying.repairs import Repair

_MOST_TRIES = 40
_KERNEL_ESCAPE = {char: name for name, char in ESCAPES.items()}
# White space may be a fold, also one inside an ERC that EZID embeds.
_GAP = r"(?:\s|%0[9AaDd]|%20|%sp)+"
_VALUE_START = re.compile(r"(?:[:|]|%3[Aa]|%7[Cc])( (?= ))?")
_NOT_ASCII = re.compile(r"[^\x00-\x7f]+")
_LETTERS_THAT_PLACE_A_VALUE = 200


def edited(text: str, start: int, repair: Repair) -> Iterator[str]:
    """Texts to try, likeliest first. The element begins at `start`."""
    return islice(_EDITORS[repair.kind](text, start, repair), _MOST_TRIES)


def _as_typed(text: str) -> re.Pattern[str]:
    """Matches a decoded text with any folds and escapes."""
    words = ("".join(map(_character, word)) for word in re.split("[ \t\r\n]+", text))
    return re.compile(_GAP.join(words))


def _character(char: str) -> str:
    hexadecimal = [f"(?i:%{ord(char):02x})"] if ord(char) < 256 else []
    kernel = [f"%(?:25)?{_KERNEL_ESCAPE[char]}"] if char in _KERNEL_ESCAPE else []
    return f"(?:{'|'.join([*hexadecimal, *kernel, re.escape(char)])})"


def _respelled(text: str, start: int, repair: Repair) -> Iterator[str]:
    for found in _as_typed(repair.old.text).finditer(text, start):
        yield text[: found.start()] + repair.new.text + text[found.end() :]


def _coded(text: str, start: int, repair: Repair) -> Iterator[str]:
    for found in _as_typed(repair.old.text).finditer(text, start):
        space = " " * (text[found.start() - 1] == ":")
        yield f"{text[: found.start()]}{space}(:{repair.new.codes[0]}) {text[found.start() :]}"


def _quoted(text: str, start: int, _: Repair) -> Iterator[str]:
    for found in _VALUE_START.finditer(text, start):
        # The mark takes the place of a spare space, so that values stay aligned.
        yield f"{text[: found.start(1) if found[1] else found.end()]};{text[found.end() :]}"


def _ungarbled(text: str, start: int, repair: Repair) -> Iterator[str]:
    """Only the runs of garbled characters change, so that folds and escapes between them stay."""
    old, new = _NOT_ASCII.findall(repair.old.text), _NOT_ASCII.findall(repair.new.text)
    if len(old) != len(new):
        return
    for first in _as_typed(repair.old.text[:_LETTERS_THAT_PLACE_A_VALUE]).finditer(text, start):
        pieces, position = [text[: first.start()]], first.start()
        for garbled, meant in zip(old, new, strict=True):
            if found := _as_typed(garbled).search(text, position):
                pieces += [text[position : found.start()], found[0] if garbled == meant else meant]
                position = found.end()
        yield "".join(pieces) + text[position:]


_EDITORS = {"mojibake": _ungarbled, "titles": _quoted, "placeholders": _coded, "dates": _respelled}

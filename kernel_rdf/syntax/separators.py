"""Which `;` and `|` separate, and which are part of a URI, a DOI or a character entity."""

import re
from collections.abc import Iterator

from kernel_rdf.syntax.blanks import BLANKS

_SCHEMES = r"(?:info|urn|doi|ark|hdl|sici|tag|mailto|data):(?=\S)|10\.[0-9]{4,9}/|[0-9]{4}-[0-9]{3}[0-9x]\("
URI_INSIDE = re.compile(rf"[a-z]://|(?<![a-z0-9])(?:{_SCHEMES})", re.I)
_URI_START = re.compile(rf"<?(?:[a-z][a-z0-9+.-]{{0,30}}://|{_SCHEMES})", re.I)
_SEPARATOR = re.compile("[;|]")
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,7})\Z")
_LONGEST_ENTITY = 9


def ends_in_entity(text: str, end: int) -> bool:
    """Whether a `;` at `end` would close an entity such as `&quot;`."""
    found = _ENTITY.search(text, max(0, end - _LONGEST_ENTITY), end)
    if not found:
        return False
    from html.entities import name2codepoint

    return found[1][0] == "#" or found[1] == "apos" or found[1] in name2codepoint


def separators(text: str, strict: bool = False) -> Iterator[int]:
    """The positions of the `;` and `|` that separate.

    >>> list(separators("http://a.example/x;y;http://b.example/; c"))
    [20, 38]
    """
    start = 0
    in_uri = False
    for found in _SEPARATOR.finditer(text):
        at = found.start()
        if strict:
            yield at
            continue
        word = max(text.rfind(blank, start, at) for blank in BLANKS) + 1
        in_uri = (in_uri and not word) or URI_INSIDE.search(text, word or start, at) is not None
        start = at + 1
        if in_uri and text[start : start + 1].strip(BLANKS) and not _URI_START.match(text, start):
            continue
        if text[at] == ";" and ends_in_entity(text, at):
            continue
        in_uri = False
        yield at

"""The line that opens an EZID record: `:: ID` in a download, or `success: ID` in a reply."""

import re

from kernel_rdf.model.value import Peers, atom, from_parts, trimmed
from kernel_rdf.syntax.blanks import BLANK, BLANKS

_IN_LIEU_OF = " in_lieu_of "


def read_header(text: str) -> Peers:
    """The identifier of an EZID header, the shadow ARK that may follow it, and what was asked for in its place."""
    words, phrase, asked = re.sub(f"{BLANK}+", " ", text).strip(" ").partition(_IN_LIEU_OF)
    parts = words.split(" | ", 1)
    if phrase:
        parts = [parts[0], "".join(parts[1:]), phrase.lstrip() + asked]
    return from_parts(trimmed([atom(part)]) for part in parts)


def header_text(parts: list[str]) -> str:
    """The inverse of `read_header`."""
    return " ".join([" | ".join(filter(None, parts[:2])), *parts[2:]]) if parts[0].strip(BLANKS) else ""

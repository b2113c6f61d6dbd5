"""EZID's value syntax: hex escapes, value codes, and `;` between names."""

import re

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.model import label
from kernel_rdf.model.terms import BY_LABEL
from kernel_rdf.model.value import CODE_NAME, Peers, Value, atom, trimmed
from kernel_rdf.syntax.blanks import BLANK, BLANKS
from kernel_rdf.syntax.separators import ends_in_entity
from kernel_rdf.syntax.value_reader import read_codes

_HEX = re.compile("%([0-9A-Fa-f]{2})")
_UTF8_ESCAPE = re.compile("%[CD][0-9A-F]%[89AB][0-9A-F]|%[EF][0-9A-F](?:%[89AB][0-9A-F]){2,3}", re.I)
# Clients often escape every colon, that of a code among them.
_CODE = re.compile(rf"{BLANK}*\((?::|%3[Aa]){BLANK}*({CODE_NAME}){BLANK}*\)")
_IN_VALUE = re.compile(rf"[%\r\n\x00]|\A{BLANK}|{BLANK}\Z")
_IN_NAME = re.compile("[%:\x00-\x1f\x7f-\xa0]|\\A[#<]")
_LISTED = frozenset(BY_LABEL[name] for name in ("who", "creator", "contributor"))


def decode(text: str) -> str:
    """Decode each `%XX` once, to the code point XX as EZID's server does. A stray `%` stays."""
    return _HEX.sub(lambda escape: chr(int(escape[1], 16)), text) if "%" in text else text


def utf8_escape_in(text: str) -> str | None:
    """A warning if a client has escaped the UTF-8 bytes of a character, which EZID decodes one by one."""
    found = _UTF8_ESCAPE.search(text)
    meant = found and bytes.fromhex(found[0].replace("%", "")).decode(errors="ignore")
    if not (found and meant):
        return None
    return (
        f"{found[0]} is read as {excerpt(decode(found[0]))}, as EZID reads it, but looks like the UTF-8 encoding of "
        f"{excerpt(meant)}; write that character itself or, in a URL, write each % as %25"
    )


def escape_first(text: str) -> str:
    """Disguise a text that would be taken for something else."""
    return f"%{ord(text[0]):02X}{text[1:]}"


def encode(text: str) -> str:
    """The inverse of `decode`, for a value."""
    return _IN_VALUE.sub(lambda found: escape_first(found[0]), text)


def encode_name(name: str) -> str:
    """The inverse of `decode`, for a label."""
    return _IN_NAME.sub(lambda found: escape_first(found[0]), name)


def is_listed(name: str) -> bool:
    """Whether `;` separates this label's values."""
    return label.resolve(name).term in _LISTED


def read_values(text: str, listed: bool) -> Peers:
    """Read what follows a label's colon."""
    if listed and ";" in text:
        return trimmed(map(_read_value, _split(text)))
    value = _read_value(text)
    return (value,) if value.text or value.codes else ()


def _split(text: str) -> list[str]:
    if text.count(";") >= limits.RECORD_VALUES:
        raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
    ends = [found.start() for found in re.finditer(";", text) if not ends_in_entity(text, found.start())]
    return [text[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(text)], strict=True)]


def _read_value(text: str) -> Value:
    text = text.strip(BLANKS)
    if text[:1] != "(":
        return atom(decode(text))
    codes, text = read_codes(text, _CODE)
    return atom(decode(text), codes)


def write_values(values: Peers, listed: bool) -> str:
    """What follows a label's colon. Only a listed term has more than one value."""
    pieces: list[str] = []
    for value in values:
        text = encode(value.text)
        if listed and ";" in text:
            text = "%3B".join(_split(text))
        if _CODE.match(text):
            text = escape_first(text)
        if pieces:
            pieces.append(" ;" if not pieces[-1] or ends_in_entity(pieces[-1], len(pieces[-1])) else ";")
        pieces.append("".join(f" (:{code})" for code in value.codes) + (text and " " + text))
    return "".join(pieces)

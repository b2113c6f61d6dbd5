"""Percent-encoding (RFC 3986, section 2), in time linear in the text."""

import re

UNRESERVED = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-._~"
PRINTABLE_ASCII = bytes(range(0x21, 0x7F))
FORM_MEDIA_TYPE = "application/x-www-form-urlencoded"
SUB_DELIMITERS = "!$&'()*+,;="
PATH_CHARACTERS = UNRESERVED + SUB_DELIMITERS + ":@/"

_STRAY_PERCENT = r"%(?![0-9A-Fa-f]{2})"
# Only escapes in lower case, or of visible ASCII, can need respelling.
_ESCAPE = r"%(?:(?!20)[2-7][0-9A-F]|[a-f][0-9A-Fa-f]|[0-9A-F][a-f])"


def byte_table(kept: str) -> list[str]:
    """The table for `escape` that escapes every byte but those of `kept`."""
    return [chr(byte) if chr(byte) in kept else f"%{byte:02X}" for byte in range(256)]


def escape(text: str, table: list[str]) -> str:
    """Spell the UTF-8 bytes of `text` as `table` says.

    >>> escape("é/a", byte_table("a"))
    '%C3%A9%2Fa'
    """
    return text.encode("utf-8", "surrogatepass").decode("latin-1").translate(table)


def escape_stray_percents(text: str) -> str:
    """Escape each `%` that starts no escape.

    >>> escape_stray_percents("50%25 or 50%")
    '50%25 or 50%25'
    """
    return re.sub(_STRAY_PERCENT, "%25", text) if "%" in text else text


def normalize_escapes(text: str, decoded: str) -> str:
    """Decode the escapes that stand for a character of `decoded`, and put the others in upper case.

    >>> normalize_escapes("%61%2f", "a")
    'a%2F'
    """

    def respell(match: re.Match[str]) -> str:
        char = chr(int(match[0][1:], 16))
        return char if char in decoded else match[0].upper()

    return re.sub(_ESCAPE, respell, text) if "%" in text else text

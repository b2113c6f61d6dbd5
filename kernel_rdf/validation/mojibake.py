"""UTF-8 that was once read as Windows-1252 or Latin-1."""

import re

from kernel_rdf.syntax.separators import URI_INSIDE

# A lead byte, then continuation bytes.
_CONTINUATION = "[\x80-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]"
_MOJIBAKE = f"[ÂÃÄÅÎÐÑ]{_CONTINUATION}|[\xe1-\xef]{_CONTINUATION}{{2}}|\ufffd"


def first_in(text: str) -> re.Match[str] | None:
    """The first character that seems garbled."""
    return None if text.isascii() else re.search(_MOJIBAKE, text)


def probable(garbled: str) -> str | None:
    """The character behind what `first_in` found."""
    data = b"".join(char.encode("cp1252", "ignore") or char.encode("latin-1", "ignore") for char in garbled)
    return data.decode("utf-8", "ignore") or None


def repaired(text: str) -> str | None:
    """The text as it was meant, if no byte has to be guessed and no address changes."""
    if not first_in(text):
        return None
    import ftfy

    exact = ftfy.TextFixerConfig(restore_byte_a0=False, replace_lossy_sequences=False, fix_c1_controls=False)
    meant = ftfy.fix_encoding(text, exact)
    if meant == text or first_in(meant):
        return None
    return meant if all(word in meant for word in text.split(" ") if URI_INSIDE.search(word)) else None

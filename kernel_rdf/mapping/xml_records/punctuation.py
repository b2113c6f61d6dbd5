"""The marks with which cataloguers end a field under ISBD, and surround a date."""

import re

_ABBREVIATION = re.compile(
    r"(?:(?<![^\W\d_])[^\W\d_][\u0300-\u036f]*"
    r"|\b(?i:jr|sr|inc|ltd|co|corp|bros|dept|etc|ed|eds|st|univ|pub|print|off|assn|ill|col|in|min|rev|al|cent|div)"
    r"|\.)\.\Z"
)
_COPYRIGHT = re.compile(r"(?:\b(?:c|p|cop\.|copyright)|[©℗]) ?(?=[0-9]{4})")


def without_closing_marks(text: str) -> str:
    """A full stop stays after an initial or a common abbreviation.

    >>> [without_closing_marks(it) for it in ("Emma /", "Austen, Jane,", "Tides.", "Ruiz, A. B.", "Gull & Co.,")]
    ['Emma', 'Austen, Jane', 'Tides', 'Ruiz, A. B.', 'Gull & Co.']
    """
    text = text.rstrip(" /:;=,+")
    if text.endswith(".") and not _ABBREVIATION.search(text[-12:]):
        text = text[:-1].rstrip()
    # Brackets may span several subfields.
    if text.endswith("]") and "[" not in text:
        return text[:-1]
    return text[1:] if text.startswith("[") and "]" not in text else text


def bare_date(text: str) -> str:
    """A date of publication without brackets or a sign of copyright. Of two, the corrected or else the first.

    >>> [bare_date(it) for it in ("c1999.", "[1957?]", "1972, c1970.", "1968 [i.e. 1971]", "[2001], ©2000")]
    ['1999', '1957?', '1972', '1971', '2001']
    """
    text = re.sub(r"[\[\]<>]", "", text.rpartition("i.e.")[2]).strip(" .,;:")
    first, *later = _COPYRIGHT.split(text)
    return first.strip(" ,") + "".join(later[:1]) if later and first.strip()[-1:] in "-" else first.strip(" ,.")

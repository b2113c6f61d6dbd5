"""Natural word order, from the initial comma of 2007 (Kernel section 8.1) and the trailing comma of 2010."""

import re

# fmt: off
_ARTICLES = frozenset({
    "the", "a", "an", "le", "la", "les", "l'", "un", "une", "der", "die", "das", "ein", "eine", "el", "los", "las",
    "una", "il", "lo", "gli", "de", "het", "een",
})
_SUFFIXES = frozenset({
    "jr", "sr", "jnr", "snr", "junior", "senior", "fils", "père", "filho", "esq", "phd", "ph.d", "ph. d",
    "inc", "ltd", "limited", "llc", "llp", "plc", "corp", "& co", "and co", "gmbh", "et al", "and others",
    "editor", "editors", "eds", "author", "compiler", "translator", "illustrator", "photographer", "artist",
    "engraver", "printer", "publisher", "composer", "hrsg",
})
_EXACT_SUFFIXES = frozenset({"MD", "AG", "S.p.A.", "Co.", "ed.", "comp.", "tr.", "trans.", "ill."})
# fmt: on
_NUMERAL = re.compile(r"(?=[IVX]{2})X{0,2}(?:IX|IV|V?I{0,3})\.?")
_LONGEST_SURNAME = 5  # words
_MOST_PARTS = 20


def from_initial_comma(text: str, kind: str) -> str:
    """Move the last part to the front, and ahead of it a last part that a comma closes. A name's suffix stays behind.

    >>> from_initial_comma("McCartney, Paul, Sir,", "name"), from_initial_comma("Doe, John, Jr.", "name")
    ('Sir Paul McCartney', 'John Doe, Jr.')
    """
    body = text.rstrip(", \t")
    count = 2 if "," in text[len(body) :] else 1
    parts = body.split(",", _MOST_PARTS)
    kept = ""
    while kind == "name" and 1 < len(parts) <= _MOST_PARTS and _is_suffix(parts[-1]):
        kept, count = "," + parts.pop() + kept, 1
    return invert(",".join(parts), count) + kept or text


def from_trailing_comma(text: str, kind: str) -> str:
    """Move one part for each trailing comma, unless the comma looks like a cataloguer's stray.

    >>> from_trailing_comma("Tang, Ning,", "name"), from_trailing_comma("Doe, John, Jr.,", "name")
    ('Ning Tang', 'Doe, John, Jr.')
    """
    body, moved = marked_parts(text)
    if not moved:
        return text
    if kind == "name" and (_is_suffix(moved[-1]) or _is_suffix(moved[-1].split()[-1])):
        return body
    is_title = kind == "title" and moved[-1].lower() in _ARTICLES
    return invert(body, len(moved)) if is_title or (kind == "name" and _is_inverted_name(body, moved)) else text


def marked_parts(text: str) -> tuple[str, list[str]]:
    """A text without its trailing commas, and the one or two parts that they would move."""
    body = text.rstrip(",")
    count = len(text) - len(body)
    moved = [part.strip() for part in body.rsplit(",", count)[1:]]
    return body, moved if 0 < len(moved) == count <= 2 and all(moved) else []


def _is_inverted_name(body: str, moved: list[str]) -> bool:
    """What moves must be a forename or a title, and what stays a surname with, at most, suffixes and dates."""
    if any(_is_suffix(part) or any(char.isdigit() for char in part) for part in moved):
        return False
    if moved[-1].lower() in _ARTICLES or moved[0].endswith((" of", " for")):
        return True
    surname, *further = body.rsplit(",", len(moved))[0].split(",")
    is_one_name = len(surname.split()) <= _LONGEST_SURNAME and " of " not in surname and "(" not in surname
    return is_one_name and all(_is_suffix(part) or part.strip()[:1].isdigit() for part in further)


def _is_suffix(part: str) -> bool:
    """Whether a part follows a name in natural order too. Initials such as "J.R." and names such as "Ed" do not."""
    word = part.strip()
    return bool(_NUMERAL.fullmatch(word)) or word in _EXACT_SUFFIXES or word.lower().removesuffix(".") in _SUFFIXES


def invert(text: str, count: int) -> str:
    """Move so many parts from the end to the front."""
    front = ""
    for _ in range(count):
        rest, comma, last = text.rpartition(",")
        if not comma:
            break
        word = last.strip(" \t")
        front += word if word.lower() == "l'" else word + " "
        text = rest.rstrip(", \t")
    return (front + text).rstrip(" ")

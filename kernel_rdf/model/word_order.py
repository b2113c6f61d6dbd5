"""Natural word order, from the initial comma of 2007 (Kernel section 8.1) and the trailing comma of 2010."""

# fmt: off
_ARTICLES = frozenset({
    "the", "a", "an", "le", "la", "les", "l'", "un", "une", "der", "die", "das", "ein", "eine", "el", "los", "las",
    "una", "il", "lo", "gli", "de", "het", "een",
})
# fmt: on


def from_initial_comma(text: str) -> str:
    """Move the last part to the front, and ahead of it a last part that a comma closes.

    >>> from_initial_comma("McCartney, Paul, Sir,")
    'Sir Paul McCartney'
    """
    body = text.rstrip(", \t")
    closed = "," in text[len(body) :]
    return _invert(body, 2 if closed else 1) or text


def from_trailing_comma(text: str, kind: str) -> str:
    """Move one part for each trailing comma, unless the comma looks like a cataloguer's stray.

    >>> from_trailing_comma("Tang, Ning,", "name"), from_trailing_comma("Tang, Ning, 1950-,", "name")
    ('Ning Tang', 'Tang, Ning, 1950-,')
    """
    body = text.rstrip(",")
    count = len(text) - len(body)
    moved = [part.strip() for part in body.rsplit(",", count)[1:]]
    if not 0 < len(moved) == count <= 2 or not all(moved):
        return text
    is_name = kind == "name" and not any(char.isdigit() for part in moved for char in part)
    is_title = kind == "title" and moved[-1].lower() in _ARTICLES
    return _invert(body, count) if is_name or is_title else text


def _invert(text: str, count: int) -> str:
    front = ""
    for _ in range(count):
        rest, comma, last = text.rpartition(",")
        if not comma:
            break
        word = last.strip(" \t")
        front += word if word.lower() == "l'" else word + " "
        text = rest.rstrip(", \t")
    return (front + text).rstrip(" ")

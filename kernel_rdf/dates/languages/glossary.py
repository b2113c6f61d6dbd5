"""Each language's words and calendar names, as one table to look phrases up in."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from kernel_rdf.dates.languages.calendar_names import MONTHS, SHORT_WEEKDAYS, WEEKDAYS
from kernel_rdf.dates.languages.words import WORDS
from kernel_rdf.dates.points import MONTH_NAMES

WORD = re.compile(r"([^\W\d_]+)")
ENDING = "-"

# In shorter words an accent is often all that tells two apart, as in "før" and "for".
_SHORTEST_WITHOUT_ACCENTS = 4


class Glossary(NamedTuple):
    """One language. A phrase is its folded words, after ENDING if it is joined to a number."""

    language: str
    meanings: dict[tuple[str, ...], str]
    short_weekdays: frozenset[str]


def fold(word: str) -> str:
    """A word without its case and, unless it is short, without its accents.

    >>> fold("Février"), fold("Før")
    ('fevrier', 'før')
    """
    word = word.casefold()
    if word.isascii() or len(word) < _SHORTEST_WITHOUT_ACCENTS:
        return word
    return "".join(letter for letter in unicodedata.normalize("NFD", word) if not unicodedata.combining(letter))


@cache
def glossaries() -> list[Glossary]:
    """One for each language, made when the first is needed."""
    return [_glossary(language) for language in MONTHS]


def _glossary(language: str) -> Glossary:
    # Later rows win: Finnish "kesä" is short for June, but it is also summer.
    rows = [
        ("", WEEKDAYS[language]),
        *zip(MONTH_NAMES, MONTHS[language], strict=True),
        *WORDS.get(language, {}).items(),
    ]
    meanings = {_phrase(entry): meaning for meaning, entries in rows for entry in entries.split(", ")}
    return Glossary(language, meanings, frozenset(map(fold, SHORT_WEEKDAYS[language].split(", "))))


def _phrase(entry: str) -> tuple[str, ...]:
    words = tuple(map(fold, WORD.findall(entry)))
    return (ENDING, *words) if entry.startswith(ENDING) else words

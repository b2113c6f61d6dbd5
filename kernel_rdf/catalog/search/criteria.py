"""What a search asks for, checked once."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from kernel_rdf.catalog.search.fields import Fields
from kernel_rdf.catalog.search.words import folded, words_in
from kernel_rdf.dates import read_date
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt

When: TypeAlias = str | int | tuple[int | None, int | None]

# Stands for an open end.
FAR = 10**9
_MOST_WORDS = 64
_YEARS = re.compile(r"([0-9]{1,4})?\s*(-|\u2013|\.\.)?\s*(?(2)([0-9]{1,4})?)")


class Criteria(NamedTuple):
    """Words anywhere, words in who, and a span of years that the record's own must overlap."""

    words: list[str]
    who: list[str]
    years: tuple[int, int] | None

    def accept(self, fields: Fields) -> bool:
        """Whether a record meets all the criteria."""
        if self.years:
            span = span_of(fields)
            if not span or span[0] > self.years[1] or span[1] < self.years[0]:
                return False
        return _has_all(fields.who, self.who) and _has_all(" ".join(fields[:3]), self.words)


def span_of(fields: Fields) -> tuple[int, int] | None:
    """A record's first and last year, if it is dated."""
    if fields.earliest is None and fields.latest is None:
        return None
    return _closed(fields.earliest, fields.latest)


def criteria_of(words: str | Iterable[str], who: str | None, when: When | None) -> Criteria | None:
    """Check a caller's arguments. None when nothing can match, because a text is all punctuation."""
    texts = [words if isinstance(words, str) else " ".join(words), who or ""]
    found = [words_in(text) for text in texts]
    if sum(map(len, found)) > _MOST_WORDS:
        raise UsageError(f"a search takes at most {_MOST_WORDS} different words")
    years = None if when is None or (isinstance(when, str) and not when.strip()) else _years_of(when)
    if any(text.strip() and not listed for text, listed in zip(texts, found, strict=True)):
        return None
    return Criteria(found[0], found[1], years)


def _years_of(when: When) -> tuple[int, int]:
    ends = _read_years(when.strip()) if isinstance(when, str) else (when, when) if isinstance(when, int) else when
    is_pair = isinstance(ends, tuple | list) and len(ends) == 2
    if not is_pair or not all(isinstance(end, int | None) for end in ends) or all(end is None for end in ends):
        raise UsageError(f"{excerpt(str(when))} is not a year or a range of years, such as 1958, 1950-1960 or 1950-")
    first, last = _closed(*ends)
    if first > last:
        raise UsageError(f"the years {excerpt(str(when))} run backwards; give the earlier one first, both in full")
    return first, last


def _read_years(text: str) -> tuple[int | None, int | None]:
    if found := _YEARS.fullmatch(text):
        first, last = (int(year) if year else None for year in (found[1], found[3]))
        return first, last if found[2] else first
    date = read_date(text)
    return None if date.open_start else date.earliest, None if date.open_end else date.latest


def _closed(first: int | None, last: int | None) -> tuple[int, int]:
    return -FAR if first is None else max(-FAR, min(first, FAR)), FAR if last is None else max(-FAR, min(last, FAR))


def _has_all(text: str, words: list[str]) -> bool:
    tokens = f" {' '.join(text.split())} "
    return all(f" {' '.join(folded(word).split())} " in tokens for word in words)

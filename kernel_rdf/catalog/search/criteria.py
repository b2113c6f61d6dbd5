"""What a search asks for, checked once."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, TypeAlias

from kernel_rdf.catalog.search.fields import Fields, tag_of
from kernel_rdf.catalog.search.words import folded, with_plurals, words_before_stars, words_in
from kernel_rdf.dates import read_date
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt

When: TypeAlias = str | int | tuple[int | None, int | None]
Span: TypeAlias = tuple[int, int]

# Stands for an open end.
FAR = 10**9
# It overlaps nothing, and sorts last.
UNDATED = (FAR + 1, -FAR - 1)
# One letter starts too many words to look through.
_SHORTEST_PREFIX = 2
_DECADE = re.compile("(-?[0-9]{0,8}0)s?")
_MOST_WORDS = 64
_YEARS = re.compile(r"([0-9]{1,4})?\s*(-|\u2013|\.\.)?\s*(?(2)([0-9]{1,4})?)")


class Word(NamedTuple):
    """A word as it was typed, and the folded forms that meet it. The first form is the exact one."""

    typed: str
    forms: tuple[str, ...]
    is_prefix: bool = False

    def pattern(self, exact: bool = False) -> re.Pattern[str]:
        """What finds it in folded text."""
        forms = "|".join(r"\s+".join(form.split()) for form in self.forms[: 1 if exact else None])
        return re.compile(rf"(?<!\S)(?:{forms})" + (r"\S*" if self.is_prefix else r"(?!\S)"))


def exact_word(typed: str) -> Word:
    """A word that no other form meets."""
    return Word(typed, (" ".join(folded(typed).split()),))


class Criteria(NamedTuple):
    """Words anywhere, words in who, spans of years that the record's own must overlap, and values of facets."""

    words: Sequence[Word] = ()
    who: Sequence[Word] = ()
    years: Sequence[Span] = ()
    facets: Sequence[tuple[str, str]] = ()

    @property
    def tags(self) -> list[str]:
        """The tokens of the facets' values."""
        return [tag_of(name[0] + value) for name, value in self.facets]

    def accept(self, fields: Fields) -> bool:
        """Whether a record meets all the criteria."""
        first, last = span_of(fields) or UNDATED
        who = f"{fields.who} {fields.joined_who}"
        text = f"{who} {fields.what} {fields.rest} {fields.joined_rest}"
        return (
            all(first <= end and last >= start for start, end in self.years)
            and all(tag in fields.tags for tag in self.tags)
            and all(word.pattern().search(who) for word in self.who)
            and all(word.pattern().search(text) for word in self.words)
        )


def span_of(fields: Fields) -> Span | None:
    """A record's first and last year, if it is dated."""
    first, last = fields.earliest, fields.latest
    if first is None or last is None:
        return None if first is last else _closed(first, last)
    return (first, last) if -FAR < first <= last < FAR else _closed(first, last)


def criteria_of(
    words: Iterable[str], who: str | None, when: When | None, narrowing: Mapping[str, object]
) -> Criteria | None:
    """Check a caller's arguments. None when nothing can match, because a text is all punctuation."""
    texts = [" ".join(words), who or ""]
    # Williams is not the plural of William.
    found = [_words_of(texts[0], plurals=True), _words_of(texts[1], plurals=False)]
    values = [(name, it) for name, given in narrowing.items() for it in _values_in(given)]
    if sum(map(len, found)) + len(values) > _MOST_WORDS:
        raise UsageError(f"a search takes at most {_MOST_WORDS} different words")
    years = [] if when is None or (isinstance(when, str) and not when.strip()) else [_years_of(when)]
    years += [_decade_of(value) for name, value in values if name == "decade"]
    facets = [(name, _checked_text(name, value)) for name, value in values if name != "decade"]
    if any(text.strip() and not listed for text, listed in zip(texts, found, strict=True)):
        return None
    return Criteria(found[0], found[1], years, facets)


def _words_of(text: str, plurals: bool) -> list[Word]:
    starred = set(words_before_stars(text))
    return [
        word._replace(is_prefix=True)
        if word.typed in starred and len(word.forms[0]) >= _SHORTEST_PREFIX
        else word._replace(forms=with_plurals(word.forms[0]) if plurals else word.forms)
        for word in map(exact_word, words_in(text))
    ]


def _values_in(given: object) -> list[object]:
    values = given if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    return [value for value in values if value is not None and value != ""]


def _checked_text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise UsageError(f"a {name} is text, not {type(value).__name__}")
    return value.encode(errors="replace").decode()


def _decade_of(value: object) -> Span:
    if not (found := _DECADE.fullmatch(str(value).strip())):
        raise UsageError(f"{excerpt(str(value))} is not a decade, such as 1950 or 1950s")
    return int(found[1]), int(found[1]) + 9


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

"""What the derived layer says about a date: a literal, and its first and last year."""

import re
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.dates import edtf, literals, spellings, translating, wording
from kernel_rdf.dates.model import UNKNOWN, Date, ImpossibleDateError, Point, Years
from kernel_rdf.dates.shortcuts import read_common


class DateReading(NamedTuple):
    """A literal and its astronomical years. A plain string is the text unchanged, with an empty datatype."""

    lexical: str
    datatype: str = ""
    earliest: int | None = None
    latest: int | None = None
    open_start: bool = False
    open_end: bool = False


_DIGIT = re.compile("[0-9]|[０-９][年년]")
_ALL_ZEROS = re.compile(r"\s*+(?:\[:\] *+)?\[?0[-0./:_+ T]*+Z?\]?\s*+")


def read_date(text: str) -> DateReading:
    """Read one value, as far as it is certain.

    >>> read_date("April 23, 2009")[:2]
    ('2009-04-23', 'http://www.w3.org/2001/XMLSchema#date')
    >>> read_date("9/7/2016")[:4]
    ('9/7/2016', '', 2016, 2016)
    """
    if common := read_common(text):
        return tuple.__new__(DateReading, (*common, False, False))
    if not _DIGIT.search(text):
        return DateReading(text)
    return _read_lately(text) if len(text) <= spellings.LONGEST_PHRASE else read_in_full(text)


def read_in_full(text: str) -> DateReading:
    """Read a value without the shortcuts."""
    trimmed = text.strip()
    try:
        date = spellings.parse(trimmed)
    except ImpossibleDateError:
        return DateReading(text)
    if date and (literal := literals.write(date)):
        return DateReading(literal[0], literal[1], *_years(date))
    if len(text) > spellings.LONGEST_PHRASE:
        return DateReading(text, "", *(_years(date) if date else UNKNOWN))
    years = edtf.find_years(trimmed.lower().removeprefix("[:]").lstrip())
    years = years or (_years(date) if date else wording.find_years(spellings.simplify(text)))
    return DateReading(text, "", *years) if years else _read_translated(text)


# Neighbouring records often have the same date.
_read_lately = lru_cache(maxsize=32)(read_in_full)


def is_placeholder(text: str) -> bool:
    """Whether a date is all zeros, which EZID and many databases write for "unknown".

    >>> is_placeholder("0000"), is_placeholder("0000-00-00 00:00:00"), is_placeholder("0001")
    (True, True, False)
    """
    return "0000" in text and _ALL_ZEROS.fullmatch(text) is not None


def former_literal(text: str) -> tuple[str, str] | None:
    """The typed literal that the first release wrote for a text, if it was wrong. Stored RDF still holds it.

    >>> former_literal("2019-~12/2020")[0], former_literal("2019-12/2020")
    ('2019/2020-12~', None)
    """
    if read_common(text):
        return None
    try:
        date = spellings.parse(text.strip(), regroup=False)
    except ImpossibleDateError:
        return None
    literal = literals.write(date) if date else None
    return literal if literal and literal != read_date(text)[:2] else None


def _read_translated(text: str) -> DateReading:
    """As much as all the languages that can read the text agree on."""
    translations = translating.translations(text)
    if (date := translating.agreed_date(translations)) and (literal := literals.write(date)):
        return DateReading(literal[0], literal[1], *_years(date))
    years = {_years_of_translation(english) for english in translations}
    return DateReading(text, "", *(years.pop() if len(years) == 1 else UNKNOWN))


def _years_of_translation(english: str) -> Years:
    try:
        date = translating.parse(english)
    except ImpossibleDateError:
        return UNKNOWN
    return _years(date) if date else wording.find_years(english) or UNKNOWN


def _years(date: Date) -> Years:
    firsts, lasts = [], []
    for item in date:
        start, end = (item, item) if isinstance(item, Point) else item
        if start:
            firsts.append(start.year)
        if end:
            lasts.append(end.last_year)
    open_start, open_end = len(firsts) < len(date), len(lasts) < len(date)
    return Years(None if open_start else min(firsts), None if open_end else max(lasts), open_start, open_end)

"""What the derived layer says about a date: a literal, and its first and last year."""

import re
from typing import NamedTuple

from kernel_rdf.dates import literals, spellings, wording
from kernel_rdf.dates.model import Date, ImpossibleDateError, Point
from kernel_rdf.dates.shortcuts import read_common


class DateReading(NamedTuple):
    """A literal and its astronomical years. A plain string is the text unchanged, with an empty datatype."""

    lexical: str
    datatype: str = ""
    earliest: int | None = None
    latest: int | None = None
    open_start: bool = False
    open_end: bool = False


_DIGIT = re.compile("[0-9]")


def read_date(text: str) -> DateReading:
    """Read one value, as far as it is certain.

    >>> read_date("April 23, 2009")[:2]
    ('2009-04-23', 'http://www.w3.org/2001/XMLSchema#date')
    >>> read_date("9/7/2016")[:4]
    ('9/7/2016', '', 2016, 2016)
    """
    if common := read_common(text):
        return tuple.__new__(DateReading, (*common, False, False))
    return read_in_full(text) if _DIGIT.search(text) else DateReading(text)


def read_in_full(text: str) -> DateReading:
    """Read a value without the shortcuts."""
    try:
        date = spellings.parse(text.strip())
    except ImpossibleDateError:
        return DateReading(text)
    if date:
        lexical, datatype = literals.write(date) or (text, "")
        return DateReading(lexical, datatype, *_years(date))
    if len(text) > spellings.LONGEST_PHRASE:
        return DateReading(text)
    return DateReading(text, "", *wording.find_years(spellings.simplify(text)))


def _years(date: Date) -> wording.Years:
    firsts, lasts = [], []
    for item in date:
        start, end = (item, item) if isinstance(item, Point) else item
        if start:
            firsts.append(start.year)
        if end:
            lasts.append(end.last_year)
    open_start, open_end = len(firsts) < len(date), len(lasts) < len(date)
    return wording.Years(None if open_start else min(firsts), None if open_end else max(lasts), open_start, open_end)

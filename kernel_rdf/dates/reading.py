"""What the derived layer says about a date: a literal, and its first and last year."""

import re
from typing import NamedTuple

from kernel_rdf.dates import literals, spellings, wording
from kernel_rdf.dates.model import Date, ImpossibleDateError, Point


class DateReading(NamedTuple):
    """A literal and its astronomical years. A plain string is the text unchanged, with an empty datatype."""

    lexical: str
    datatype: str = ""
    earliest: int | None = None
    latest: int | None = None
    open_start: bool = False
    open_end: bool = False


# The commonest values: a year, perhaps approximate, and a day that every year has.
_COMMON = re.compile(
    r"(?:\[:\] )?(ca\. )?([1-9][0-9]{3})"
    r"(?:(-?)(0[1-9]|1[0-2])\3(0[1-9]|1[0-9]|2[0-8]|(?<!02)(?<!02-)(?:29|30)))?"
)
_DIGIT = re.compile("[0-9]")


def read_date(text: str) -> DateReading:
    """Read one value, as far as it is certain.

    >>> read_date("April 23, 2009")[:2]
    ('2009-04-23', 'http://www.w3.org/2001/XMLSchema#date')
    >>> read_date("9/7/2016")[:4]
    ('9/7/2016', '', 2016, 2016)
    """
    if common := _COMMON.fullmatch(text):
        circa, digits, _, month, day = common.groups()
        year = int(digits)
        lexical, datatype = (f"{digits}-{month}-{day}", literals.DATE) if month else (digits, literals.YEAR)
        if circa:
            lexical, datatype = lexical + "~", literals.EDTF
        return DateReading(lexical, datatype, year, year, False, False)
    if not _DIGIT.search(text):
        return DateReading(text)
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

"""The years in a phrase that is not a date of any known form.

>>> find_years("may 14-june 2, 1914")
Years(earliest=1914, latest=1914, open_start=False, open_end=False)
"""

import re
from typing import NamedTuple

from kernel_rdf.dates.model import ImpossibleDateError
from kernel_rdf.dates.points import MONTHS, parse_point


class Years(NamedTuple):
    """The first and last year of a date. An end that is open or unknown is None."""

    earliest: int | None = None
    latest: int | None = None
    open_start: bool = False
    open_end: bool = False


UNKNOWN = Years()

# With wording around it, a number outside these years is more likely something else.
_PLAUSIBLE = range(1000, 2200)

_NOT_A_YEAR = (
    r"t?(?<![0-9])[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]++)?)?"
    r"(?:z| ?(?:gmt|utc)?[+-][0-9]{2}:?[0-9]{2}(?![0-9-]))?"
    r"|(?:\b(?:box|folder|item|issue|no|nos|nr|number|ms|vol|pp?|page|room|reel|id|at)\.? |[#$£€] ?)"
    r"[0-9]{4}(?:-[0-9]++)?"
    r"|[0-9]{4} ?(?:h|hrs?|hours|copies|pages|pp?|years|ft|m)\b"
)
_CORRECTION = r"\A.*\bi\. ?e\b\.?,?"
# Other eras and calendars, negations, distances from a year, and addresses.
_UNREADABLE = (
    r"(?<![a-z])(?:b\.? ?c|b\.?c\.?e|b\.?p|a\.?h|b\.?e\.|v\.? ?chr|a\.c|j\.?-c|hijri)(?![a-z])"
    r"|\b(?:not|ago|century|centuries)\b|\bbce[0-9]|://|\b(?:ark|doi|urn|info):|[0-9] be\b|\A-"
)
_UPPER_BOUND = (
    r"(?:not? (?:after|later than)|(?:on or )?before|prior to|until|till|up to|(?:to|by)(?= [0-9])|pre|ante)\b|<|\.\.|/"
)
_LOWER_BOUND = r"(?:not? (?:before|earlier than)|(?:on or )?after|since|post(?=[- ][0-9]))\b|>"
_OPEN_START = r"\bor (?:before|earlier)\Z"
# The hyphens of "185-" and "18--" stand for digits.
_OPEN_END = (
    r"(?:(?<!\b[0-9]{3})(?<!\b[0-9]{2}-)-(?: ?\?)?|/|\.\.|\+"
    r"|\b(?:present|ongoing|onwards?|to date|(?:or|and) (?:after|later)))\Z"
)
_OTHER_BOUND = r"\b(?:before|after|prior|since|pre|post|earlier|later)\b"

_NUMBER = (
    r"(?<![0-9])(?:"
    r"(?P<day>[0-9]{4}(?P<a>[-./])[0-9]{1,2}(?P=a)[0-9]{1,2}|[0-9]{1,2}(?P<b>[-./])[0-9]{1,2}(?P=b)[0-9]{4}|[0-9]{8})"
    r"|(?P<decade>[12][0-9]{2})(?:0['\u2019]?s|[ux]|-(?=\?))(?:(?: to | ?[-/] ?)(?P<last_decade>[0-9])0['\u2019]?s)?"
    r"|(?P<century>[12][0-9])(?:--|uu|xx)"
    r"|(?P<year>[0-9]{4})(?:(?P<link> ?[-/&] ?|, ?| (?:to|or|and) )(?P<short>[0-9]{1,2})"
    r"(?![0-9]|[-./][0-9]|[a-z]| (?!academic|school|fiscal|season|session|year)[a-z]))?"
    r"|(?P<unclear>[0-9]{5,}+|[0-9]{1,2}[-./][0-9]{1,2}[-./][0-9]{2})"
    r")(?![0-9])"
)
_PART_OF_A_CODE_BEFORE = r"(?:[0-9]\.|_|(?<![a-z])(?!(?:c|p|ca|fy)\Z)[a-z]+)\Z"


def find_years(text: str) -> Years:
    """The years of a simplified phrase, or UNKNOWN if any of them is in doubt."""
    text = re.sub(_NOT_A_YEAR, " ", re.sub(_CORRECTION, "", text)).strip()
    upper, lower = re.match(_UPPER_BOUND, text), re.match(_LOWER_BOUND, text)
    open_start, open_end = upper or re.search(_OPEN_START, text), lower or re.search(_OPEN_END, text)
    rest = text[bound.end() :].lstrip("- ") if (bound := upper or lower) else text
    if re.search(_UNREADABLE, rest) or (not open_start and not open_end and re.search(_OTHER_BOUND, text)):
        return UNKNOWN
    try:
        years = _all_years(rest)
    except ImpossibleDateError:
        return UNKNOWN
    if not years or (len(years) == 1 and _crosses_new_year(rest)) or (bound and re.search(_OTHER_BOUND, rest)):
        return UNKNOWN
    return Years(None if open_start else min(years), None if open_end else max(years), bool(open_start), bool(open_end))


def _all_years(text: str) -> list[int]:
    years: list[int] = []
    previous_end = 0
    for number in re.finditer(_NUMBER, text):
        before = text[previous_end : number.start()]
        previous_end = number.end()
        if re.search(_PART_OF_A_CODE_BEFORE, before[-12:]) or text[previous_end : previous_end + 1].isalpha():
            return []
        found = _years_of(number)
        if not found:
            return []
        # A range that runs backwards, or a time of day without its colon.
        if years and found[0] < years[-1] and before.strip() in ("", "-", "/", "to"):
            return []
        years += found
    return years if all(year in _PLAUSIBLE for year in years) else []


def _years_of(number: re.Match[str]) -> list[int]:
    if day := number["day"]:
        point = parse_point(day)
        return [point.year if point else int(day[-4:])]
    if decade := number["decade"]:
        first, last = int(decade + "0"), int(decade[:2] + (number["last_decade"] or decade[2]) + "9")
        is_decade_or_century = first % 100 == 0 and "s" in number[0]
        return [] if is_decade_or_century or last < first else [first, last]
    if century := number["century"]:
        return [int(century + "00"), int(century + "99")]
    if number["unclear"]:
        return []
    year = int(number["year"])
    return _with_short_end(year, number["link"], number["short"]) if number["short"] else [year]


def _with_short_end(year: int, link: str, short: str) -> list[int]:
    """A year and a number after it, as in 1914-18, which may also be a month or one of EDTF's seasons."""
    step = 10 ** len(short)
    last = year + (int(short) - year) % step
    if link in ("-", "/") and 1 <= int(short) <= 12:
        return [] if last == year + 1 or (len(short) == 1 and int(short) > year % 10) else [year]
    if last == year + 1:
        return [year, last]
    may_be_month_or_season = link == "-" and year >= 2000 and int(short) <= 24
    return [year, last] if last // step == year // step and not may_be_month_or_season else []


def _crosses_new_year(text: str) -> bool:
    """Whether the months run backwards, as in "December 28-January 3, 1915", so that one year is not named."""
    months = [MONTHS[word] for word in re.findall("[a-z]+", text) if word in MONTHS]
    return months != sorted(months)

"""The years in an English phrase that is not a date of any known form.

>>> find_years("may 14-june 2, 1914")
Years(earliest=1914, latest=1914, open_start=False, open_end=False)
"""

import re

from kernel_rdf.dates import english
from kernel_rdf.dates.model import PLAUSIBLE_YEARS, UNKNOWN, ImpossibleDateError, Years
from kernel_rdf.dates.points import MONTHS, parse_point

_NOT_A_YEAR = (
    r"(?:\bat |t)?(?<![0-9])[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]++)?)?"
    r"(?:z| ?(?:gmt|utc)?[+-][0-9]{2}:?[0-9]{2}(?![0-9-]))?"
    r"(?: ?[ap]\.?m\b\.?)?(?: (?:utc?|gmt|[a-z]{1,2}[sd]t|[cew]et)\b)?"
    r"|\b(?:at )?[0-9]{1,2} ?[ap]\.?m\b"
    r"|(?:\b(?:box|folder|item|issue|no|nos|nr|number|ms|vol|pp?|page|room|reel|id|at)\.? |[#$£€] ?)"
    r"[0-9]{1,4}(?:-[0-9]++)?(?![0-9:])"
    r"|\b(?:v|no|vol|pt)\. ?[0-9]{1,3}(?![0-9])|\b(?:n\. ?d|no date)\b"
    # The first and last ISO weeks may lie partly in another year.
    r"|(?<=[0-9]{4})-w(?:0[2-9]|[1-4][0-9]|5[01])(?:-[1-7])?\b"
    r"|[0-9]{4} ?(?:h|hrs?|hours|copies|pages|pp?|years|ft|m)\b"
)
# Only after another date: alone, "i. e. 1500" is Hungarian for 1500 BC.
_CORRECTION = r"\A(?=.*(?:[0-9]|\b[mdclxvi]{3,}\b).*\bi\. ?e\b)(?!(?:.*\bi\. ?e\b){2}).*\bi\. ?e\b\.?,?"
_LEADING_EVENTS = rf"\A(?>(?:{'|'.join(sorted(english.EVENTS))})[.,:]? |[bd]\. )++"
_ORDINAL_OR_ERA = r"(?<=[0-9])(?:st|nd|rd|th)\b|\b(?:a\. ?d|c\. ?e)\b"
_WORD = r"[^\W\d_]+"
# Any other sign may be a bound or a margin, as in "≤1950" and "1950 ± 30". So may a dash or dots before the date.
_UNKNOWN_SIGN = r"""[^\w .,;:()/&?~'"\u2019©℗-]|\A(?:-|\.\.)|(?:[(:~,/]|\b(?:ca?|circa)\.?) ?-"""
_UPPER_BOUND = (
    r"(?:not? (?:after|later than)|(?:on or )?before|prior to|until|till|up to"
    r"|(?:to|by|through)(?= )|pre|ante)\b|<|\.\.|/"
)
_LOWER_BOUND = r"(?:not? (?:before|earlier than)|(?:on or )?after|since|post(?=[- ][0-9]))\b|>"
_CLOSED_SINCE = r"\Asince (?=.* (?:to|until|till) [^0-9]*[0-9])"
_OPEN_START = r"\bor (?:before|earlier)\Z"
# The hyphens of "185-" and "18--" stand for digits.
_OPEN_END = (
    r"(?:(?<!\b[0-9]{3})(?<!\b[0-9]{2}-)-(?: ?\?)?|/|\.\.|\+"
    r"|\b(?:(?:(?:to|until) )?(?:the )?(?:present|ongoing)|to date"
    r"|(?:and )?onwards?|on|ff|(?:or|and) (?:after|later)))\Z"
)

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
_LAST_SEASON = 41
_PART_OF_A_CODE_BEFORE = r"(?:[0-9]\.|_|(?<![a-z])(?!(?:c|p|ca|fy)\Z)[a-z]+)\Z"


def find_years(text: str) -> Years | None:
    """The years of a simplified phrase. None if it has a word that is not known, and UNKNOWN if they are in doubt."""
    text = " ".join(re.sub(_NOT_A_YEAR, " ", re.sub(_CORRECTION, "", text)).split())
    text, open_start, open_end = _without_bounds(re.sub(_LEADING_EVENTS, "", text))
    text = re.sub(_ORDINAL_OR_ERA, "", text)
    rest = re.sub(_NUMBER, " ", text)
    if not english.WORDS.issuperset(re.findall(_WORD, rest)):
        return None
    try:
        years = _all_years(text)
    except ImpossibleDateError:
        return UNKNOWN
    if not years or (open_start and open_end) or re.search(_UNKNOWN_SIGN, text) or _has_loose_link(text):
        return UNKNOWN
    if (len(years) == 1 and _crosses_new_year(text)) or _has_stray_number(rest, years):
        return UNKNOWN
    return Years(None if open_start else min(years), None if open_end else max(years), open_start, open_end)


def _without_bounds(text: str) -> tuple[str, bool, bool]:
    """The phrase without the words that leave it open, and whether its start and its end are open."""
    text = re.sub(_CLOSED_SINCE, "", text)
    upper, lower = re.match(_UPPER_BOUND, text), re.match(_LOWER_BOUND, text)
    if bound := upper or lower:
        text = text[bound.end() :].lstrip("-= ")
    earlier, later = re.search(_OPEN_START, text), re.search(_OPEN_END, text)
    if bound := earlier or later:
        text = text[: bound.start()]
    return text, bool(upper or earlier), bool(lower or later)


def _has_loose_link(text: str) -> bool:
    """Whether a word such as "until" lacks a date on one side, so that it may be a bound."""
    sides = re.split(rf"\b(?:{'|'.join(sorted(english.LINKS))})\b", text)
    return not all(
        re.search("[0-9]", side) or english.PARTS_OF_A_YEAR.intersection(re.findall(_WORD, side)) for side in sides
    )


def _has_stray_number(rest: str, years: list[int]) -> bool:
    """Whether a number beside the years is no day or month, as in "950-1050" or the shelf mark in "1903 15-1474"."""
    may_have_days = len(years) == 1 or not MONTHS.keys().isdisjoint(re.findall(_WORD, rest))
    return any(int(number) > (31 if may_have_days else 12) for number in re.findall("[0-9]+", rest))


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
    return years if all(year in PLAUSIBLE_YEARS for year in years) else []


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
    may_be_month_or_season = link == "-" and year >= 2000 and int(short) <= _LAST_SEASON
    return [year, last] if last // step == year // step and not may_be_month_or_season else []


def _crosses_new_year(text: str) -> bool:
    """Whether the months run backwards, as in "December 28-January 3, 1915", so that one year is not named."""
    months = [MONTHS[word] for word in re.findall("[a-z]+", text) if word in MONTHS]
    return months != sorted(months)

"""Single dates and times as people and programs write them.

>>> parse_point("23 apr 2009") == parse_point("4/23/2009") == Point(2009, 4, 23)
True
"""

import re

from kernel_rdf.dates import iso, temper
from kernel_rdf.dates.model import UTC_NAMES, ImpossibleDateError, Point, checked_point

_MONTH_NAMES = "january february march april may june july august september october november december"
MONTH_NAMES = _MONTH_NAMES.split()
MONTHS = {spelling: number for number, name in enumerate(MONTH_NAMES, 1) for spelling in (name, name[:3])} | {"sept": 9}

_YEAR_FIRST = r"([0-9]{4})([-./])([0-9]{1,2})\2([0-9]{1,2})"
_YEAR_LAST = r"([0-9]{1,2})([-./])([0-9]{1,2})\2([0-9]{4})"
_YEAR_AND_MONTH = r"([0-9]{4})([-./])(0[0-9]|1[0-2])"
_MONTH_AND_YEAR = r"(0?[1-9]|1[0-2])/([0-9]{4})|(0[1-9]|1[0-2])[-.]([0-9]{4})"
_COMPACT = r"([0-9]{4})([0-9]{2})([0-9]{2})"

_GAP = r"(?:[.,]{0,2} |[-./,])?"
_DAY = r"(?P<day>[0-9]{1,2})(?![0-9])(?:st|nd|rd|th)?"
_MONTH = r"(?P<month>[a-z]{3,9}+)"
_YEAR = r"(?P<year>[0-9]{4})"
_WEEKDAY = r"(?:(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\.?,? )?"
_NAMED_MONTH = (
    rf"{_WEEKDAY}{_MONTH}{_GAP}(?:{_DAY}{_GAP})?{_YEAR}",
    rf"{_WEEKDAY}{_DAY}(?: of)?{_GAP}{_MONTH}{_GAP}{_YEAR}",
    rf"{_YEAR}{_GAP}{_MONTH}(?:{_GAP}{_DAY})?",
)

_ZONE = r"(?: ?(?:(?:gmt|utc)?([+-][0-9]{2}(?::?[0-9]{2})?)|(z|ut|[a-z]{2,3}t|utc)))?"
_SECONDS = r"([0-9]{2})(?:[.,]([0-9]++))?"
_CLOCK = rf"(.+?)(?:,? at |,? |t|_)([0-9]{{1,2}}):([0-9]{{2}})(?::{_SECONDS})?(?: ?([ap])\.?m\.?)?{_ZONE}"
# The empty group stands for "am" or "pm", so that both clocks have the same groups.
_COMPACT_CLOCK = rf"([0-9]{{8}})(?:t|(?=[0-9]{{6}}))([0-9]{{2}})([0-9]{{2}})(?:{_SECONDS})?(){_ZONE}"

_DECADE_OR_CENTURY = r"([0-9]{2}[1-9])0['\u2019]?s|([12][0-9]{2})[ux]|([12][0-9])(?:--|uu|xx|\?\?)"
_BEFORE_COMMON_ERA = r"([0-9]{1,4}) ?b\.? ?c\.?(?: ?e\.?)?|b\.?c\.?(?:e\.?)? ?([0-9]{1,4})"
_COMMON_ERA = r"([0-9]{1,4}) ?(?:a\.? ?d|c\.? ?e)\.?|a\.? ?d\.? ?([0-9]{1,4})"


def parse_point(text: str) -> Point | None:
    """Read a simplified text. None if it is not certain; raises ImpossibleDateError if it cannot be."""
    return temper.parse_point(text) or _day_or_month(text) or _time(text) or _span_of_years(text) or _with_era(text)


def _day_or_month(text: str) -> Point | None:
    parts = _numeric(text) or _named_month(text)
    if not parts:
        return None
    year, month, day = (int(part) for part in parts)
    if not year:
        raise ImpossibleDateError
    return checked_point(Point(year, month, day))


def _numeric(text: str) -> tuple[str, str, str] | None:
    if not text[:1].isdigit():
        return None
    if found := re.fullmatch(_YEAR_FIRST, text):
        return found[1], found[3], found[4]
    if found := re.fullmatch(_COMPACT, text):
        return found[1], found[2], found[3]
    if found := re.fullmatch(_YEAR_LAST, text):
        month, day = sorted((found[1], found[3]), key=int)
        # The order of day and month is known only when one cannot be a month, or when it does not matter.
        return (found[4], month, day) if int(day) > 12 or int(day) == int(month) else None
    if found := re.fullmatch(_YEAR_AND_MONTH, text):
        may_be_two_years = found[2] == "/" and (int(found[1]) + 1) % 100 == int(found[3])
        is_no_month = found[3] == "00" and (found[2] != "-" or found[1].endswith("99"))
        return None if may_be_two_years or is_no_month else (found[1], found[3], "0")
    if found := re.fullmatch(_MONTH_AND_YEAR, text):
        return found[2] or found[4], found[1] or found[3], "0"
    return None


def _named_month(text: str) -> tuple[str, int, str] | None:
    for pattern in _NAMED_MONTH:
        found = re.fullmatch(pattern, text)
        if found and found["month"] in MONTHS:
            return found["year"], MONTHS[found["month"]], found["day"] or "0"
    return None


def _time(text: str) -> Point | None:
    found = (":" in text and re.fullmatch(_CLOCK, text)) or re.fullmatch(_COMPACT_CLOCK, text)
    day = _day_or_month(found[1]) if found else None
    if not found or not day:
        return None
    _, hour, minute, second, fraction, half, offset, name = found.groups("")
    if half:
        if not 1 <= int(hour) <= 12:
            return None
        hour = str(int(hour) % 12 + (12 if half == "p" else 0))
    if hour == "24":
        # The end of a day is a real time, but few readers of XSD accept it.
        return None
    zone = (0 if name.upper() in UTC_NAMES else name.upper()) if name else iso.parse_offset(offset)
    return checked_point(day._replace(time=hour.zfill(2) + minute + second + fraction, zone=zone))


def _span_of_years(text: str) -> Point | None:
    """A decade or a century. "1900s" may be either, so it is not read."""
    found = re.fullmatch(_DECADE_OR_CENTURY, text)
    if not found:
        return None
    known = found[1] or found[2] or found[3]
    return Point(int(known.ljust(4, "0")), unknown_digits=4 - len(known))


def _with_era(text: str) -> Point | None:
    before = re.fullmatch(_BEFORE_COMMON_ERA, text)
    found = before or re.fullmatch(_COMMON_ERA, text)
    if not found:
        return None
    year = int(found[1] or found[2])
    if not year:
        raise ImpossibleDateError
    return Point(1 - year if before else year)

"""Dates as people write them."""

import re
from datetime import datetime
from functools import lru_cache

from kernel_rdf.dates import read_date

_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
_POINT = re.compile(
    r"(?P<year>-?[0-9]{4})(?:-(?P<month>0[1-9]|1[0-2])(?:-(?P<day>[0-9]{2})"
    r"(?:T(?P<time>[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]++)?))?(?P<zone>Z|[+-][0-9]{2}:[0-9]{2})?)?)?(?P<mark>[~?%])?"
)
_DECADE_OR_CENTURY = re.compile("[1-9][0-9][0-9X]X")
# A date with any other letter is in somebody's words already.
_FOR_PROGRAMS = re.compile(r"(?:\[:\])?(?>[-0-9 ,./:+~?%{}TZX]|BCE)++(?:_\w++)?")
_LONGEST = 200


def readable_typed_date(text: str) -> str:
    """A record's value, in words if it is a date in TEMPER, ISO 8601 or EDTF.

    >>> readable_typed_date("18151223"), readable_typed_date("ca. 1880"), readable_typed_date("9/7/2016")
    ('23 December 1815', 'ca. 1880', '9/7/2016')
    """
    if len(text) <= _LONGEST and _FOR_PROGRAMS.fullmatch(text) and (reading := read_date(text)).datatype:
        return _worded(reading.lexical) or text
    return text


def readable_date(derived: str) -> str:
    """A date of the derived layer. One that is not certain stays as it is.

    >>> readable_date("1950~/1958"), readable_date("2004/.."), readable_date("{1846,1855-03}")
    ('about 1950 to 1958', 'from 2004', '1846 and March 1855')
    """
    return (len(derived) <= _LONGEST and _worded(derived)) or derived


def readable_moment(moment: datetime) -> str:
    """A time in UTC."""
    return f"{moment.day} {_MONTHS[moment.month - 1]} {moment.year}, {moment:%H:%M:%S} UTC"


def year_in_words(year: int) -> str:
    """An astronomical year, in which 0 is 1 BCE."""
    return str(year) if year > 0 else f"{1 - year} BCE"


@lru_cache(maxsize=1024)
def _worded(lexical: str) -> str | None:
    if not read_date(lexical).datatype and not re.fullmatch(r"\{.*\}|-[0-9]{4}.*", lexical):
        return None
    if lexical[:1] + lexical[-1:] != "{}":
        return _range(lexical, "/")
    members = [_range(member, "..") or "" for member in lexical[1:-1].split(",")]
    return " and ".join(filter(None, [", ".join(members[:-1]), members[-1]])) if all(members) else None


def _range(text: str, separator: str) -> str | None:
    start, found, end = text.partition(separator)
    first, last = ("" if it in ("", "..") else _point(it) for it in (start, end))
    if first is None or last is None or not found:
        return None if found else first
    if first and last:
        return f"{first}–{last}" if (first + last).isdecimal() else f"{first} to {last}"
    return f"from {first}" if first else last and f"until {last}"


def _point(text: str) -> str | None:
    if _DECADE_OR_CENTURY.fullmatch(text):
        return f"{text[:2]}00–{text[:2]}99" if text[2] == "X" else f"{text[:3]}0s"
    if not (found := _POINT.fullmatch(text)):
        return None
    year, mark = int(found["year"]), found["mark"]
    day, month = found["day"] and found["day"].lstrip("0"), found["month"] and _MONTHS[int(found["month"]) - 1]
    words = " ".join(filter(None, [day, month, year_in_words(year)]))
    if found["time"]:
        zone = found["zone"] and " UTC" + found["zone"].strip("Z")
        words += f", {found['time'].removesuffix(':00')}{zone or ''}"
    return {"~": "about ", "?": "perhaps ", "%": "perhaps about "}.get(mark, "") + words

"""The years of those forms of EDTF that the model cannot hold: marks on one part, seasons, unspecified digits, sets.

>>> find_years("2019-~12/2020")[:2], find_years("[1667,1670..1672]")[:2], find_years("1xxx-12")[:2]
((2019, 2020), (1667, 1672), (1000, 1999))
"""

import re

from kernel_rdf.dates.model import UNKNOWN, ImpossibleDateError, Point, Years, checked_point, checked_range

_MARK = "[?~%]?"
_POINT = (
    rf"{_MARK}(-?[0-9x]{{4}}){_MARK}"
    rf"(?:-{_MARK}(?:(2[1-9]|3[0-9]|4[01]){_MARK}|(0[1-9x]|1[0-2x]|x[0-9x]){_MARK}(?:-{_MARK}([0-9x]{{2}}){_MARK})?))?"
)
# Outside EDTF these mean something else: "1914-21" is a range of years, and "-185X" a range with an open start.
_SHORT_RANGE = r"~?[0-9]{4}\??-[0-9]{2}\??"
_OPEN_RANGE = rf"-[0-9x]{{4}}{_MARK}"
# Catalogues put square brackets around any date that they supply, as in "[1914-21]" and "[1905-06, 1907-08]".
_SUPPLIED = rf"\[(?:[^,.]*|(?:.*, ?)?{_SHORT_RANGE}(?:,.*)?)\]"


class _NotEdtfError(ValueError):
    """The text is left to the other readers."""


def find_years(text: str) -> Years | None:
    """The years of a lower-case text. None if it is not EDTF, and UNKNOWN if they are not certain."""
    if re.fullmatch(_SHORT_RANGE, text):
        return None
    if re.fullmatch(_OPEN_RANGE, text):
        return UNKNOWN
    try:
        spans = _spans(text)
    except _NotEdtfError:
        return None
    except ImpossibleDateError:
        return UNKNOWN
    firsts, lasts = [first for first, _ in spans if first], [last for _, last in spans if last]
    open_start, open_end = len(firsts) < len(spans), len(lasts) < len(spans)
    earliest, latest = None if open_start else min(firsts).year, None if open_end else max(lasts).year
    return Years(earliest, latest, open_start, open_end)


def _spans(text: str) -> list[tuple[Point | None, Point | None]]:
    if text[:1] + text[-1:] not in ("[]", "{}"):
        return [_span(text, "/")]
    if re.fullmatch(_SUPPLIED, text):
        raise _NotEdtfError
    return [_span(member.strip(), "..") for member in text[1:-1].split(",")]


def _span(text: str, separator: str) -> tuple[Point | None, Point | None]:
    first, found, last = text.partition(separator)
    if not found:
        return _bounds(text)
    start = None if first in ("", "..") else _bounds(first)[0]
    end = None if last in ("", "..") else _bounds(last)[1]
    return checked_range(start, end)


def _bounds(text: str) -> tuple[Point, Point]:
    """The first and the last that a point may be."""
    found = re.fullmatch(_POINT, text)
    if not found:
        raise _NotEdtfError
    digits, season, month, day = found.groups("")
    first, last = sorted(int(digits.replace("x", digit)) for digit in "09")
    may_be_two_years = season and int(season) == (last + 1) % 100
    if not digits.strip("-0x") or digits.lstrip("-").startswith("x") or may_be_two_years or day == "00":
        raise ImpossibleDateError
    if not month.isdigit():
        return Point(first), Point(last)
    known_day = int(day) if day.isdigit() else 0
    # With digits missing, the year may be a leap year.
    checked_point(Point(first if first == last else 2000, int(month), known_day))
    return Point(first, int(month), known_day), Point(last, int(month), known_day)

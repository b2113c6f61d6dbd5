"""TEMPER (draft-kunze-temper-01), the Kernel's own date syntax.

>>> write(parse("bce0551,1860~-1872,  2004-"))
'BCE0551, 1860~-1872, 2004-'
"""

import re

from kernel_rdf.dates.model import (
    APPROXIMATE,
    UTC_NAMES,
    Date,
    ImpossibleDateError,
    Point,
    Range,
    checked_point,
    checked_range,
)

_POINT = re.compile(
    r"([Bb][Cc][Ee])?([0-9]{4})(?:([0-9]{2})([0-9]{2})([0-9]{6,}+|[0-9]{4}|[0-9]{2})?)?"
    r"(~)?(?:_([A-Za-z]{1,5}|[0-9]{4}))?(~)?"
)
_DAY = 24 * 60


def parse(text: str) -> Date | None:
    """Read a point, range or list. None if it is not TEMPER; raises ImpossibleDateError if it only looks so."""
    date: Date = []
    for piece in text.split(","):
        item = _parse_item(piece.strip())
        if not item:
            return None
        date.append(item)
    return date


def parse_point(text: str) -> Point | None:
    """Read one point, as `parse` does."""
    found = _POINT.fullmatch(text)
    if not found:
        return None
    era, digits, month, day, time, mark, zone, late_mark = found.groups("")
    year = int(digits)
    if month == "00" or (mark and late_mark):
        return None
    if not year:
        raise ImpossibleDateError
    offset = _parse_zone(zone) if zone else None
    return checked_point(
        Point(1 - year if era else year, int(month or 0), int(day or 0), time, offset, mark + late_mark)
    )


def write(date: Date) -> str | None:
    """The TEMPER spelling, or None if TEMPER cannot say the same."""
    pieces = []
    for item in date:
        ends = [_write_point(end) if end else "" for end in (item if isinstance(item, Range) else [item])]
        if None in ends:
            return None
        pieces.append("-".join(end or "" for end in ends))
    return ", ".join(pieces)


def _parse_item(text: str) -> Point | Range | None:
    first, hyphen, last = text.partition("-")
    if not hyphen:
        return parse_point(text)
    # Both forms are checked before either value, so that a range in another syntax is not called impossible.
    if (first and not _POINT.fullmatch(first)) or (last and not _POINT.fullmatch(last)):
        return None
    start, end = parse_point(first), parse_point(last)
    return None if (first and not start) or (last and not end) else checked_range(start, end)


def _parse_zone(zone: str) -> int | str:
    if zone.isalpha():
        return 0 if zone.upper() in UTC_NAMES else zone.upper()
    if zone[:2] > "23" or zone[2:] > "59":
        raise ImpossibleDateError
    # The digits count westward, all the way round: 2300 is one hour east.
    west = int(zone[:2]) * 60 + int(zone[2:])
    return -west if west <= _DAY // 2 else _DAY - west


def _write_point(point: Point) -> str | None:
    zone = _write_zone(point.zone)
    if zone is None or point.unknown_digits or point.qualifier not in ("", APPROXIMATE):
        return None
    if not -9998 <= point.year <= 9999:
        return None
    year = f"{point.year:04}" if point.year > 0 else f"BCE{1 - point.year:04}"
    month_and_day = f"{point.month:02}{point.day:02}" if point.month else ""
    return year + month_and_day + point.time + zone + point.qualifier


def _write_zone(zone: int | str | None) -> str | None:
    if zone is None:
        return ""
    if isinstance(zone, str) or zone == 0:
        return f"_{zone or 'Z'}"
    if not -_DAY // 2 <= zone < _DAY // 2:
        # It would be read back on the other side of the date line, a day out.
        return None
    hours, minutes = divmod(-zone % _DAY, 60)
    return f"_{hours:02}{minutes:02}"

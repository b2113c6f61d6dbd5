"""Telling a store's respelling of a date from an edit."""

from kernel_rdf.dates import iso
from kernel_rdf.dates.model import ImpossibleDateError, Point

_KEPT_FRACTION_DIGITS = 6
_YEARS_IN_CYCLE = 400
_DAYS_IN_CYCLE = 146_097


def same_date(a: str, b: str) -> bool:
    """Whether two XSD lexical forms differ at most as stores respell them.

    >>> same_date("1999-09-16T14:59:03.50Z", "1999-09-16T15:59:03.5+01:00"), same_date("-384", "-0384")
    (True, True)
    >>> same_date("1999", "1999-01")
    False
    """
    if a == b:
        return True
    first, second = _parse(a), _parse(b)
    if not first or not second or first.qualifier != second.qualifier or first.unknown_digits != second.unknown_digits:
        return False
    if first.time and second.time:
        return (first.zone is None) == (second.zone is None) and _instant(first) == _instant(second)
    # rdflib drops the zone of a date that has no time.
    return first[:4] == second[:4] and (first.zone == second.zone or None in (first.zone, second.zone))


def _parse(text: str) -> Point | None:
    try:
        return iso.parse_point(iso.pad_year(text.strip()))
    except ImpossibleDateError:
        return None


def _instant(point: Point) -> tuple[int, str]:
    """The minute in UTC, and the seconds to the precision that Python keeps."""
    from datetime import date

    # The calendar repeats, which brings any year within the range of `date`.
    cycles, year = divmod(point.year, _YEARS_IN_CYCLE)
    days = date(year + _YEARS_IN_CYCLE, point.month, point.day).toordinal() + cycles * _DAYS_IN_CYCLE
    offset = point.zone if isinstance(point.zone, int) else 0
    minutes = (days * 24 + int(point.time[:2])) * 60 + int(point.time[2:4]) - offset
    return minutes, point.time[4 : 6 + _KEPT_FRACTION_DIGITS].rstrip("0")

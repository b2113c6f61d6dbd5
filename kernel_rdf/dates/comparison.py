"""Telling a store's respelling of a date from an edit."""

from collections.abc import Hashable

from kernel_rdf.dates import iso
from kernel_rdf.dates.model import ImpossibleDateError, Point

_KEPT_FRACTION_DIGITS = 6
_YEARS_IN_CYCLE = 400
_DAYS_IN_CYCLE = 146_097


def date_key(text: str) -> Hashable:
    """What an XSD lexical form has in common with all its respellings.

    >>> date_key("1999-09-16T14:59:03.50Z") == date_key("1999-09-16T15:59:03.5+01:00")
    True
    >>> date_key("-384") == date_key("-0384"), date_key("1999") == date_key("1999-01")
    (True, False)
    """
    point = _parse(text)
    if not point:
        return text
    # rdflib drops the zone of a date that has no time.
    moment = (point.zone is None, _instant(point)) if point.time else point[:4]
    return point.qualifier, point.unknown_digits, moment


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

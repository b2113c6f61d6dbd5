"""Writing dates as XSD or EDTF literals.

>>> write([Point(1952), Range(Point(1958), Point(1967))])
('{1952,1958..1967}', 'http://id.loc.gov/datatypes/edtf/EDTF')
"""

from kernel_rdf.dates.model import Date, Point, Range
from kernel_rdf.model.namespaces import XSD

YEAR = XSD + "gYear"
YEAR_MONTH = XSD + "gYearMonth"
DATE = XSD + "date"
DATE_TIME = XSD + "dateTime"
EDTF = "http://id.loc.gov/datatypes/edtf/EDTF"


def write(date: Date) -> tuple[str, str] | None:
    """The lexical form and the datatype, or None if neither XSD nor EDTF can say the same."""
    item = date[0]
    if len(date) > 1:
        lexical = _edtf_set(date)
    elif isinstance(item, Range):
        lexical = _edtf_interval(item)
    elif item.year > 0 and not item.qualifier and not item.unknown_digits:
        return _xsd(item)
    else:
        lexical = _edtf_point(item)
    return (lexical, EDTF) if lexical else None


def _xsd(point: Point) -> tuple[str, str] | None:
    calendar = _calendar(point)
    if not point.day:
        return calendar, YEAR_MONTH if point.month else YEAR
    if not point.time:
        return calendar + _offset(point.zone), DATE
    time = point.time.ljust(6, "0")
    # XSD has neither named zones nor leap seconds.
    if isinstance(point.zone, str) or time[4:6] == "60":
        return None
    fraction = f".{time[6:]}" if time[6:] else ""
    return f"{calendar}T{time[:2]}:{time[2:4]}:{time[4:6]}{fraction}{_offset(point.zone)}", DATE_TIME


def _calendar(point: Point) -> str:
    year = f"{point.year:04}" if point.year >= 0 else f"{point.year:05}"
    if point.day:
        return f"{year}-{point.month:02}-{point.day:02}"
    return f"{year}-{point.month:02}" if point.month else year


def _offset(zone: int | str | None) -> str:
    if not isinstance(zone, int):
        return ""
    hours, minutes = divmod(abs(zone), 60)
    return f"{'-' if zone < 0 else '+'}{hours:02}:{minutes:02}" if zone else "Z"


def _edtf_point(point: Point) -> str | None:
    if point.time or (point.unknown_digits and point.qualifier):
        return None
    if point.unknown_digits:
        return _calendar(point)[: -point.unknown_digits] + "X" * point.unknown_digits
    return _calendar(point) + point.qualifier


def _edtf_interval(interval: Range) -> str | None:
    if any(end.time or end.unknown_digits for end in interval if end):
        return None
    return "/".join(_calendar(end) + end.qualifier if end else ".." for end in interval)


def _edtf_set(date: Date) -> str | None:
    members = []
    for position, item in enumerate(date):
        if isinstance(item, Point):
            member = _edtf_point(item)
        elif (not item.start and position > 0) or (not item.end and position < len(date) - 1):
            return None
        else:
            member = _edtf_run(item)
        if not member:
            return None
        members.append(member)
    return "{" + ",".join(members) + "}"


def _edtf_run(run: Range) -> str | None:
    """A range inside a set, whose ends must be exact and of one precision."""
    ends = [end for end in run if end]
    if any(end.time or end.qualifier or end.unknown_digits for end in ends):
        return None
    if len({(not end.month, not end.day) for end in ends}) > 1:
        return None
    return "..".join(_calendar(end) if end else "" for end in run)

"""Reading the profiles of ISO 8601 that RDF uses: XSD, W3CDTF and EDTF.

>>> parse("1860~/..")
[Range(start=Point(year=1860, month=0, day=0, time='', zone=None, qualifier='~', unknown_digits=0), end=None)]
"""

import re

from kernel_rdf.dates.model import Date, ImpossibleDateError, Point, Range, checked_point, checked_range

_POINT = (
    r"(-?[0-9]{4})(?:-(0[1-9]|1[0-2])(?:-([0-9]{2})"
    r"(?:T((?!24)[0-9]{2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]++)?)?))?)?)?"
    r"(Z|[+-][0-9]{2}:[0-9]{2})?([~?%])?"
)
_DECADE_OR_CENTURY = r"[0-9]{3}X|[0-9]{2}XX"
_SHORT_YEAR = r"\A(-?)([0-9]{1,3})(?![0-9X])"
_LARGEST_OFFSET = 14 * 60


def parse(text: str) -> Date | None:
    """Read a point, an interval or an inclusive set. None if it is none; raises ImpossibleDateError if it cannot be."""
    if not (text.startswith("{") and text.endswith("}")):
        item = _parse_item(text, "/", open_end="..")
        return [item] if item else None
    items = [_parse_item(piece.strip(), "..", open_end="") for piece in text[1:-1].split(",")]
    return None if None in items else [item for item in items if item]


def parse_point(text: str) -> Point | None:
    """Read one point, as `parse` does."""
    found = re.fullmatch(_POINT, text)
    if not found:
        if "X" in text and re.fullmatch(_DECADE_OR_CENTURY, text):
            return Point(int(text.replace("X", "0")), unknown_digits=text.count("X"))
        return None
    year, month, day, time, zone, qualifier = found.groups("")
    digits = time.replace(":", "").replace(".", "")
    return checked_point(Point(int(year), int(month or 0), int(day or 0), digits, parse_offset(zone), qualifier))


def parse_offset(zone: str) -> int | None:
    """`Z`, `+hh`, `+hhmm` or `+hh:mm` in minutes east; None for no zone. Raises ImpossibleDateError beyond 14 hours."""
    if not zone:
        return None
    digits = zone[1:].replace(":", "").ljust(4, "0")
    minutes = int(digits[:2]) * 60 + int(digits[2:])
    if minutes > _LARGEST_OFFSET or digits[2:] > "59":
        raise ImpossibleDateError
    return -minutes if zone[0] == "-" else minutes


def pad_year(text: str) -> str:
    """Give back the leading zeros that some stores take from a year.

    >>> pad_year("-384")
    '-0384'
    """
    return re.sub(_SHORT_YEAR, lambda year: year[1] + year[2].zfill(4), text, count=1)


def _parse_item(text: str, separator: str, open_end: str) -> Point | Range | None:
    first, found, last = text.partition(separator)
    if not found:
        return parse_point(text)
    start, end = parse_point(first), parse_point(last)
    if (not start and first != open_end) or (not end and last != open_end):
        return None
    return checked_range(start, end)

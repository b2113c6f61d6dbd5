"""Points and ranges in the proleptic Gregorian calendar, whatever their spelling."""

from typing import NamedTuple, TypeAlias

APPROXIMATE = "~"
UTC_NAMES = frozenset({"Z", "GMT", "UT", "UTC"})

# With wording around it, a number outside these years is more likely something else.
PLAUSIBLE_YEARS = range(1000, 2200)

_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


class ImpossibleDateError(ValueError):
    """A text has the form of a date that cannot be, so that not even its year can be trusted."""


class Point(NamedTuple):
    """A year, month, day or time. Parts that were not given are 0 or empty."""

    year: int  # astronomical: 0 is 1 BCE
    month: int = 0
    day: int = 0
    time: str = ""  # the digits hh, hhmm or hhmmss, then those of a fraction
    zone: int | str | None = None  # minutes east of Greenwich, or a name whose offset is not certain
    qualifier: str = ""  # as in EDTF: ~ approximate, ? uncertain, % both
    unknown_digits: int = 0  # at the end of the year: 1 for a decade, 2 for a century

    @property
    def last_year(self) -> int:
        """The last year of a decade or century; otherwise the year."""
        return self.year + int(10**self.unknown_digits) - 1


class Range(NamedTuple):
    """From one point to another. None is an open end."""

    start: Point | None
    end: Point | None


class Years(NamedTuple):
    """The first and last year of a date. An end that is open or unknown is None."""

    earliest: int | None = None
    latest: int | None = None
    open_start: bool = False
    open_end: bool = False


UNKNOWN = Years()

# One item, or several for a list.
Date: TypeAlias = list[Point | Range]


def checked_point(point: Point) -> Point:
    """`point`, if the calendar and the clock have it. Raises ImpossibleDateError if not."""
    year, month, day, time = point[:4]
    if month > 12 or (day and (not month or day > _month_length(year, month))):
        raise ImpossibleDateError
    if time and (not day or time[:2] > "23" or time[2:4] > "59" or time[4:6] > "60"):
        raise ImpossibleDateError
    return point


def checked_range(start: Point | None, end: Point | None) -> Range:
    """The range, if it has an end and does not run backwards. Raises ImpossibleDateError if not."""
    if not start and not end:
        raise ImpossibleDateError
    if start and end:
        # Clock times in different zones say nothing about their order until the days are further apart.
        slack = 0 if start.zone == end.zone else 1
        last = (end.last_year, end.month or 12, (end.day or 31) + slack, end.time + "~")
        if (start.year, start.month, start.day, start.time) > last:
            raise ImpossibleDateError
    return Range(start, end)


def _month_length(year: int, month: int) -> int:
    is_leap = year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)
    return 29 if month == 2 and is_leap else _MONTH_LENGTHS[month - 1]

"""The commonest dates, read by one pattern and without a model. The full reader gives the same answers."""

import re

from kernel_rdf.dates.literals import DATE, DATE_TIME, EDTF, YEAR, YEAR_MONTH
from kernel_rdf.dates.points import MONTHS

_YEAR = "([1-9][0-9]{3})"
# Every day but 29 February.
_MONTH_AND_DAY = "(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31"
_COMPACT_MONTH_AND_DAY = _MONTH_AND_DAY.replace(")-", ")")
_TIME = "T(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:Z|[+-](?:0[1-9]|1[0-3]):[0-5][0-9])?"
_COMMON = re.compile(
    rf"(?:\[:\] )?{_YEAR}(?:"
    rf"|({_COMPACT_MONTH_AND_DAY})"
    rf"|(-(?:{_MONTH_AND_DAY}))({_TIME})?"
    rf"|(-(?:{_MONTH_AND_DAY}))?(?:[ \t]++to[ \t]++|[-/]){_YEAR}(-(?:{_MONTH_AND_DAY}))?"
    rf")|ca\. {_YEAR}"
)
_WORDED = re.compile(rf"([A-Z][a-z]+)(?: ([1-9]|1[0-9]|2[0-8]),|,)? {_YEAR}|\[{_YEAR}\]")


def read_common(text: str) -> tuple[str, str, int, int] | None:
    """The lexical form, the datatype and the first and last year, or None if the full reader is needed.

    >>> read_common("1996 to 1997")
    ('1996/1997', 'http://id.loc.gov/datatypes/edtf/EDTF', 1996, 1997)
    """
    found = _COMMON.fullmatch(text)
    if not found:
        return _read_worded(text)
    digits, compact_day, day, time, first_day, last_digits, last_day, approximate = found.groups("")
    year = int(digits or approximate)
    if approximate:
        return approximate + "~", EDTF, year, year
    if day:
        return digits + day + time, DATE_TIME if time else DATE, year, year
    if compact_day:
        return f"{digits}-{compact_day[:2]}-{compact_day[2:]}", DATE, year, year
    if last_digits:
        first, last = digits + first_day, last_digits + last_day
        return (f"{first}/{last}", EDTF, year, int(last_digits)) if first <= last else None
    return digits, YEAR, year, year


def _read_worded(text: str) -> tuple[str, str, int, int] | None:
    """`April 1938`, `May 10, 1940` and `[1850]`."""
    found = _WORDED.fullmatch(text)
    if not found:
        return None
    name, day, digits, bracketed = found.groups("")
    year = int(digits or bracketed)
    if bracketed:
        return bracketed, YEAR, year, year
    if not (month := MONTHS.get(name.lower())):
        return None
    return (
        (f"{digits}-{month:02}-{day:0>2}", DATE, year, year)
        if day
        else (f"{digits}-{month:02}", YEAR_MONTH, year, year)
    )

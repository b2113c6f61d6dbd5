"""Reading a date in another language through its English translations.

>>> agreed_date(translations("April 1918 r."))
[Point(year=1918, month=4, day=0, time='', zone=None, qualifier='', unknown_digits=0)]
"""

import re
import unicodedata

from kernel_rdf.dates import english, spellings
from kernel_rdf.dates.model import PLAUSIBLE_YEARS, Date, ImpossibleDateError, Point

_AMBIGUOUS = (
    # "a. C." is before Christ, but in capitals it is also anno Christi and "after Christ".
    r"(?<![^\W\d])A\.? ?C\b"
    # After a number, "h" is the Hijra or hours and not "hacia", and "ago" need not be August.
    r"|[0-9] ?[Hh]\b|[0-9]{4} ago\Z"
)
# With these a number needs no more proof that it is a year.
_ERA = r"\b(?:bc|ad)\b"


def translations(text: str) -> set[str]:
    """The text in English, once for each thing that it may mean. Empty if it is English, or has an unknown word."""
    if len(text) > spellings.LONGEST_PHRASE or not re.search(r"\d", text) or re.search(_AMBIGUOUS, text):
        return set()
    phrase = spellings.simplify(unicodedata.normalize("NFC", text))
    if english.WORDS.issuperset(re.findall(r"[^\W\d_]+", phrase)):
        return set()
    # The tables are loaded only for the few dates that need them.
    from kernel_rdf.dates.languages import east_asian, european

    if "年" in phrase or "년" in phrase:
        return {found} if (found := east_asian.translation(phrase)) else set()
    return european.translations(phrase)


def parse(translation: str) -> Date | None:
    """Read one translation, as `spellings.parse` does, unless its years are unlikely ones."""
    date = spellings.parse(translation)
    if not date or re.search(_ERA, translation):
        return date
    # A dash that followed a dropped word, as in "anno-1950", is no open start.
    if translation.startswith("-"):
        return None
    points = [point for item in date for point in ([item] if isinstance(item, Point) else item) if point]
    return date if all(point.year in PLAUSIBLE_YEARS for point in points) else None


def agreed_date(candidates: set[str]) -> Date | None:
    """The date, if every translation gives the same."""
    try:
        dates = [parse(translation) for translation in candidates]
    except ImpossibleDateError:
        return None
    return dates[0] if dates and dates.count(dates[0]) == len(dates) else None

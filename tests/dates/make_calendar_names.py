"""Writes the table of month and weekday names from Babel's copy of the Unicode CLDR.

python -m tests.dates.make_calendar_names && ruff format kernel_rdf/dates
"""

from pathlib import Path

from babel import Locale
from babel.core import get_cldr_version

TABLE = Path(__file__).parents[2] / "kernel_rdf/dates/languages/calendar_names.py"
LANGUAGES = "bg ca cs da de el es fi fr hr hu it la nb nl pl pt ro ru sk sl sv uk".split()  # noqa: SIM905
VARIANTS = {"de": ["de_AT"], "nb": ["nn"], "pt": ["pt_PT"]}


def names(language, kind, number, widths):
    """Every spelling of one month or weekday, alone and inside a date."""
    calendars = [getattr(Locale.parse(locale), kind) for locale in [language, *VARIANTS.get(language, [])]]
    spellings = {
        calendar[context][width][number].lower().rstrip(".")
        for calendar in calendars
        for context in ("format", "stand-alone")
        for width in widths
    }
    return sorted(spelling for spelling in spellings if not any(map(str.isdigit, spelling)))


def months(language):
    return tuple(", ".join(names(language, "months", month, ["wide", "abbreviated"])) for month in range(1, 13))


def weekdays(language, width):
    return ", ".join(name for day in range(7) for name in names(language, "days", day, [width]))


def wrapped(entries):
    """A string literal, in two if one line would be too long."""
    middle = entries.find(", ", len(entries) // 2) + 2
    return repr(entries) if len(entries) < 100 else f"{entries[:middle]!r}\n{entries[middle:]!r}"


def source():
    tables = {
        "MONTHS": lambda language: repr(months(language)),
        "WEEKDAYS": lambda language: wrapped(weekdays(language, "wide")),
        "SHORT_WEEKDAYS": lambda language: wrapped(weekdays(language, "abbreviated")),
    }
    lines = [
        f'"""Month and weekday names from the Unicode CLDR {get_cldr_version()} (Unicode License v3).\n',
        'Written by tests/dates/make_calendar_names.py. Add other spellings to words.py, not here.\n"""\n',
    ]
    for name, row in tables.items():
        lines += [f"{name} = {{", *(f"{language!r}: {row(language)}," for language in LANGUAGES), "}"]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    TABLE.write_text(source(), "utf-8")

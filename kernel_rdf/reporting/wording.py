"""Numbers and problems in a curator's words."""

from kernel_rdf.reporting.results import Report

H_NAMES = {"who": "Who (creator)", "what": "What (title)", "when": "When (date)", "where": "Where (identifier)"}

# Under the heading of any other code, its examples speak for it.
PROBLEMS = {
    "missing-h": ("Who, what, when or where is missing", "An ERC must give each, or a code that says why it cannot."),
    "incomplete": ("Too little to cite", "No label gives the creator, the title, the date or the identifier."),
    "stub": (
        "Gaps that a code explains",
        "These records are sound. They say that a value is not known or not at hand.",
    ),
    "not-temper": ("Dates in other spellings", "They are not in TEMPER, the Kernel's form of dates."),
    "placeholder": ("Placeholders", "Without a code, software takes a word such as “Unknown” for a name or a title."),
    "split-title": ("Titles split by a semicolon", "Other software may take them for several titles."),
    "mojibake": ("Garbled characters", "The text was once read in the wrong encoding."),
    "shared-subject": ("Records that share an identifier", "They may be duplicates."),
    "probable-typo": ("Misspelled labels", "Their values are kept, but nothing knows what they mean."),
    "unknown-code": ("Unknown value codes", "They are not among the Kernel's eleven."),
    "bad-agent-id": ("Faulty identifiers of people and bodies", "A check digit is wrong, so they give no link."),
    "bad-isbn": ("Faulty ISBNs", "They cannot identify a book as they stand."),
    "bad-issn": ("Faulty ISSNs", "They cannot identify a serial as they stand."),
    "not-public": ("Records that are not public", "They are counted in this report, and may be quoted in it."),
}


def percent(count: int, total: int) -> str:
    """A share, which is 0% only for none and 100% only for all.

    >>> percent(1, 3), percent(1, 1000), percent(999, 1000)
    ('33%', '<1%', '>99%')
    """
    share = round(100 * count / total) if total else 0
    return "<1%" if count and not share else ">99%" if share == 100 and count < total else f"{share}%"


def year_name(year: int) -> str:
    """An astronomical year as people write it."""
    return str(year) if year > 0 else f"{1 - year} BCE"


def decade_name(start: int) -> str:
    """The ten years from `start`."""
    return f"{start}s" if start > 0 else f"{year_name(start)} to {year_name(start + 9)}"


def span_of(report: Report) -> str:
    """The first and last year."""
    return "\N{EN DASH}".join(dict.fromkeys(map(year_name, report.years or ()))) or "none"

"""Single values as a reader would have them."""

import re
from datetime import UTC, datetime

from kernel_rdf.dates import read_date
from kernel_rdf.identifiers.recognition import recognize
from kernel_rdf.model.terms import Term

_PACKED_DATE = re.compile(r"[0-9]{8}(?:[0-9]{2})*+(?:_\w++)?")
_WEB_ADDRESS = re.compile(r"(?i)<?https?://\S++(?: \(.*\))?")
_EDTF_END = r"(?:[0-9]{4}(?:-[0-9]{2}){0,2}~?|\.\.)"
_EDTF = re.compile(f"{_EDTF_END}(?:/{_EDTF_END})?")
_UNIX_TIMES = ("_created", "_updated")


def web_address(text: str) -> str:
    """The http(s) address that a text is, or "". Nothing else ever becomes a link."""
    iri = recognize(text).iri if _WEB_ADDRESS.fullmatch(text) else None
    return iri if iri and iri.startswith(("http://", "https://")) else ""


def readable_value(term: Term, text: str) -> str:
    """A value as it was typed, but for dates that are a mere run of digits."""
    if term.kind in ("date", "period") and _PACKED_DATE.fullmatch(text):
        return read_date(text).lexical
    if term.label in _UNIX_TIMES and re.fullmatch("[0-9]{9,10}", text):
        return f"{datetime.fromtimestamp(int(text), UTC):%Y-%m-%d %H:%M:%S} UTC"
    return text


def readable_date(derived: str) -> str:
    """A date of the derived layer, with EDTF's marks in words.

    >>> readable_date("1950~/1958"), readable_date("2004/.."), readable_date("9/7/2016")
    ('about 1950 to 1958', 'from 2004', '9/7/2016')
    """
    if not _EDTF.fullmatch(derived):
        return derived
    ends = [f"about {end[:-1]}" if end.endswith("~") else end for end in derived.split("/")]
    return f"until {ends[-1]}" if ends[0] == ".." else f"from {ends[0]}" if ends[-1] == ".." else " to ".join(ends)

"""Volume, issue and pages, as the `in` element gives them."""

import re

from kernel_rdf.model.namespaces import BIBO
from kernel_rdf.model.statement import PLAIN, Statement

_NUMBER = r"[A-Za-z]?[0-9]{1,9}[A-Za-z]?\b"
_PAGES = rf"(?P<pageStart>{_NUMBER})(?: ?[-–]{{1,2}} ?(?P<pageEnd>{_NUMBER}))?"
_SPELLINGS = (
    rf"(?i:\b(?:v|vol|volume))\.? ?(?P<volume>{_NUMBER})",
    r"(?i:\b(?:i|iss|issue|n|no|nr|number))\.? ?(?P<issue>[0-9]{1,6}(?:[-/][0-9]{1,3})?[A-Za-z]?\b)",
    rf"(?i:\b(?:pp?|pages?))\.? ?{_PAGES}",
    rf"\b(?P<volume>[0-9]{{1,4}}) ?\((?P<issue>[0-9]{{1,3}}(?:[-/][0-9]{{1,3}})?)\)(?: ?[:,] ?{_PAGES})?",
)
PROPERTIES = ("volume", "issue", "pageStart", "pageEnd")


def enumeration(text: str) -> list[Statement]:
    """What can be read of `v103, i6, p661-678`, `vol. 103 no. 6 pp. 661-78` or `103(6):661-678`."""
    found: dict[str, str] = {}
    for spelling in _SPELLINGS:
        if match := re.search(spelling, text):
            found = {name: number for name, number in match.groupdict().items() if number} | found
    start, end = found.get("pageStart", ""), found.get("pageEnd", "")
    if start.isdigit() and end.isdigit() and len(end) < len(start):
        found["pageEnd"] = start[: -len(end)] + end
    return [(BIBO + name, found[name], PLAIN) for name in PROPERTIES if name in found]

"""International Standard Serial Numbers (ISO 3297) and their URNs (RFC 3044).

Each function takes an ISSN that is bare, prefixed (`ISSN`, `eISSN`, `ISSN-L`, `ISSN (print)`) or a URN.

>>> normalize("0259000x")
'urn:ISSN:0259-000X'
>>> display("urn:issn:1560-1560")
'ISSN 1560-1560'
>>> is_valid("ISSN 1560-1561")
False
"""

import re

from kernel_rdf.errors import IdentifierError
from kernel_rdf.errors.problems import excerpt

__all__ = ["display", "equivalent", "is_valid", "normalize"]

URN_PREFIX = "urn:ISSN:"
RESOLVER = "https://portal.issn.org/resource/ISSN/"

LABEL = r"(?ai:(?:urn:|[ep]-?|(?:print|online|electronic) )?issn(?:-l)?(?: ?\([a-z ]{1,12}\))?)[\s:=#.]*+"
NUMBER = r"([0-9]{4})\s?[-\u2010-\u2015\u2212]?\s?([0-9]{3})([0-9Xx])"


def normalize(text: str) -> str:
    """The URN. Raises IdentifierError if `text` is no ISSN or its check digit is wrong."""
    number = re.fullmatch(f"(?:{LABEL})?{NUMBER}", text.strip())
    if not number:
        raise IdentifierError(f"{excerpt(text)} is not an ISSN, which has the form NNNN-NNNC", "bad-issn")
    from stdnum.issn import calc_check_digit

    first, second, check = number[1], number[2], number[3].upper()
    expected = calc_check_digit(first + second)
    if check != expected:
        raise IdentifierError(f"ISSN {first}-{second}{check} has a wrong check digit (expected {expected})", "bad-issn")
    return f"{URN_PREFIX}{first}-{second}{check}"


def is_valid(text: str) -> bool:
    """Whether `text` is an ISSN with the right check digit."""
    try:
        normalize(text)
    except IdentifierError:
        return False
    return True


def equivalent(a: str, b: str) -> bool:
    """Whether both are the same valid ISSN."""
    return is_valid(a) and is_valid(b) and normalize(a) == normalize(b)


def display(text: str) -> str:
    """The form for print. Raises IdentifierError as `normalize` does."""
    return "ISSN " + normalize(text).removeprefix(URN_PREFIX)

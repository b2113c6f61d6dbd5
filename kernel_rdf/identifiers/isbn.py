"""International Standard Book Numbers (ISO 2108) and their URNs (RFC 8254).

Each function takes an ISBN of 10 or 13 digits that is bare, prefixed (`ISBN`, `ISBN-13:`, `eISBN`) or a URN.

>>> normalize("ISBN 0-306-40615-2")
'urn:ISBN:9780306406157'
>>> display("urn:isbn:9780306406157")
'ISBN 978-0-306-40615-7'
>>> equivalent("0306406152", "978-0-306-40615-7")
True
"""

import re

from kernel_rdf.errors import IdentifierError
from kernel_rdf.errors.problems import excerpt

__all__ = ["display", "equivalent", "is_valid", "normalize"]

URN_PREFIX = "urn:ISBN:"

_GAP = r"[-\s\u2010-\u2015\u2212]?"
LABEL = r"(?ai:(?:urn:|e-?)?isbn(?:[- ]?1[03](?![0-9-]))?(?: ?\([a-z. ]{1,12}\))?)[\s:=#.]*+"
NUMBER = rf"(9{_GAP}7{_GAP}[89](?:{_GAP}[0-9]){{10}}|(?:[0-9]{_GAP}){{9}}[0-9Xx])"


def normalize(text: str) -> str:
    """The URN, with 13 digits. Raises IdentifierError if `text` is no ISBN or its check digit is wrong."""
    number = re.fullmatch(f"(?:{LABEL})?{NUMBER}", text.strip())
    if not number:
        cause = "which has 10 digits, or 13 that start with 978 or 979"
        raise IdentifierError(f"{excerpt(text)} is not an ISBN, {cause}", "bad-isbn")
    from stdnum import isbn

    digits = re.sub("[^0-9X]", "", number[1].upper())
    if not isbn.is_valid(digits):
        expected = next(check for check in "0123456789X" if isbn.is_valid(digits[:-1] + check))
        shown = " ".join(number[1].split())
        raise IdentifierError(f"ISBN {shown} has a wrong check digit (expected {expected})", "bad-isbn")
    return f"{URN_PREFIX}{isbn.to_isbn13(digits)}"


def is_valid(text: str) -> bool:
    """Whether `text` is an ISBN with the right check digit."""
    try:
        normalize(text)
    except IdentifierError:
        return False
    return True


def equivalent(a: str, b: str) -> bool:
    """Whether both are the same valid ISBN, in either length."""
    return is_valid(a) and is_valid(b) and normalize(a) == normalize(b)


def display(text: str) -> str:
    """The form for print, hyphenated by the agency's ranges. Raises IdentifierError as `normalize` does."""
    from stdnum import isbn

    return f"ISBN {isbn.format(normalize(text).removeprefix(URN_PREFIX))}"

"""The way back to TEMPER."""

from collections.abc import Callable

from kernel_rdf.dates import iso, literals, spellings, temper, translating
from kernel_rdf.dates.model import Date, ImpossibleDateError
from kernel_rdf.dates.reading import read_date
from kernel_rdf.model.namespaces import XSD

_XSD_DATES = frozenset({literals.YEAR, literals.YEAR_MONTH, literals.DATE, literals.DATE_TIME, XSD + "dateTimeStamp"})
_W3CDTF = "http://purl.org/dc/terms/W3CDTF"
# The Library of Congress also names each level of EDTF under this address.
_ANY_EDTF = ("http://id.loc.gov/datatypes/edtf", "https://id.loc.gov/datatypes/edtf")
_TEXT = frozenset({"", XSD + "string", "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString"})


def is_temper(text: str) -> bool:
    """Whether `text` is TEMPER and names dates that exist.

    >>> is_temper("1952, 1958-1967"), is_temper("2009-04-23"), is_temper("20010230")
    (True, False, False)
    """
    return _parse(temper.parse, text) is not None


def to_temper(text: str) -> str | None:
    """The TEMPER spelling of a date, or None if it is not certain or TEMPER cannot say the same.

    >>> to_temper("ca. 1958"), to_temper("1996/.."), to_temper("1850s")
    ('1958~', '1996-', None)
    """
    if is_temper(text):
        return text.strip()
    date = _parse(_parse_in_any_language, text)
    return temper.write(date) if date else None


def typed_to_temper(lexical: str, datatype: str) -> str | None:
    """As `to_temper`, for a literal whose datatype says that a leading hyphen is a minus sign.

    >>> typed_to_temper("-0550", "http://www.w3.org/2001/XMLSchema#gYear")
    'BCE0551'
    """
    lexical = lexical.strip()
    if datatype in _TEXT:
        return to_temper(lexical)
    if datatype in _XSD_DATES or datatype == _W3CDTF or datatype.startswith(_ANY_EDTF):
        # Only a year alone is padded: the start of an ill-typed "01-02-03" is no year.
        is_year = datatype == literals.YEAR and lexical.lstrip("-").isdigit()
        is_signed = datatype in _XSD_DATES and lexical.startswith("-")
        if date := _parse(iso.parse, iso.pad_year(lexical) if is_year or is_signed else lexical):
            return temper.write(date)
        if lexical.startswith("["):
            # EDTF's "one of", which TEMPER lacks.
            return None
    return None if lexical.startswith("-") else to_temper(lexical)


def _parse_in_any_language(text: str) -> Date | None:
    if date := spellings.parse(text):
        return date
    # The reader translates only what it cannot read as English, so it decides whether a translation counts.
    return translating.agreed_date(translating.translations(text)) if read_date(text).datatype else None


def _parse(parser: Callable[[str], Date | None], text: str) -> Date | None:
    try:
        return parser(text.strip()) if len(text) <= spellings.LONGEST_LIST else None
    except ImpossibleDateError:
        return None

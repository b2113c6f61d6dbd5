"""The text of one cell: from a number or a date, to values, and guarded against a spreadsheet's habits."""

import datetime
import re
from decimal import Decimal
from itertools import islice
from numbers import Real
from typing import Any

from kernel_rdf.errors import limits
from kernel_rdf.model.size import check_count
from kernel_rdf.model.value import Peers, Value, atom
from kernel_rdf.syntax.separators import separators
from kernel_rdf.syntax.value_reader import read_codes

_FORMULA = r"\s*[=+@\-＝＋－＠]"
# What LibreOffice reads as a number or a truth value, and would write back in another way.
_NUMBER = (
    r"(?!(?:0|[1-9]\d{0,14}|[1-9]\d{0,5}\.\d{0,8}[1-9])\Z)"
    r"(?:[,.]*+\d[\d,.]*+(?:e[+-]?\d+)?|true|false|\d{4}-\d\d-\d\d[T ][\d:.,]+)\Z"
)
# Excel goes further: dates, times, fractions, amounts, and numbers of 12 digits.
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
_DATE = rf"(?!(?:0|[1-9]\d{{0,10}}|\d{{4}}-\d{{4}})\Z)(?=.*\d)(?:[\d\s,./:%$€£()-]|{_MONTH}|[ap]m){{1,40}}\Z"
_NEEDS_GUARD = re.compile(f"'*+(?:{_FORMULA}|{_NUMBER})", re.I)
_NEEDS_GUARD_IN_EXCEL = re.compile(f"'*+(?:{_FORMULA}|{_NUMBER}|{_DATE})", re.I)
# LibreOffice puts the five bytes that Windows-1252 lacks among the private characters.
_LATER_BYTE = f"[\x80-\xbf\uf181-\uf19d{bytes(range(0x80, 0xA0)).decode('cp1252', 'ignore')}]"
_GARBLED = re.compile(f"[Â-ß]{_LATER_BYTE}|[à-ï]{_LATER_BYTE}{{2}}|[ð-ô]{_LATER_BYTE}{{3}}")
_CUT_SHORT = re.compile(f"[Â-ß]|[à-ô]{_LATER_BYTE}")
_IS_FORMULA = re.compile(f"'*{_FORMULA}")


def guarded(text: str, for_editing: bool) -> str:
    """An apostrophe makes a spreadsheet leave a cell alone.

    >>> [guarded(text, False) for text in ("=1+1", "007", "1815", "2001-03-04")], guarded("2001-03-04", True)
    (["'=1+1", "'007", '1815', '2001-03-04'], "'2001-03-04")
    """
    pattern = _NEEDS_GUARD_IN_EXCEL if for_editing or text[:1] == "'" else _NEEDS_GUARD
    return "'" + text if pattern.match(text) else text


def unguarded(text: str, is_ours: bool) -> str:
    """The inverse of `guarded`. In another's table, '05 is likelier a year."""
    return text[1:] if text[:1] == "'" and (_NEEDS_GUARD_IN_EXCEL if is_ours else _IS_FORMULA).match(text) else text


def ungarbled(text: str) -> str:
    """UTF-8 that a spreadsheet took for Windows-1252. Whatever was typed into the cell afterwards stays.

    >>> ungarbled("MÃ¼ller, René")
    'Müller, René'
    """

    def mended(found: re.Match[str]) -> str:
        data = b"".join(char.encode("cp1252", "ignore") or bytes([ord(char) % 256]) for char in found[0])
        return data.decode(errors="ignore") or found[0]

    return _GARBLED.sub(mended, text)


def lost_a_byte(garbled: str) -> bool:
    """A program may drop the bytes that Windows-1252 lacks, which leaves only the start of a letter such as Á."""
    return bool(_CUT_SHORT.search(_GARBLED.sub("", garbled)))


def text_of(value: Any) -> str:
    """A cell of a workbook, of JSON or of a data frame. Raises TypeError for what no cell holds.

    >>> [text_of(it) for it in (1815.0, 9780306406157.0, float("nan"), datetime.datetime(1901, 3, 4))]
    ['1815', '9780306406157', '', '1901-03-04']
    """
    if isinstance(value, str):
        return str(value)
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value).__module__ == "numpy" and getattr(value, "ndim", 1) == 0:
        is_date = type(value).__name__ == "datetime64"
        return text_of((value.astype("datetime64[us]") if is_date else value).item())
    if isinstance(value, bool | int):
        return str(value).lower()
    if isinstance(value, Real | Decimal):
        if value != value:
            return ""
        # The shortest digits that give the same number, without the noise of 0.1 + 0.2.
        digits = f"{value:.15g}" if isinstance(value, float) and abs(value) < 1e15 else str(value)
        return f"{Decimal(digits):f}".removesuffix(".0")
    if isinstance(value, datetime.datetime) and value.time() == datetime.time() and not value.tzinfo:
        value = value.date()
    if isinstance(value, datetime.date | datetime.time):
        return value.isoformat()
    if isinstance(value, datetime.timedelta | Value) or type(value).__name__ == "Period":
        return str(value)
    raise TypeError(type(value).__name__)


def value_of(text: str) -> Value:
    """A trimmed text, which may open with codes."""
    if text[:2] != "(:":
        return atom(text)
    codes, text = read_codes(text)
    return atom(text, codes)


def pieces_of(text: str, separator: str, is_list: bool) -> list[str]:
    """The texts of a cell's values. A semicolon inside a URL or in `&amp;` divides nothing."""
    if separator and separator in text:
        pieces = text.split(separator, limits.RECORD_VALUES)
    elif is_list and ";" in text:
        ends = list(islice((at for at in separators(text) if text[at] == ";"), limits.RECORD_VALUES))
        pieces = [text[start + 1 : end] for start, end in zip([-1, *ends], [*ends, len(text)], strict=True)]
    else:
        return [text] if text else []
    check_count(len(pieces))
    return list(filter(None, map(str.strip, pieces)))


def values_of(text: str, is_list: bool) -> Peers:
    """The values of a trimmed cell."""
    return tuple(map(value_of, pieces_of(text, "", is_list)))

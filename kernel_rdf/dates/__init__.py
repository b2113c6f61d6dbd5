"""Dates: TEMPER and other spellings to XSD and EDTF, and back. Nothing here raises, and nothing is guessed."""

from kernel_rdf.dates.comparison import date_key
from kernel_rdf.dates.literals import EDTF
from kernel_rdf.dates.reading import DateReading, former_literal, is_placeholder, read_date
from kernel_rdf.dates.respelling import is_temper, to_temper, typed_to_temper

__all__ = [
    "EDTF",
    "DateReading",
    "date_key",
    "former_literal",
    "is_placeholder",
    "is_temper",
    "read_date",
    "to_temper",
    "typed_to_temper",
]

"""Identifiers of people and bodies, each as the IRI that its own agency uses. A bare number is never one."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

_BASE_32 = "0123456789abcdefghjkmnpqrstvwxyz"


def _isni_check(number: str) -> str:
    from stdnum.iso7064.mod_11_2 import calc_check_digit

    return str(calc_check_digit(number.replace("-", "")[:-1]))


def _ror_check(number: str) -> str:
    value = sum(_BASE_32.index(char) << 5 * place for place, char in enumerate(reversed(number[:-2])))
    return f"{98 - value * 100 % 97:02}"


def _gnd_check(number: str) -> str:
    """The older numbers, which have a hyphen, end in the remainder itself. The others end in its complement."""
    total = sum(int(digit) * weight for weight, digit in enumerate(reversed(number[:-1].rstrip("-")), 2))
    return "0123456789X"[(total if "-" in number else -total) % 11]


def _digits(number: str) -> str:
    return re.sub("[- ]|%20", "", number).upper()


class _Scheme(NamedTuple):
    name: str
    start: str  # of the IRI
    address: str  # patterns for what may stand before the number
    label: str
    number: str
    normalize: Callable[[str], str]
    check: Callable[[str], str] | None = None


_SIXTEEN = "(?:[0-9]{4}(?:[- ]|%20)?){3}[0-9]{3}[0-9x]"
# fmt: off
_SCHEMES = (
    _Scheme("ORCID", "https://orcid.org/", r"orcid\.org/", "orcid(?: ?id)?(?:: ?| (?=000))", _SIXTEEN,
            lambda number: "-".join(re.findall("....", _digits(number))), _isni_check),
    _Scheme("ISNI", "https://isni.org/isni/", r"isni\.org/(?:isni/)?", "isni(?:: ?| (?=000))", _SIXTEEN,
            _digits, _isni_check),
    _Scheme("ROR", "https://ror.org/", r"ror\.org/", "ror(?: ?id)?: ?", f"0[{_BASE_32}]{{6}}[0-9]{{2}}",
            str.lower, _ror_check),
    _Scheme("GND", "https://d-nb.info/gnd/", r"d-nb\.info/gnd/", "gnd: ?", "[0-9]{1,8}-[0-9x]|[0-9]{8,9}[0-9x]",
            str.upper, _gnd_check),
    _Scheme("VIAF", "http://viaf.org/viaf/", r"viaf\.org/(?:[a-z]{2}/)?viaf/", "viaf(?: ?id)?: ?", "[0-9]{1,22}", str),
    _Scheme("LCNAF", "http://id.loc.gov/authorities/names/", r"id\.loc\.gov/(?:authorities/names|rwo/agents)/",
            "lcnaf: ?", "n[a-z]?[0-9]{8,10}", str.lower),
    _Scheme("Wikidata", "http://www.wikidata.org/entity/", r"wikidata\.org/(?:entity|wiki)/", "wikidata: ?",
            "q[0-9]{1,12}", str.upper),
)
# fmt: on
IRI_STARTS = tuple(scheme.start for scheme in _SCHEMES)


class AgentId(NamedTuple):
    """An identifier is not to be linked to if it has a fault."""

    scheme: str
    iri: str
    fault: str | None = None


@cache
def _pattern() -> re.Pattern[str]:
    spellings = (rf"(?:(?:{it.label})?(?:https?://)?(?:www\.)?{it.address}|{it.label})({it.number})" for it in _SCHEMES)
    return re.compile(rf"(?<![\w/.=@-])(?:{'|'.join(spellings)})(?>/|\.html)?+(?![\w/#?@%-]|\.\w)", re.I | re.A)


def may_hold_id(text: str) -> bool:
    """A cheap test that ordinary names fail."""
    return "/" in text or ":" in text or " 000" in text


def replace_ids(text: str, mark: str) -> tuple[str, list[AgentId]]:
    """A text with a mark in the place of each identifier, and the identifiers.

    >>> replace_ids("Ann (ORCID: 0000-0002-1825-0097)", "*")
    ('Ann (*)', [AgentId(scheme='ORCID', iri='https://orcid.org/0000-0002-1825-0097', fault=None)])
    """
    found: list[AgentId] = []

    def take(match: re.Match[str]) -> str:
        group = match.lastindex or 0
        found.append(_checked(_SCHEMES[group - 1], match[group]))
        return mark

    return _pattern().sub(take, text) if may_hold_id(text) else text, found


def _checked(scheme: _Scheme, typed: str) -> AgentId:
    number = scheme.normalize(typed)
    expected = scheme.check(number) if scheme.check else ""
    # The expected digit is not given: the slip may be in any digit, and mending the last would name somebody else.
    fault = None if number.endswith(expected) else f"{scheme.name} {number} has a wrong check digit"
    return AgentId(scheme.name, scheme.start + number, fault)

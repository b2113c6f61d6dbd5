"""Single values as a reader, or a header, would have them."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from urllib.parse import quote

import httpx

from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.identifiers.recognition import recognize
from kernel_rdf.model.terms import Term
from kernel_rdf.web.views.dates import readable_moment, readable_typed_date

_WEB_ADDRESS = re.compile(r"(?i)<?https?://\S++(?: \(.*\))?")
_ADDRESS_IN_TEXT = re.compile(r"""(?i)\bhttps?://(?>[^\s<>"()\[\]]|\([^\s<>"()]*+\))++""")
_EMAIL = re.compile(r"(?a)(?<![\w.+-])(?:mailto:)?([\w.+-]++@[\w-]++(?>\.[\w-]++)++)")
_CREATIVE_COMMONS = re.compile(r"https?://creativecommons\.org/(?:licenses/([a-z-]++)|publicdomain/zero)/(\d\.\d)/?")
_URI_PUNCTUATION = "%/:?#[]@!$&'()*+,;="
_UNIX_TIMES = ("_created", "_updated")


def web_address(text: str) -> str:
    """The http(s) address that a text is, or "". Nothing else of a record's ever becomes a link."""
    iri = recognize(text).iri if _WEB_ADDRESS.fullmatch(text) else None
    return iri if iri and iri.startswith(("http://", "https://")) else ""


def with_addresses(text: str) -> Iterator[tuple[str, str]]:
    """A text in pieces, each with the address that it is, if any.

    >>> list(with_addresses("Ann (https://a.example/1)."))
    [('Ann (', ''), ('https://a.example/1', 'https://a.example/1'), (').', '')]
    """
    if whole := web_address(text):
        yield text, whole
        return
    done = 0
    for found in _ADDRESS_IN_TEXT.finditer(text):
        if is_iri(address := found[0].rstrip(".,;:!?'")):
            yield text[done : found.start()], ""
            yield address, address
            done = found.start() + len(address)
    yield text[done:], ""


def email_in(text: str) -> str:
    """The first e-mail address in a text, or ""."""
    found = _EMAIL.search(_ADDRESS_IN_TEXT.sub("", text))
    return found[1] if found else ""


def license_name(text: str) -> str:
    """The short name of a Creative Commons licence, or else the text.

    >>> license_name("https://creativecommons.org/licenses/by-sa/4.0/")
    'CC BY-SA 4.0'
    """
    found = _CREATIVE_COMMONS.fullmatch(text)
    return text if not found else f"CC {found[1].upper()} {found[2]}" if found[1] else f"CC0 {found[2]}"


def as_uri(iri: str) -> str:
    """An IRI in ASCII with no control character, as a header needs it.

    >>> as_uri("http://bücher.example/é\\r\\n"), as_uri("http://bücher.example/é")
    ('http://b%C3%BCcher.example/%C3%A9%0D%0A', 'http://xn--bcher-kva.example/%C3%A9')
    """
    try:
        return quote(iri if iri.isascii() else str(httpx.URL(iri)), _URI_PUNCTUATION)
    except (httpx.InvalidURL, ValueError):
        return quote(iri, _URI_PUNCTUATION)


def readable_value(term: Term, text: str) -> str:
    """A value as it was typed, but for dates that are written for programs."""
    if term.kind in ("date", "period"):
        return readable_typed_date(text)
    if term.label in _UNIX_TIMES and re.fullmatch("[0-9]{9,10}", text):
        return readable_moment(datetime.fromtimestamp(int(text), UTC))
    return text

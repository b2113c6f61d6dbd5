"""What a value identifies, by the rules that choose a record's subject."""

import re
from collections.abc import Callable
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from kernel_rdf.errors import IdentifierError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers import info, isbn, issn, labels, named_handles, urls, urn
from kernel_rdf.identifiers.iri import escape_component, to_iri
from kernel_rdf.identifiers.quotes import unquoted
from kernel_rdf.identifiers.registry import EXAMPLE_NAMESPACES, NAMESPACES


class Reading(NamedTuple):
    """The URIs that one value gives, best first, and what is wrong with it as a code and a message."""

    info: str | None = None
    urn: str | None = None
    iri: str | None = None
    fault: tuple[str, str] | None = None


_NOTHING = Reading()

# Far above real use. A subject is repeated in every triple, so a huge one would multiply the output.
LONGEST_IDENTIFIER = 65_536
_MOST_ISSNS_TRIED = 100
_MOST_NESTED_QUOTES = 3

# The commonest values, when they need no cleaning: an ARK with or without a host, a DOI, any other URL,
# and a local number, which has no slash and starts with no known prefix.
_CLEAN = re.compile(
    r"(https?://[a-z0-9.-]++/)?ark:/?([0-9]++(?>/[A-Za-z0-9]++)++)"
    r"|doi:(10\.[0-9]++/[\w./-]++)"
    r"|https?://([a-z0-9.-]++)((?:/[\w.~!$&'()*+,;=:@/?-]*+)?)"
    r"|(?!(?i:ar[kx]|doi|h[adt]|p[mu]|lccn|oclc|bib|sici|ur[ln]|tag|info|ftp|[ep]?-?is[sb]n))[\w.:-]++",
    re.ASCII,
)
_REMARK_START = r"[\s>]\("
# One word with a slash in it, then the rest of a list or a note in square brackets.
_LIST_OR_NOTE = r"(?:[,;]\s|\s\[[^\]]*+\]\Z|;\Z)"
_FOLLOWED = rf"([^\s/]*+/\S*?){_LIST_OR_NOTE}"
_FOLLOWED_URN = rf"((?ai:urn):\S*?){_LIST_OR_NOTE}"
_URL = r"(?:https?|ftp)://(?:[^/?#@]*+@)?(\[[^\]]*+\]|[^/?#:@]++)(?::[0-9]*+)?(?![^/?#])"
_URL_WITHOUT_SCHEME = r"([A-Za-z0-9-]++(?>\.[A-Za-z0-9-]++)++)(/\S++)"
_NAME = r"[^:]++:[^\s:]++:\S"
_NUMBER_END = r"(?![0-9A-Za-z]|-[0-9])"


# A record often gives one identifier twice, and several rules read it.
@lru_cache(maxsize=8)
def recognize(text: str) -> Reading:
    """Read one value. This never raises.

    >>> recognize("<ark:/12025/654-xz321> (moved in 2007)").info
    'info:ark/12025/654xz321'
    >>> recognize("ISSN 1560-1561").fault
    ('bad-issn', 'ISSN 1560-1561 has a wrong check digit (expected 0)')
    """
    if len(text) > LONGEST_IDENTIFIER:
        return _NOTHING
    clean = _CLEAN.fullmatch(text)
    if not clean:
        reading = read_unwrapped(unwrap(text))
        # Escapes make it longer, and what is returned must be readable again.
        return reading if len(reading.info or reading.iri or "") <= LONGEST_IDENTIFIER else _NOTHING
    ark_host, ark, doi, host, rest = clean.groups()
    if ark:
        return tuple.__new__(Reading, ("info:ark/" + ark, None, text if ark_host else None, None))
    if doi:
        return Reading("info:doi/" + doi.upper(), None, None, None)
    if not host:
        return _NOTHING
    uri = urls.from_url(host, rest)
    return Reading(info.finish(uri) if uri else named_handles.read(text), None, text, None)


def find_issn(text: str) -> Reading:
    """The first valid ISSN that free text names with its prefix or as a URN, or else the fault of the first named.

    >>> find_issn("Example Quarterly, v3 (eISSN: 1560-1560)").urn
    'urn:ISSN:1560-1560'
    """
    first = _NOTHING
    if "issn" in text.lower():
        candidates = re.finditer(f"(?<![A-Za-z]){issn.LABEL}{issn.NUMBER}{_NUMBER_END}", text)
        for named in islice(candidates, _MOST_ISSNS_TRIED):
            reading = _check(issn.normalize, named[0])
            if reading.urn:
                return reading
            first = first if first.fault else reading
    return first


def unregistered_namespace(info_uri: str) -> str | None:
    """The namespace of an `info:` URI, if neither the registry nor RFC 4452 has it.

    >>> unregistered_namespace("info:isbn/0306406152"), unregistered_namespace("info:ddc/22/eng//004.678")
    ('isbn', None)
    """
    try:
        namespace = info.split(info_uri)[0]
    except IdentifierError:
        return None
    return None if namespace in NAMESPACES or namespace in EXAMPLE_NAMESPACES else namespace


def unwrap(text: str) -> str:
    """`text` without the quotation marks and brackets around an identifier and the remark after it."""
    text = unquoted(text)
    if text[3:4] == ":" and (followed := re.match(_FOLLOWED_URN, text)):
        text = followed[1]
    text = without_brackets(text)
    for _ in range(_MOST_NESTED_QUOTES):
        if (inner := unquoted(text)) == text:
            break
        text = without_brackets(inner)
    return text


def without_brackets(text: str) -> str:
    """`text` without the angle brackets around an identifier and the remark after it."""
    text = text.strip()
    if followed := re.match(_FOLLOWED, text):
        text = followed[1]
    text = _without_remark(text)
    if text.startswith("<") and text.endswith((">", ">.")):
        text = _without_remark(text[1 : text.rindex(">")].strip())
    # RFC 1738 put this label inside the brackets.
    return text[4:].lstrip() if text[:4].upper() == "URL:" else text


def read_unwrapped(text: str) -> Reading:
    """Read a value that `unwrap` has cleaned."""
    text = urn.normalize(text)
    reading = read_as_spelled(text)
    uri = info.finish(reading.info) if reading.info else named_handles.read(text)
    return reading._replace(info=_settled(uri), iri=_settled(reading.iri))


def _settled(uri: str | None) -> str | None:
    """Escape the closing punctuation that a second reading would take for no part of the URI."""
    if uri and not uri[-1].isalnum() and (kept := unwrap(uri)) != uri and uri.startswith(kept):
        uri = kept + escape_component(uri[len(kept) :])
    return uri


def read_as_spelled(text: str) -> Reading:
    """The part of that which release 1.0 had too. `former` relies on it, so a new rule belongs in the caller."""
    scheme, colon, _ = text[:6].lower().partition(":")
    if colon:
        if scheme in ("http", "https", "ftp"):
            return _read_url(scheme + text[len(scheme) :])
        if scheme in ("urn", "tag"):
            return _read_name(scheme + text[len(scheme) :])
        if scheme == "info":
            return _read_info(text)
    if uri := labels.from_label(text):
        return Reading(uri)
    return _read_standard_number(text) or _read_loose_url(labels.without_label(text))


def _without_remark(text: str) -> str:
    start = re.search(_REMARK_START, text) if text.endswith((")", ").")) else None
    return text[: start.start() + 1].rstrip() if start else text


def _read_url(text: str) -> Reading:
    iri = to_iri(text)
    start = re.match(_URL, iri) if iri else None
    if not iri or not start:
        return _NOTHING
    return Reading(urls.from_url(start[1], iri[start.end() :]), None, iri)


def _read_loose_url(text: str) -> Reading:
    """A resolver's URL that lacks its scheme or follows a label, as in `DOI: https://doi.org/…`."""
    if text.startswith(("http://", "https://")):
        reading = _read_url(text)
        return reading if reading.info else _NOTHING
    url = re.fullmatch(_URL_WITHOUT_SCHEME, text)
    return Reading(urls.from_url(url[1], url[2])) if url else _NOTHING


def _read_name(text: str) -> Reading:
    kind = text[:9].lower()
    if kind in ("urn:issn:", "urn:isbn:"):
        return _read_number_urn(issn.normalize if kind == "urn:issn:" else isbn.normalize, text)
    iri = to_iri(text) if re.match(_NAME, text) else None
    if iri and kind.startswith(("urn:doi:", "urn:hdl:")):
        return Reading(labels.from_label(iri[4:]), None, iri)
    return Reading(None, None, iri)


def _read_number_urn(normalize: Callable[[str], str], text: str) -> Reading:
    number, _, fragment = text.partition("#")
    reading = _check(normalize, number)
    if reading.fault:
        return reading
    if not fragment:
        return Reading(None, reading.urn, to_iri(text))
    # It names a part, such as a chapter, which must not be merged with the whole.
    return Reading(None, None, to_iri(f"{reading.urn}#{fragment}"))


def _read_info(text: str) -> Reading:
    if text[5:6].isspace():
        # Prose, as in "Info: ask at the desk".
        return _NOTHING
    try:
        namespace, identifier, fragment = info.split(text)
    except IdentifierError as error:
        return Reading(fault=(error.code, error.message))
    uri = info.join(namespace, identifier, fragment)
    if uri.partition("#")[0] == f"info:{namespace}/":
        return Reading(fault=("bad-info-uri", f"{excerpt(text)} has no identifier after its namespace"))
    if illegal := info.first_illegal(identifier, fragment):
        read = excerpt(info.finish(uri))
        message = f"{excerpt(text)} holds {excerpt(illegal)}, which an info: URI must escape; read as {read}"
        return Reading(uri, fault=("bad-info-uri", message))
    return Reading(uri)


def _read_standard_number(text: str) -> Reading | None:
    """An ISSN or ISBN with its prefix. Catalogues add a binding or a price after it."""
    start = text[:20].lower()
    if "issn" in start:
        label, number, normalize = issn.LABEL, issn.NUMBER, issn.normalize
    elif "isbn" in start:
        label, number, normalize = isbn.LABEL, isbn.NUMBER, isbn.normalize
    else:
        return None
    if named := re.match(label + number + _NUMBER_END, text):
        return _check(normalize, named[0])
    return _check(normalize, text) if re.match(label + "[0-9]", text) else None


def _check(normalize: Callable[[str], str], text: str) -> Reading:
    try:
        return Reading(urn=normalize(text))
    except IdentifierError as error:
        return Reading(fault=(error.code, error.message))

"""IRIs (RFC 3987) that every RDF and XML parser accepts.

That is a little stricter than the RFC's grammar: Unicode spaces, direction marks and private-use characters are always
escaped, because some parsers end an IRI at them.
"""

import re

from kernel_rdf.identifiers import percent

# Nearly every IRI is of this shape, and needs no closer look.
_ORDINARY = re.compile(
    r"[A-Za-z][A-Za-z0-9+.-]*+:(?://[\w.-]*+(?::[0-9]*+)?(?![^/?#])|(?!//))"
    r"[\w.~!$&'()*+,;=:@/?-]*+(?:#[\w.~!$&'()*+,;=:@/?-]*+)?",
    re.ASCII,
)
_PARTS = r"(?s)([A-Za-z][A-Za-z0-9+.-]*+:)(?://([^/?#]*+))?([^#]*+)(?:#(.*))?"
_HOST_AND_PORT = r"(\[[^\]]*+\]|[^:\[\]]*+)(:[0-9]*+)?"
_FUTURE_ADDRESS = r"(?a)v[0-9A-Fa-f]++\.[\w.~!$&'()*+,;=:-]++"
_PROSE_OR_DRIVE = r"[^:]*+:\s|[A-Za-z]:\\"

_NONCHARACTERS = "".join(chr(plane << 16 | 0xFFFE) + chr(plane << 16 | 0xFFFF) for plane in range(1, 14))
_UNSAFE_BEYOND_ASCII = (
    "[\x80-\xa0\u061c\u1680\u180e\u2000-\u200b\u200e\u200f\u2028-\u202f\u205f\u2066-\u2069\u3000\ud800-\uf8ff"
    f"\ufdd0-\ufdef\ufeff\ufff0-\uffff{_NONCHARACTERS}\U000e0000-\U000e0fff\U000efffe-\U0010ffff]+"
)
_ASCII_TABLE = percent.byte_table(percent.PATH_CHARACTERS + "?%")[:128]
_COMPONENT_TABLE = percent.byte_table(percent.UNRESERVED)


def is_iri(text: str) -> bool:
    """Whether `text` is an absolute IRI as it stands. It may have a fragment.

    >>> is_iri("http://example.org/café#a"), is_iri("http://example.org/a b"), is_iri("a/b")
    (True, False, False)
    """
    return to_iri(text) == text


def to_iri(text: str) -> str | None:
    """`text` with its illegal characters escaped, or None if that does not make it an absolute IRI.

    >>> to_iri("http://example.org/my file[1].pdf#a#b")
    'http://example.org/my%20file%5B1%5D.pdf#a%23b'
    >>> to_iri("http://example.org:port/") is None
    True
    """
    if _ORDINARY.fullmatch(text):
        return text
    text = text.strip()
    parts = re.fullmatch(_PARTS, text)
    if not parts or re.match(_PROSE_OR_DRIVE, text):
        return None
    start, authority, path_and_query, fragment = parts.groups()
    if authority is not None:
        authority = _escape_authority(authority)
        if authority is None:
            return None
        start = f"{start}//{authority}"
    end = "" if fragment is None else "#" + _escape_illegal(fragment)
    return start + _escape_illegal(path_and_query) + end


def escape_component(text: str) -> str:
    """Make any text safe as a piece of an IRI or of an `info:` URI.

    >>> escape_component("a/b? 5% é")
    'a%2Fb%3F%205%25%20%C3%A9'
    """
    return percent.escape(text, _COMPONENT_TABLE)


def _escape_illegal(text: str) -> str:
    text = percent.escape_stray_percents(text).translate(_ASCII_TABLE)
    if text.isascii():
        return text
    return re.sub(_UNSAFE_BEYOND_ASCII, lambda run: escape_component(run[0]), text)


def _escape_authority(authority: str) -> str | None:
    user, at, host_and_port = authority.rpartition("@")
    parts = re.fullmatch(_HOST_AND_PORT, host_and_port)
    if not parts:
        return None
    host, port = parts.groups("")
    if not host.startswith("["):
        host = _escape_name(host)
    elif not _is_address(host[1:-1]):
        return None
    return _escape_name(user).replace("@", "%40") + at + host + port


def _escape_name(name: str) -> str:
    name = _escape_illegal(name)
    if name.isascii():
        return name
    from unicodedata import normalize

    # urllib, and rdflib through it, refuses an authority with a character that decomposes into a delimiter.
    disguised = [char for char in set(name) if char > "\x7f" and set(normalize("NFKC", char)) & set("/?#@:")]
    return name.translate({ord(char): escape_component(char) for char in disguised})


def _is_address(literal: str) -> bool:
    from ipaddress import IPv6Address

    try:
        return IPv6Address(literal).scope_id is None
    except ValueError:
        return re.fullmatch(_FUTURE_ADDRESS, literal) is not None

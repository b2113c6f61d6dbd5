"""`info:` URIs (RFC 4452).

>>> normalize("INFO:PII/S0888%2D7543%2802%2996852%2D7")
'info:pii/S0888-7543(02)96852-7'
>>> parse("info:ddc/22/eng//004.678")
InfoURI(namespace='ddc', identifier='22/eng//004.678', fragment=None)
>>> build("sici", "0363-0277(19950315)120:5<>1.0.TX;2-V")
'info:sici/0363-0277(19950315)120:5%3C%3E1.0.TX;2-V'
"""

import re
from typing import NamedTuple

from kernel_rdf.errors import IdentifierError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers import percent, rules
from kernel_rdf.identifiers.registry import NAMESPACES

__all__ = ["InfoURI", "build", "equivalent", "is_valid", "normalize", "parse"]

# The examples of section 5 decode parentheses, so "unreserved" has its older meaning there, that of RFC 2396.
_UNRESERVED = percent.UNRESERVED + "!*'()"
_NAMESPACE = r"[A-Za-z][A-Za-z0-9+.-]*+"
_ILLEGAL_IN_FRAGMENT = r"(?a)[^\w.~!$&'()*+,;=:@/?%-]|%(?![0-9A-Fa-f]{2})"
_ILLEGAL_IN_IDENTIFIER = r"(?a)[^\w.~!$&'()*+,;=:@/%-]|%(?![0-9A-Fa-f]{2})"
_TABLE = percent.byte_table(percent.PATH_CHARACTERS + "?%")


class InfoURI(NamedTuple):
    """The parts of an `info:` URI, unescaped."""

    namespace: str
    identifier: str
    fragment: str | None = None


def parse(text: str) -> InfoURI:
    """The unescaped parts of the normal form of `text`. Raises IdentifierError as `normalize` does."""
    from urllib.parse import unquote

    namespace, identifier, fragment = split(normalize(text))
    return InfoURI(namespace, unquote(identifier), fragment and unquote(fragment))


def build(namespace: str, identifier: str, fragment: str | None = None) -> str:
    """The normalised URI for unescaped parts. Raises IdentifierError if `namespace` cannot be one."""
    if not re.fullmatch(_NAMESPACE, namespace):
        raise IdentifierError(f"{excerpt(namespace)} cannot be an info: namespace", "bad-info-uri")
    return finish(join(namespace.lower(), identifier.replace("%", "%25"), fragment and fragment.replace("%", "%25")))


def normalize(text: str) -> str:
    """Apply section 5 and then the namespace's own rule. Characters that should have been escaped are escaped.

    Raises IdentifierError if the scheme, the namespace or the slash after it is missing.

    >>> normalize("info:LCCN/n 78-89035#Top")
    'info:lccn/n78089035#Top'
    """
    return finish(join(*split(text.strip())))


def is_valid(text: str) -> bool:
    """Whether `text`, as it stands, has the syntax of section 4.1. The namespace need not be registered.

    >>> is_valid("info:pmid/12376099"), is_valid("info:pmid/12 37")
    (True, False)
    """
    try:
        return first_illegal(*split(text)[1:]) is None
    except IdentifierError:
        return False


def equivalent(a: str, b: str) -> bool:
    """Whether both are `info:` URIs with the same normal form.

    >>> equivalent("info:doi/10.1000/abc", "INFO:DOI/10.1000/ABC"), equivalent("info:hdl/1/a", "info:hdl/1/A")
    (True, False)
    """
    try:
        return normalize(a) == normalize(b)
    except IdentifierError:
        return False


def split(text: str) -> tuple[str, str, str | None]:
    """The namespace in its normal form, and the identifier and fragment as typed."""
    if text[:5].lower() != "info:":
        raise _malformed(text, 'it does not start with "info:"')
    body, mark, fragment = text[5:].partition("#")
    namespace, slash, identifier = body.partition("/")
    if not slash:
        raise _malformed(text, 'it has no "/" after its namespace')
    if namespace not in NAMESPACES:
        namespace = percent.normalize_escapes(namespace, _UNRESERVED)
        if not re.fullmatch(_NAMESPACE, namespace):
            raise _malformed(text, 'its namespace must be a letter followed by letters, digits, "+", "-" or "."')
    return namespace.lower(), identifier, fragment if mark else None


def join(namespace: str, identifier: str, fragment: str | None = None, decoded: str = _UNRESERVED) -> str:
    """The URI, ready for `finish`, of parts that may hold escapes. Those for `decoded` are undone."""
    identifier = percent.normalize_escapes(_escape_illegal(identifier), decoded)
    registered = NAMESPACES.get(namespace)
    if registered and registered.normalize:
        identifier = registered.normalize(identifier)
    # Escaped last, because the rule for ARKs drops a query.
    uri = f"info:{namespace}/{identifier.replace('?', '%3F')}"
    return uri if fragment is None else f"{uri}#{_escape_illegal(fragment)}"


def finish(uri: str) -> str:
    """The normal form of what `join` gave. It is a step of its own because release 1.0 stored subjects without it."""
    if not uri.startswith("info:ark/"):
        return uri
    identifier, mark, fragment = uri.removeprefix("info:ark/").partition("#")
    return f"info:ark/{rules.ark_structure(identifier)}{mark}{fragment}"


def first_illegal(identifier: str, fragment: str | None) -> str | None:
    """The first character of these parts that should have been escaped."""
    found = re.search(_ILLEGAL_IN_IDENTIFIER, identifier) or (fragment and re.search(_ILLEGAL_IN_FRAGMENT, fragment))
    return found[0] if found else None


def _escape_illegal(text: str) -> str:
    return percent.escape(percent.escape_stray_percents(text), _TABLE)


def _malformed(text: str, cause: str) -> IdentifierError:
    return IdentifierError(f"{excerpt(text)} is not an info: URI: {cause}", "bad-info-uri")

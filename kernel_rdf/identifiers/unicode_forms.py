"""The ways to write one URI whose letters go beyond ASCII: composed or decomposed, raw or escaped."""

import re
import unicodedata

from kernel_rdf.identifiers import info
from kernel_rdf.identifiers.iri import escape_component

_ESCAPED = re.compile("(?>%[89A-Fa-f][0-9A-Fa-f])++")
_RAW = "[^\0-\x7f]++"


def comparable(uri: str) -> str:
    """The one form that all those ways share. It is for comparing, and never a subject.

    >>> comparable("http://example.org/café") == comparable("http://example.org/cafe%cc%81")
    True
    """
    return uri if _is_plain(uri) else _escaped(unicodedata.normalize("NFD", _unescaped(uri)))


def forms_of(uri: str) -> list[str]:
    """The usual ones of those ways; none if there is only one.

    >>> forms_of("info:doi/10.1000/E%CC%81")[::2]
    ['info:doi/10.1000/%C3%89', 'info:doi/10.1000/%C3%A9']
    """
    if _is_plain(uri):
        return []
    text = _unescaped(uri)
    raw = [unicodedata.normalize(form, text) for form in ("NFC", "NFD")]
    if not uri.startswith("info:"):
        escaped = [*map(_escaped, raw)]
        return [*raw, *escaped, *(_ESCAPED.sub(lambda run: run[0].lower(), form) for form in escaped)]
    if uri.startswith("info:doi/"):
        # Only ASCII is put in upper case, so a decomposed letter has lost the case that a composed one keeps.
        name, mark, fragment = raw[0].partition("#")
        raw.append(name.lower() + mark + fragment)
    return [*map(_escaped, raw)]


def _is_plain(uri: str) -> bool:
    return uri.isascii() and not _ESCAPED.search(uri)


def _unescaped(uri: str) -> str:
    # Bytes that are not UTF-8 are carried as surrogates, and come back as the same escapes.
    return _ESCAPED.sub(lambda run: bytes.fromhex(run[0].replace("%", "")).decode("utf-8", "surrogateescape"), uri)


def _escaped(text: str) -> str:
    uri = re.sub(_RAW, lambda run: "".join(map(_escape, run[0])), text)
    return info.normalize(uri) if uri.startswith("info:") else uri


def _escape(char: str) -> str:
    return f"%{ord(char) - 0xDC00:02X}" if "\udc80" <= char <= "\udcff" else escape_component(char)

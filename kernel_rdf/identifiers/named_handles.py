"""Handles whose prefix is a name (RFC 3651). Prose and web addresses look much like them, so they are tried last.

>>> read("hdl:cnri.dlib/a"), read("Handle: with/care")
('info:hdl/cnri.dlib/a', None)
"""

import re

from kernel_rdf.identifiers import info, labels, percent

_NOT_A_HOST = r"(?!www\.|[\w.-]*\.(?:com|org|net|edu|gov)/)"
_PREFIX = r"[a-z][\w-]*+(?>\.[\w-]++)*+(?:/|%2F)"
_AS_URI = rf"(?ai)(?:urn:)?hdl:{_NOT_A_HOST}({_PREFIX}\S++)"
# After a mere word the prefix needs a period, and must not end as a country's hosts do.
_AFTER_WORD = rf"(?ai)(?:hdl|handle)[\s:=#]++{_NOT_A_HOST}(?=[\w.-]*\.[\w-]{{3,}}+/)({_PREFIX}\S++)"
_AT_RESOLVER = (
    r"(?ai)(?:https?://)?(?:www\.)?"
    r"(?:hdl\.handle\.net(?::[0-9]++)?/(?:hdl:|(?!api/))|(?:n2t\.net|identifiers\.org)/hdl:)"
    rf"({_PREFIX}[^?#]++)[^#]*+(?:#(.*))?"
)


def read(text: str) -> str | None:
    """The `info:` URI for such a Handle, given with a label or as a resolver's URL."""
    lowered = text.lower()
    if "hdl" not in lowered and "handle" not in lowered:
        return None
    if url := re.fullmatch(_AT_RESOLVER, labels.without_label(text)):
        return info.join("hdl", url[1], url[2] or None, percent.PATH_CHARACTERS)
    labelled = re.fullmatch(_AS_URI, text) or re.fullmatch(_AFTER_WORD, text.replace("\xa0", " "))
    return info.join("hdl", labelled[1], decoded=percent.PATH_CHARACTERS) if labelled else None

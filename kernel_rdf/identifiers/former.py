"""What release 1.0 made of an identifier. Catalogues and RDF that it wrote still hold the results."""

import re

from kernel_rdf.identifiers.quotes import has_marks
from kernel_rdf.identifiers.recognition import LONGEST_IDENTIFIER, Reading, read_as_spelled, recognize, without_brackets

_PLAIN_ARK = re.compile(r"(?:https?://[a-z0-9.-]++/)?ark:/?[0-9]++(?>[/.]\w[\w-]*+)*+", re.ASCII)
_CHANGED_SCHEME = re.compile("ark[:/%]|urn:|hdl|handle|info:[a-z]*+%")


def is_ordinary(text: str) -> bool:
    """A quick test that only text with one reading and one normal form, then and today, passes."""
    return bool(_PLAIN_ARK.fullmatch(text)) or not (has_marks(text) or _CHANGED_SCHEME.search(text.lower()))


def former_reading(text: str) -> Reading | None:
    """What `recognize` gave in that release, or None if it gives the same URIs today.

    >>> former_reading("ark:/B5060//x").info, former_reading("ark:/b5060/x")
    ('info:ark/B5060//x', None)
    """
    if len(text) > LONGEST_IDENTIFIER or is_ordinary(text):
        return None
    reading = read_as_spelled(without_brackets(text))
    if len(reading.info or reading.iri or "") > LONGEST_IDENTIFIER:
        reading = Reading()
    return None if reading[:3] == recognize(text)[:3] else reading


def likely_spellings(uri: str) -> list[str]:
    """Subjects that the release gave to other common spellings of today's subject `uri`.

    >>> likely_spellings("urn:nbn:de:1-a"), likely_spellings("info:ark/b5060/x"), likely_spellings("info:ark/12025/x")
    (['urn:NBN:de:1-a'], ['info:ark/B5060/x'], [])
    """
    forms = []
    if ark := re.fullmatch(r"info:ark/([0-9]*+[a-z][a-z0-9]*+)(.*)", uri):
        forms = [f"info:ark/{ark[1].upper()}{ark[2]}"]
    elif handle := re.fullmatch("info:hdl/([A-Za-z].*)", uri):
        forms = [start + handle[1] for start in ("https://hdl.handle.net/", "http://hdl.handle.net/", "urn:hdl:")]
    elif urn := re.fullmatch("urn:([a-z0-9-]++):([^#]*+)(.*)", uri):
        names = [urn[2], re.sub("%..", lambda escape: escape[0].lower(), urn[2])]
        names += [urn[2].upper()] if urn[1] == "uuid" else []
        forms = [f"urn:{namespace}:{name}{urn[3]}" for namespace in (urn[1], urn[1].upper()) for name in names]
    return [form for form in dict.fromkeys(forms) if form != uri]

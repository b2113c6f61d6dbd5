"""URNs (RFC 8141)."""

import re

from kernel_rdf.identifiers import percent

UUID = r"(?ai:[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})"

_PARTS = r"(?s)(?ai:urn):([A-Za-z0-9-]++):((?>[^?#]|\?(?![+=]))++)[^#]*+(#.*)?"


def normalize(text: str) -> str:
    """Apply section 3, but keep the fragment, which names a part. Text that is no URN is left alone.

    >>> normalize("URN:EXAMPLE:a%2cB?+r?=q#Part")
    'urn:example:a%2CB#Part'
    """
    parts = re.fullmatch(_PARTS, text) if text[3:4] == ":" else None
    if not parts:
        return text
    namespace, name, fragment = parts.groups("")
    # The modules for these two decide how they are spelled.
    if namespace.lower() not in ("issn", "isbn"):
        namespace = namespace.lower()
    if namespace == "uuid" and re.fullmatch(UUID, name):
        name = name.lower()
    return f"urn:{namespace}:{percent.normalize_escapes(name, decoded='')}{fragment}"


def whole_of(uri: str) -> str:
    """A URN without its fragment, which section 3 does not compare. Any other URI is left alone."""
    return uri.partition("#")[0] if uri.startswith("urn:") else uri

"""How XML records are told from RDF/XML. The table of formats imports this, so it stays light."""

import re

from kernel_rdf.formats.base import Sample
from kernel_rdf.formats.signatures import is_xml

_COMMENT = r"(?s)<!--.*?(?:-->|\Z)"
_ROOT = r"<(?:[^\s<>/?!:]++:)?([^\s<>/?!]++)([^<>]*+)>"
# These hold records even if they declare RDF's namespace, as some do for no reason.
_KNOWN_ROOTS = (
    "OAI-PMH", "ListRecords", "records", "record", "collection", "metadata", "dc", "qualifieddc", "dublin_core", "dim",
    "mods", "modsCollection", "mets", "resource", "oai_datacite", "doi_batch", "doi_records", "crossref_result",
    "searchRetrieveResponse",
)  # fmt: skip


def root_of(text: str) -> tuple[str, str]:
    """The first element's name without its prefix, and its attributes as they are written."""
    found = re.search(_ROOT, re.sub(_COMMENT, "", text))
    return (found[1], found[2]) if found else ("", "")


def has_known_root(text: str) -> bool:
    name, attributes = root_of(text)
    return name in _KNOWN_ROOTS and ":about" not in attributes


def is_xml_records(sample: Sample) -> bool:
    """Any XML that shows no sign of being RDF. Its reader says whether it holds records."""
    if not is_xml(sample):
        return False
    name, attributes = root_of(sample.text)
    is_rdf = name in ("", "RDF", "Description") or ":about" in attributes or "rdf-syntax-ns#" in attributes
    return not is_rdf or has_known_root(sample.text)

"""Which properties a label can be mapped to, and which of its values are IRIs."""

import re
from functools import lru_cache

from kernel_rdf.identifiers.iri import is_iri, to_iri
from kernel_rdf.identifiers.recognition import recognize
from kernel_rdf.mapping.kernel import borrowed_term
from kernel_rdf.mapping.xml_names import to_xml_name
from kernel_rdf.model.meaning import Meanings
from kernel_rdf.model.namespaces import ERC, KR, RDF

# The shapes use it too, so it keeps to what both Python and XPath read.
IRI_PATTERN = r'^(https?|ftps?|sftp|urn|info|tag|ark|doi|hdl|mailto|file|geo|tel):[^\s<>"]+$'
_IRI = re.compile(IRI_PATTERN, re.I)
_PROPERTY_START = re.compile("https?://[^/#]+[/#]|(?:urn|info|tag|ark):.*[/#]")


@lru_cache(maxsize=1024)
def property_fault(iri: str) -> str | None:
    """Why derived triples cannot have this predicate, if they cannot."""
    name = re.split("[/#]", iri)[-1]
    if not is_iri(iri) or re.search(r"\s", iri):
        return "is not an IRI"
    if not _PROPERTY_START.match(iri) or not name or to_xml_name(name.replace("_x", "_")) != name.replace("_x", "_"):
        return "cannot be written in RDF/XML: it must end in / or # and then a name that starts with a letter"
    is_syntax = iri.startswith((RDF, "http://www.w3.org/2000/xmlns/")) and iri not in (RDF + "type", RDF + "value")
    if is_syntax or iri.startswith((KR, ERC + "h")) or borrowed_term(iri):
        return "is reserved for the record itself"
    return None


def are_sound(meanings: Meanings) -> bool:
    """Whether meanings that were read from a layout or an export could have come from a map."""
    return not any(property_fault(meaning.property) for meaning in meanings)


def iri_in(text: str) -> str | None:
    """The IRI that a whole value is."""
    if not _IRI.match(text):
        return None
    reading = recognize(text)
    return reading.iri or reading.info or reading.urn or to_iri(text)

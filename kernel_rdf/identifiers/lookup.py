"""The one URI for an identifier that somebody typed, and the way from it to the web."""

import re

from kernel_rdf.errors import IdentifierError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers import info, isbn, issn, labels, urn
from kernel_rdf.identifiers.iri import escape_component
from kernel_rdf.identifiers.recognition import LONGEST_IDENTIFIER, recognize, unwrap
from kernel_rdf.identifiers.registry import NAMESPACES
from kernel_rdf.identifiers.unicode_forms import comparable

_CLEAN_INFO_URI = re.compile(r"info:[a-z]++/[A-Za-z0-9./-]++")
_BARE_ISSN = r"[0-9]{4}[-\u2010-\u2015][0-9]{3}[0-9Xx]"
_BARE_ISBN = r"97[89](?:[- \u2010-\u2015]?[0-9]){10}"
_UUID = f"(?ai:uuid):{urn.UUID}"


def normalize(text: str) -> str:
    """The URI that a record gets as its subject from this identifier. Raises IdentifierError if there is none.

    A bare ISSN with its hyphen, a bare ISBN-13 and `uuid:…` are accepted too, though in a record they name nothing.

    >>> normalize("http://a.example/ark:/12025/65-4-xz32-1."), normalize("0259-000x")
    ('info:ark/12025/654xz321', 'urn:ISSN:0259-000X')
    """
    reading = recognize(text)
    if uri := reading.info or reading.urn or reading.iri:
        return uri
    if reading.fault:
        code, message = reading.fault
        raise IdentifierError(message, code)
    bare = unwrap(text)
    if re.fullmatch(_BARE_ISSN, bare):
        return issn.normalize(bare)
    if re.fullmatch(_BARE_ISBN, bare):
        return isbn.normalize(bare)
    if re.fullmatch(_UUID, bare):
        return "urn:" + bare.lower()
    raise IdentifierError(f"{excerpt(text)} is not an identifier: {_cause(bare)}", "bad-identifier")


def equivalent(a: str, b: str) -> bool:
    """Whether both are identifiers with the same normal form, in either Unicode form. A URN's fragment is ignored.

    >>> equivalent("PMID 12376099", "https://pubmed.ncbi.nlm.nih.gov/12376099/")
    True
    """
    try:
        return comparable(urn.whole_of(normalize(a))) == comparable(urn.whole_of(normalize(b)))
    except IdentifierError:
        return False


def resolver_url(text: str) -> str | None:
    """The address of an identifier, in any spelling, at its public resolver; None if it has none. Nothing is requested.

    >>> resolver_url("doi:10.1000/a")
    'https://doi.org/10.1000/A'
    """
    try:
        return resolver_of(normalize(text))
    except IdentifierError:
        return None


def resolver_of(uri: str) -> str | None:
    """The same for a URI that is taken as it stands, such as a subject.

    >>> resolver_of("urn:ISSN:0259-000X")
    'https://portal.issn.org/resource/ISSN/0259-000X'
    """
    if not _CLEAN_INFO_URI.fullmatch(uri):
        if uri[:9].lower() == "urn:issn:" and issn.is_valid(uri):
            return issn.RESOLVER + issn.normalize(uri).removeprefix(issn.URN_PREFIX)
        if not info.is_valid(uri):
            return None
        # Without `finish`, so that a subject of release 1.0 keeps the address that is stored with it.
        uri = info.join(*info.split(uri))
    namespace, _, identifier = uri.removeprefix("info:").partition("/")
    registered = NAMESPACES.get(namespace)
    return registered.resolver + identifier if registered and registered.resolver and identifier else None


def _cause(text: str) -> str:
    if not text:
        return "it is empty"
    if len(escape_component(text[: LONGEST_IDENTIFIER + 1])) > LONGEST_IDENTIFIER:
        return f"with its escapes it is longer than {LONGEST_IDENTIFIER:,} characters"
    if text.isdigit():
        return "a bare number needs a prefix, such as PMID, LCCN, OCLC or ISBN"
    if text.lower().startswith(("http:", "https:", "ftp:")):
        return "its host or port is malformed"
    if text.lower().startswith("arxiv"):
        return "only old-style arXiv ids, such as hep-th/9901001, have an info: URI; give the paper's URL or DOI"
    if labels.without_label(text) != text:
        return "what follows its prefix is not of the form that the prefix calls for"
    return "it has no known prefix, such as doi: or ark:, and is no info, http, https, ftp, urn or tag URI"

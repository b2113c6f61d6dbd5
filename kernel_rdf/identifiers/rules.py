"""The normalisation rules of single `info:` namespaces.

Each takes and returns an escaped identifier, changes nothing on a second pass, and leaves alone what it does not
understand.
"""

import re

from kernel_rdf.identifiers import percent

NAAN = r"[A-Za-z]*+[0-9][A-Za-z0-9]*+"
OLD_ARXIV_ID = r"[A-Za-z-]++(?:\.[A-Za-z-]++)?/[0-9]{7}"
OCLC_NUMBER = r"(?:\(OCoLC\))?(?:ocm|ocn|on)?0*+([0-9]++)"

_SEPARATORS = re.compile(r"([./])[./]++")
_HOST_AND_LABEL = r"(?ai)(?:https?://.*?/)?ark:[./]*+"


def ark(identifier: str) -> str:
    """The lexical equivalence of the ARK Identifier Scheme, but for the steps that `ark_structure` takes.

    >>> ark("ark:/12025/65-4-xz32-1.?info")
    '12025/654xz321'
    """
    identifier = identifier.partition("?")[0].replace("-", "").strip("./")
    label = None if identifier[:1].isdigit() else re.match(_HOST_AND_LABEL, identifier)
    name = identifier[label.end() :] if label else identifier
    return identifier if label and re.match(_HOST_AND_LABEL, name) else name


def ark_structure(identifier: str) -> str:
    """The authority's number in lower case, and each run of slashes and periods cut to its first character.

    >>> ark_structure("B5060//X./y")
    'b5060/X.y'
    """
    if _SEPARATORS.search(identifier):
        identifier = _SEPARATORS.sub(r"\1", identifier)
    authority, slash, name = identifier.partition("/")
    if authority.isdigit() or not re.fullmatch(NAAN, authority):
        return identifier
    return authority.lower() + slash + name


def arxiv(identifier: str) -> str:
    """An arXiv identifier of the scheme used until March 2007 names all versions of a paper.

    >>> arxiv("hep-th/9901001v2")
    'hep-th/9901001'
    """
    versioned = re.fullmatch(rf"({OLD_ARXIV_ID})v[0-9]++", identifier)
    return versioned[1] if versioned else identifier


def lccn(identifier: str) -> str:
    """The Library of Congress's normalisation of its control numbers.

    >>> lccn("n%2078-89035"), lccn("75-425165//r75")
    ('n78089035', '75425165')
    """
    identifier = identifier.replace("%20", "").partition("/")[0]
    year, hyphen, serial = identifier.partition("-")
    return year + serial.zfill(6) if hyphen and serial.isdigit() else identifier


def oclcnum(identifier: str) -> str:
    """An OCLC control number without the prefixes and padding of MARC records.

    >>> oclcnum("(OCoLC)ocm00012345")
    '12345'
    """
    number = re.fullmatch(OCLC_NUMBER, identifier.replace("%20", ""), re.ASCII | re.IGNORECASE)
    return number[1] if number else identifier


def lower_case(identifier: str) -> str:
    """Lower case, but for the escapes.

    >>> lower_case("Example.org:A%3CB")
    'example.org:a%3Cb'
    """
    return percent.normalize_escapes(identifier.lower(), decoded="")

"""Identifiers that are given with a prefix, such as `doi:` or `PMID`, as `info:` URIs.

>>> from_label("PMID: 12376099"), from_label("(OCoLC)ocm00012345"), from_label("10.1000/abc")
('info:pmid/12376099', 'info:oclcnum/12345', 'info:doi/10.1000/ABC')
"""

import re
from collections.abc import Callable

from kernel_rdf.identifiers import info, percent, rules

_LABEL = (
    r"(?ai:(ark(?=:)|doi|hdl|handle|pmid|pubmed(?: ?id)?|lccn|\(dlc\)|oclc(?:num)?|\(ocolc\)|bibcode|sici|arxiv)"
    r"(?: (?:number|no\b))?)(?:(?<=\))|(?!\.?[A-Za-z]))[\s:=#.]*+"
)
_BARE_DOI = r"10\.[0-9]{4,9}+(?:\.[0-9]++){0,9}/\S++"
_DOI = r"10\.[0-9]++(?:\.[0-9]++){0,9}(?:/|%2[Ff])\S"
_HANDLE = r"(?a)[0-9][\w.-]*+(?:/|%2[Ff])\S"
_ARK = rf"info:ark/{rules.NAAN}(?![^/#])"
_TYPESET_HYPHEN = r"[\u2010-\u2015]"
_LCCN = r"(?ai)([a-z]{0,3} *+(?:[0-9]{2}(?:[0-9]{2})? ?- ?[0-9]{1,6}|[0-9]{8}(?:[0-9]{2})?)) *+(?:/.*|\.)?"
_BIBCODE = r"[0-9]{4}[A-Za-z][A-Za-z0-9.&+]{13}[A-Za-z.:]"
_SICI = r"(?a)[0-9]{4}-[0-9]{3}[0-9Xx]\(\S++"


def from_label(text: str) -> str | None:
    """The `info:` URI for a prefixed identifier or a bare DOI."""
    if text.startswith("10."):
        return doi(text) if re.fullmatch(_BARE_DOI, text) else None
    label = re.match(_LABEL, text)
    return _READERS[label[1].lower().replace(" ", "")](text[label.end() :]) if label else None


def without_label(text: str) -> str:
    """What follows the prefix, if there is one."""
    label = re.match(_LABEL, text)
    return text[label.end() :] if label else text


def ark(text: str) -> str | None:
    """What follows `ark:`. The authority's number must hold a digit, which keeps titles such as "Ark: Two" out."""
    name, _, fragment = text.partition("#")
    if not name.isascii():
        name = re.sub(_TYPESET_HYPHEN, "", name)
    uri = info.join("ark", name, fragment or None)
    return uri if re.match(_ARK, uri) else None


def doi(text: str) -> str | None:
    """A DOI name (ISO 26324), in which `#` and `?` are ordinary. People copy them from URLs, so escapes are undone."""
    return info.join("doi", text, decoded=percent.PATH_CHARACTERS) if re.match(_DOI, text) else None


def handle(text: str) -> str | None:
    """A Handle (RFC 3651) whose prefix starts with a digit. Those under the prefix 10 are DOIs."""
    if not re.match(_HANDLE, text):
        return None
    return doi(text) or info.join("hdl", text, decoded=percent.PATH_CHARACTERS)


def pmid(text: str) -> str | None:
    """A PubMed identifier."""
    number = re.fullmatch(r"([0-9]++)\.?", text)
    return f"info:pmid/{number[1]}" if number else None


def lccn(text: str) -> str | None:
    """A Library of Congress Control Number, as printed or as MARC stores it."""
    number = re.fullmatch(_LCCN, text.replace("%20", " "))
    return info.join("lccn", number[1].lower()) if number else None


def oclcnum(text: str) -> str | None:
    """An OCLC control number."""
    number = re.fullmatch(rf"(?ai){rules.OCLC_NUMBER}\.?", text)
    return f"info:oclcnum/{number[1]}" if number else None


def bibcode(text: str) -> str | None:
    """A bibliographic code of the Astrophysics Data System."""
    text = percent.normalize_escapes(text, percent.PATH_CHARACTERS)
    return f"info:bibcode/{text}" if re.fullmatch(_BIBCODE, text) else None


def sici(text: str) -> str | None:
    """A Serial Item and Contribution Identifier (Z39.56), whose check character may be `#`."""
    return info.join("sici", text, decoded=percent.PATH_CHARACTERS) if re.fullmatch(_SICI, text) else None


def arxiv(text: str) -> str | None:
    """An old-style arXiv identifier. The namespace was registered before the new style and does not cover it."""
    paper = re.fullmatch(rf"({rules.OLD_ARXIV_ID})(?:v[0-9]++)?(?: \[[A-Za-z.-]++\])?\.?", text)
    return f"info:arxiv/{paper[1]}" if paper else None


_READERS: dict[str, Callable[[str], str | None]] = {
    "ark": ark,
    "arxiv": arxiv,
    "bibcode": bibcode,
    "doi": doi,
    "handle": handle,
    "hdl": handle,
    "lccn": lccn,
    "(dlc)": lccn,
    "oclc": oclcnum,
    "oclcnum": oclcnum,
    "(ocolc)": oclcnum,
    "pmid": pmid,
    "pubmed": pmid,
    "pubmedid": pmid,
    "sici": sici,
}

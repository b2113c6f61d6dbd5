"""Resolvers' URLs as `info:` URIs.

>>> from_url("dx.doi.org", "/10.1000%2Fabc?via=x")
'info:doi/10.1000/ABC'
>>> from_url("library.example", "/items/ark:/12025/654xz321#page=2")
'info:ark/12025/654xz321#page=2'
"""

import re
from collections.abc import Callable
from typing import TypeAlias

from kernel_rdf.identifiers import info, labels, percent

_Route: TypeAlias = tuple[str, Callable[[str], str | None]]

_ARK_IN_PATH = r"(?ai)/ark(:|%3A)"

# A route is a pattern for the path and query, whose one group is the identifier, and the reader of that.
_DOI: list[_Route] = [(r"/(?:(?:urn:)?doi:)?([^?]++)", labels.doi)]
_ANY_LABEL: list[_Route] = [(r"/(?:id/)?((?!ark:)[a-z]++:[^?]++)", labels.from_label)]
_NCBI: list[_Route] = [
    (r"/(?:m/)?pubmed/([0-9]++)/?(?:\?|$)", labels.pmid),
    (
        r"/(?:entrez/query\.fcgi|sites/entrez)(?=.*?[?&]db=pubmed\b).*?[?&](?:list_uids|uid)=([0-9]++)(?:&|$)",
        labels.pmid,
    ),
]
_WORLDCAT: list[_Route] = [
    (r"(?:/title/[^/?]++)?/oclc/([a-z]*+[0-9]++)/?(?:[?&]|$)", labels.oclcnum),
]
_ADS: list[_Route] = [(r"/abs/([^/?]++)(?:/abstract)?/?(?:\?|$)", labels.bibcode)]
_ARXIV: list[_Route] = [(r"/(?:abs|pdf)/([^?]+?)(?:\.pdf|/)?(?:\?|$)", labels.arxiv)]

_ROUTES: dict[str, list[_Route]] = {
    "doi.org": _DOI,
    "dx.doi.org": _DOI,
    "hdl.handle.net": [(r"/(?:hdl:)?([^?]++)", labels.handle)],
    "n2t.net": _ANY_LABEL,
    "identifiers.org": _ANY_LABEL,
    "ezid.cdlib.org": _ANY_LABEL,
    "pubmed.ncbi.nlm.nih.gov": [(r"/([0-9]++)/?(?:\?|$)", labels.pmid)],
    "pubmed.gov": [(r"/([0-9]++)/?(?:\?|$)", labels.pmid)],
    "ncbi.nlm.nih.gov": _NCBI,
    "lccn.loc.gov": [(r"/([^/?]++)/?(?:\?|$)", labels.lccn)],
    "worldcat.org": _WORLDCAT,
    "search.worldcat.org": [*_WORLDCAT, (r"(?:/[a-z]{2})?/title/([0-9]++)/?(?:\?|$)", labels.oclcnum)],
    "ui.adsabs.harvard.edu": _ADS,
    "adsabs.harvard.edu": _ADS,
    "arxiv.org": _ARXIV,
    "export.arxiv.org": _ARXIV,
    "xxx.lanl.gov": _ARXIV,
}


def from_url(host: str, rest: str) -> str | None:
    """The `info:` URI for the URL with this host, and this path, query and fragment."""
    routes = _ROUTES.get(host.lower().removeprefix("www."))
    uri = _follow(routes, rest) if routes else None
    return uri or (_find_ark(rest) if "/ark" in rest.lower() else None)


def _follow(routes: list[_Route], rest: str) -> str | None:
    if rest.endswith(";2-#"):
        # The check character of a DOI that was made from a SICI, not an empty fragment.
        rest = rest[:-1] + "%23"
    target, _, fragment = rest.partition("#")
    for pattern, read in routes:
        found = re.match(pattern, target, re.ASCII | re.IGNORECASE)
        if found and (uri := read(found[1])):
            return info.normalize(f"{uri}#{fragment}") if fragment else uri
    return None


def _find_ark(rest: str) -> str | None:
    """Any host may resolve ARKs, under any path. One in a query is only being searched for."""
    target, mark, fragment = rest.partition("#")
    path = target.partition("?")[0]
    label = re.search(_ARK_IN_PATH, path)
    if not label:
        return None
    name = path[label.end() :]
    if label[1] != ":" or name[:3].upper() == "%2F":
        # The whole ARK was escaped, to make one path segment of it.
        name = percent.normalize_escapes(name, percent.PATH_CHARACTERS + "%")
    return labels.ark(name + mark + fragment)

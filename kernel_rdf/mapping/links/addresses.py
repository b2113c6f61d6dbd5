"""The public addresses of a record's own identifiers, and of the authorities, licences and works that it names."""

import re
from collections.abc import Iterator

from kernel_rdf.identifiers import issn
from kernel_rdf.identifiers.agents import replace_ids
from kernel_rdf.identifiers.lookup import resolver_of
from kernel_rdf.identifiers.recognition import find_issn, recognize, unwrap
from kernel_rdf.identifiers.registry import NAMESPACES
from kernel_rdf.mapping.subject import Candidate
from kernel_rdf.model.statement import IRI, SAME_AS, Statement

_RESOLVER_OF = {
    f"info:{name}": NAMESPACES[name].resolver or "" for name in ("doi", "ark", "hdl", "pmid", "lccn", "oclcnum")
}
RESOLVERS = (*_RESOLVER_OF.values(), issn.RESOLVER)
_ARTICLES = ("info:doi/", "info:hdl/", "info:pmid/")

_START = r"(?ai)(?<![\w/.=@-])(?:https?://)?(?:www\.)?"
_END = r"(?![\w/%-]|\.\w)"
# A pattern for each vocabulary's addresses, and the IRI that the vocabulary itself uses.
_AUTHORITIES = {
    r"id\.loc\.gov/(authorities/(?!names)\w+|vocabulary/\w+)/([\w-]+)": r"http://id.loc.gov/\1/\2",
    r"id\.worldcat\.org/fast/(?:fst)?0*([0-9]+)": r"http://id.worldcat.org/fast/\1",
    r"vocab\.getty\.edu/(?:page/)?(aat|tgn|ulan)/([0-9]+)": r"http://vocab.getty.edu/\1/\2",
    r"id\.nlm\.nih\.gov/mesh/([A-Z][0-9Q]+)": r"http://id.nlm.nih.gov/mesh/\1",
    r"(?:sws\.)?geonames\.org/([0-9]+)": r"https://sws.geonames.org/\1/",
    r"aims\.fao\.org/aos/agrovoc/(c_\w+)": r"http://aims.fao.org/aos/agrovoc/\1",
    r"eurovoc\.europa\.eu/(\w+)": r"http://eurovoc.europa.eu/\1",
}
_CREATIVE_COMMONS = (
    r"creativecommons\.org/((?:licenses|publicdomain)/[a-z+-]+/[0-9]\.[0-9](?:/(?:[a-z]{2}|igo|scotland))?)"
    r"(?:/(?:legalcode|deed)(?:\.[\w-]+)?|/)?"
)
_RIGHTS_STATEMENT = r"rightsstatements\.org/(?:vocab|page)/([a-z-]+/[0-9]\.[0-9])/?"
_SPDX = r"spdx\.org/licenses/([\w+-]++(?>\.[0-9][\w+-]*+)*+)(?:\.html|\.json)?"


def same_as(candidates: list[Candidate], subject: str) -> list[Statement]:
    """A link to the public address of each of a record's own identifiers."""
    links: list[Statement] = []
    serials: tuple[str, ...] = ()
    is_named = False
    for term, (info, urn, _, _) in candidates:
        if info and term.kind != "target":
            is_named = is_named or info == subject
            namespace, _, name = info.partition("/")
            if namespace in _RESOLVER_OF:
                links.append((SAME_AS, _RESOLVER_OF[namespace] + name, IRI))
        elif urn and term.kind != "target":
            serials += (urn,)
    # Beside an article's identifier, an ISSN is that of the journal.
    if serials and not any(it.info and it.info.startswith(_ARTICLES) for _, it in candidates):
        links += [(SAME_AS, url, IRI) for url in map(resolver_of, serials) if url]
    if not is_named and (url := resolver_of(subject)) and url.startswith(RESOLVERS):
        links.append((SAME_AS, url, IRI))
    return links


def authorities_in(text: str) -> Iterator[str]:
    """The entries of authority files and thesauri that a subject names.

    >>> list(authorities_in("Tides (https://id.loc.gov/authorities/subjects/sh85135266.html)"))
    ['http://id.loc.gov/authorities/subjects/sh85135266']
    """
    yield from (found.iri for found in replace_ids(text, "")[1] if not found.fault)
    if "/" in text:
        for pattern, iri in _AUTHORITIES.items():
            yield from (found.expand(iri) for found in re.finditer(rf"{_START}{pattern}(?:/|\.html)?{_END}", text))


def licences_in(text: str) -> Iterator[str]:
    """The licences and rights statements whose addresses a text gives.

    >>> list(licences_in("CC BY (http://creativecommons.org/licenses/by/3.0/de/deed.en)."))
    ['https://creativecommons.org/licenses/by/3.0/de/']
    """
    if "/" in text:
        for name in re.findall(_START + _CREATIVE_COMMONS + _END, text):
            yield f"https://creativecommons.org/{name.lower()}/"
        for name in re.findall(_START + _RIGHTS_STATEMENT + _END, text):
            yield f"http://rightsstatements.org/vocab/{name}/"
        for name in re.findall(_START + _SPDX + _END, text):
            yield f"https://spdx.org/licenses/{name}"


def resource_named_by(text: str) -> list[str]:
    """The IRI of a value that is an identifier or an address. It is the one that `same_as` gives that resource."""
    info, urn, iri, _ = recognize(text)
    if iri and len(unwrap(text).split()) > 1:
        # An address that runs on into prose.
        return []
    found = resolver_of(info or urn or "") or urn or iri or info
    # These are terms of a vocabulary, such as a grant's number, which repositories put among the relations.
    return [found] if found and not found.startswith("info:eu-repo/") else []


def wholes_in(text: str) -> list[str]:
    """The same, or else the serial whose ISSN a text mentions."""
    return resource_named_by(text) or resource_named_by(find_issn(text).urn or "")

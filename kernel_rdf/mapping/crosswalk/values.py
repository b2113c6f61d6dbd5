"""What a literal or a linked node says as a Kernel value."""

import re
from functools import lru_cache

from kernel_rdf.dates import to_temper
from kernel_rdf.identifiers.iri import to_iri
from kernel_rdf.mapping.crosswalk.graph import KEPT, NODE_KINDS, Graph, Node
from kernel_rdf.mapping.crosswalk.markup import without_markup
from kernel_rdf.mapping.crosswalk.vocabularies import names, prefixed
from kernel_rdf.mapping.rdf_objects import literal_values
from kernel_rdf.model.statement import IRI, NO_BASE, PLAIN, Statement
from kernel_rdf.model.terms import BY_LABEL, FOUR_HS, Term
from kernel_rdf.model.value import Peers, atom, changed

_WHOLE_NAMES = ("rdf:value", "foaf:name", "rdfs:label", "skos:prefLabel", "pgterms:name")
_NAME_PARTS = (("foaf:familyName", "foaf:givenName"), ("schema:familyName", "schema:givenName"))
_OTHER_NAMES = (
    *("schema:name", "mads:authoritativeLabel", "gnd:preferredNameForThePerson", "gnd:preferredName", "vcard:fn"),
    *("o:label", "o:title", "dc:title", "foaf:familyName", "schema:familyName", "foaf:givenName", "schema:givenName"),
)
NAMING = frozenset(_WHOLE_NAMES + _OTHER_NAMES)
_PERIODS = (("dcat:startDate", "dcat:endDate"), ("schema:startDate", "schema:endDate"), ("edm:begin", "edm:end"))
_SAME_AGENT = names("schema:sameAs identifier owl:sameAs")
_AUTHORITY = re.compile(
    r"https?://(?:www\.)?(?:orcid\.org|isni\.org|ror\.org|d-nb\.info/gnd|viaf\.org|id\.loc\.gov|wikidata\.org|idref\.fr)"
    r"/[^\s#]+"
)
# What makes a bare number an identifier, by the property or the class that it has.
_SCHEMES = (
    dict.fromkeys(names("bibo:isbn isbn10 isbn13 schema:isbn bf:Isbn"), "ISBN ")
    | dict.fromkeys(names("bibo:issn schema:issn bf:Issn"), "ISSN ")
    | dict.fromkeys(names("bibo:doi prism:doi bf:Doi"), "doi:")
    | {"bibo:handle": "hdl:", "bf:Lccn": "info:lccn/"}
)
_TIMESTAMP = re.compile(r"(\d{4}-\d\d-\d\d)[T ]\d\d:\d\d")
_LANGUAGE_TAG = re.compile(r"@[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")


def has_bad_language(kind: str) -> bool:
    """Whether a literal has a language tag that is not well formed."""
    return kind.startswith("@") and not _LANGUAGE_TAG.fullmatch(kind)


def is_timestamp(text: str) -> bool:
    """Whether a date has a time of day, as those have that a machine records."""
    return bool(_TIMESTAMP.match(text))


class Values:
    """Turns the objects of one graph into values."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._of_node = lru_cache(maxsize=KEPT)(self._node_values)

    def of(self, term: Term, statement: Statement) -> Peers:
        """One object as a term's value. A blank node without a name gives nothing."""
        predicate, text, kind = statement
        if kind in NODE_KINDS:
            return self._of_node(term, text, kind)
        if term.kind == "identifier":
            text = _with_scheme(text, _SCHEMES.get(prefixed(predicate), ""))
        return _literal(term, text if term in FOUR_HS else text.strip(), kind)

    def _node_values(self, term: Term, name: str, kind: str) -> Peers:
        node = self._graph.node(name)
        address = _address(name) if kind == IRI else ()
        if term.kind == "identifier":
            return _identifier(term, node) or tuple(atom(it.text) for it in address)
        if term is BY_LABEL["rights"] and address and not name.startswith(NO_BASE):
            return address
        if term.kind in ("title", "serial"):
            return self._title(term, node)
        if not (found := _name(node) or _period(node)):
            # schema.org wraps an agent in a Role, under the property that led to the Role.
            agents = node.links(["schema:author", "schema:creator"]) if "schema:Role" in node.classes else []
            if not (agents and (found := _name(node := self._graph.node(agents[0])))):
                return address
        values = _literal(term, *found)
        if term.kind == "name" and len(values) == 1 and (authority := _authority(node)):
            return (changed(values[0], alternates=(atom(authority),)),)
        return values

    def _title(self, term: Term, node: Node) -> Peers:
        if term.kind == "serial":
            node = next(map(self._graph.node, node.links(["bf:title"])), node)
        mains = node.literals("bf:mainTitle")
        if not mains:
            found = _best(node.literals("dc:title")) or _name(node) or _best(node.literals("dc:bibliographicCitation"))
            return _literal(term, *found) if found else ()
        text, kind = _best(mains) or ("", "")
        for name, mark in (("bf:subtitle", " : "), ("bf:partNumber", ". "), ("bf:partName", ". ")):
            for _, part, part_kind in node.literals(name):
                text = text.rstrip(" :./") + mark + part if part_kind == kind else text
        return _literal(term, text, kind)


def _literal(term: Term, text: str, kind: str) -> Peers:
    kind = PLAIN if has_bad_language(kind) else kind
    text = without_markup(text, kind)
    # MARC's 9999 says that publication goes on.
    text = text.replace("/9999", "/..") if term.kind == "date" and text.endswith("/9999") else text
    values = literal_values(term, text, kind, respell_dates=True)
    # A time that TEMPER cannot say still leaves the day.
    if term.kind == "date" and values and (stamp := _TIMESTAMP.match(values[0].text)):
        return (atom(to_temper(stamp[1]) or text),)
    return values


def _address(iri: str) -> Peers:
    # An address with a space before it was taken for a relative one.
    text = iri.removeprefix(NO_BASE).strip() if iri.startswith(NO_BASE) else to_iri(iri.strip())
    return (atom(text, ("at",)),) if text else ()


def _best(statements: list[Statement]) -> tuple[str, str] | None:
    """Of several texts, the one with no language, else the English one, else the first in sorted order."""
    best = min(statements, key=lambda it: (it[2].startswith("@"), not it[2].startswith("@en"), it[1:]), default=None)
    return (best[1].strip(), best[2]) if best else None


def _first(node: Node, properties: tuple[str, ...]) -> tuple[str, str] | None:
    return next(filter(None, (_best(node.literals(name)) for name in properties if name in node.properties)), None)


def _name(node: Node) -> tuple[str, str] | None:
    if whole := _first(node, _WHOLE_NAMES):
        return whole
    for family, given in _NAME_PARTS:
        if (last := _first(node, (family,))) and (first := _first(node, (given,))):
            return f"{last[0]}, {first[0]}", PLAIN
    return _first(node, _OTHER_NAMES)


def _period(node: Node) -> tuple[str, str] | None:
    for properties in _PERIODS:
        start, end = (found[0][:10] if (found := _first(node, (name,))) else ".." for name in properties)
        if (start, end) != ("..", ".."):
            return start if start == end else f"{start}/{end}", PLAIN
    return None


def _authority(node: Node) -> str | None:
    stated = sorted(it[1] for name in _SAME_AGENT for it in node.properties.get(name, ()))
    return next((to_iri(text) for text in (node.id, *stated) if _AUTHORITY.fullmatch(text)), None)


def _identifier(term: Term, node: Node) -> Peers:
    found = _first(node, ("rdf:value", "schema:value"))
    if not found or any(status.endswith("/cancinv") for status in node.links(["bf:status"])):
        return ()
    scheme = min((_SCHEMES[name] for name in node.classes if name in _SCHEMES), default="")
    if stated := _first(node, ("schema:propertyID",)):
        scheme = "doi:" if stated[0].lower().endswith("doi") else stated[0] + " "
    return _literal(term, _with_scheme(found[0], scheme), PLAIN)


def _with_scheme(text: str, scheme: str) -> str:
    bare = text.strip()
    if not (scheme and bare) or ":" in bare.partition("/")[0] or bare.lower().startswith(scheme[:3].lower()):
        return text
    return scheme + (bare.replace(" ", "") if scheme.startswith("info:") else bare)

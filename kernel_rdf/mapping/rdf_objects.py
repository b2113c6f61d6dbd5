"""Any RDF object as Kernel values: language-tagged and typed literals, and nodes."""

import re
from collections.abc import Callable
from functools import lru_cache

from kernel_rdf.dates import to_temper, typed_to_temper
from kernel_rdf.mapping import kernel
from kernel_rdf.model.namespaces import FOAF, RDF, RDFS, SCHEMA, SKOS
from kernel_rdf.model.statement import BLANK, IRI, NO_BASE, PLAIN, Statement
from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import Peers, atom
from kernel_rdf.syntax.items import one_line

_NAMES = (
    RDF + "value",
    FOAF + "name",
    RDFS + "label",
    SKOS + "prefLabel",
    SCHEMA + "name",
    "http://schema.org/name",
    "http://www.gutenberg.org/2009/pgterms/name",
)
_MEMBER = re.compile(re.escape(RDF) + "_([0-9]{1,9})")
# How each predicate starts that `Nodes` looks at.
NODE_PREDICATE_STARTS = (*_NAMES, RDF + "_", RDF + "first")

_Lookup = Callable[[str], list[Statement]]


class Nodes:
    """What linked nodes stand for. Many records may share one that has many triples, so answers are kept."""

    def __init__(self, about: _Lookup) -> None:
        self.name = lru_cache(maxsize=4096)(lambda node: _name(about(node)))
        self.members = lru_cache(maxsize=4096)(lambda node: _members(node, about))


def to_values(term: Term, text: str, kind: str, nodes: Nodes, respell_dates: bool = False) -> Peers:
    """What an object says as the value of a term. A blank node with no name and no members says nothing."""
    if kind in (IRI, BLANK) and (members := nodes.members(text)):
        return tuple(value for member in members for value in _single(term, *member, nodes, respell_dates))
    return _single(term, text, kind, nodes, respell_dates)


def _single(term: Term, text: str, kind: str, nodes: Nodes, respell_dates: bool) -> Peers:
    if kind in (IRI, BLANK):
        if name := nodes.name(text):
            return _single(term, *name, nodes, respell_dates)
        return (atom(text.removeprefix(NO_BASE), ("at",)),) if kind == IRI and text != NO_BASE else ()
    return literal_values(term, text, kind, respell_dates)


def literal_values(term: Term, text: str, kind: str, respell_dates: bool) -> Peers:
    """What a literal says as the value of a term."""
    if kind != PLAIN and (values := kernel.values_of(text, kind)) is not None:
        return values
    text = one_line(text)
    if not text.strip():
        return ()
    # An xml:lang at the top of a file tags its identifiers too, which a mark would spoil.
    is_tagged = kind.startswith("@")
    if term.kind in ("date", "period"):
        if kind != PLAIN and not is_tagged:
            return (atom(typed_to_temper(text.strip(), kind) or text),)
        if respell_dates and (temper := to_temper(text.strip())):
            return (atom(temper),)
    return (atom(f"({_language(kind)}) {text}" if is_tagged and term.kind != "identifier" else text),)


def _language(kind: str) -> str:
    """A tag in its customary case, which parsers and stores do not keep."""
    language, *rest = kind[1:].lower().split("-")
    return "-".join([language, *(it.upper() if len(it) == 2 else it.title() if len(it) == 4 else it for it in rest)])


def _name(statements: list[Statement]) -> tuple[str, str] | None:
    """Of several names, the one with no language, else the English one, else the first in sorted order."""
    names = [
        (_NAMES.index(predicate), kind.startswith("@"), not kind.startswith("@en"), text, kind)
        for predicate, text, kind in statements
        if predicate in _NAMES and kind not in (IRI, BLANK) and text.strip()
    ]
    return min(names)[3:] if names else None


def _members(node: str, about: _Lookup) -> list[tuple[str, str]]:
    """The members of an rdf:Seq, Bag, Alt or list, in order."""
    statements = about(node)
    numbered = {(int(found[1]), text, kind) for name, text, kind in statements if (found := _MEMBER.fullmatch(name))}
    members = [(text, kind) for _, text, kind in sorted(numbered)]
    seen = set()
    while node not in seen:
        seen.add(node)
        cell = {predicate: (text, kind) for predicate, text, kind in sorted(statements)}
        if RDF + "first" not in cell:
            break
        members.append(cell[RDF + "first"])
        node = cell.get(RDF + "rest", (node, ""))[0]
        statements = about(node)
    return members

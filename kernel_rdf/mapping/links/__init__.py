"""Links from a record to the IRIs that other graphs use. Nothing is looked up, or guessed from a name or a number."""

from collections.abc import Callable, Iterable

from kernel_rdf.identifiers.agents import IRI_STARTS
from kernel_rdf.mapping.links import addresses, classes
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.namespaces import RDFS, SCHEMA
from kernel_rdf.model.statement import IRI, SAME_AS, TYPE, Statement
from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import Peers, atoms

AGENT_LINKS = {name: SCHEMA + name for name in ("creator", "contributor", "publisher")}
# By the Dublin Core property of a value: the link's predicate, and what finds its objects in the value's text.
_FINDERS: dict[str, tuple[str, Callable[[str], Iterable[str]]]] = {
    "subject": (SCHEMA + "about", addresses.authorities_in),
    "rights": (SCHEMA + "license", addresses.licences_in),
    "license": (SCHEMA + "license", addresses.licences_in),
    "isPartOf": (SCHEMA + "isPartOf", addresses.wholes_in),
    "source": (SCHEMA + "isBasedOn", addresses.resource_named_by),
    "relation": (RDFS + "seeAlso", addresses.resource_named_by),
    "type": (TYPE, classes.classes_of),
}
_PREDICATE_OF = AGENT_LINKS | {name: predicate for name, (predicate, _) in _FINDERS.items()} | {"identifier": SAME_AS}
PREDICATES = tuple(dict.fromkeys(_PREDICATE_OF.values()))
_GAPS = frozenset(VALUE_CODES) - {"at"}


def source_name(term: Term) -> str:
    """The Dublin Core property by which a Kernel term's values are linked."""
    return "isPartOf" if term.kind == "serial" else term.dublin_core


def predicates_from(name: str) -> list[str]:
    """The link that a Dublin Core property's values can give, if there is one."""
    return [_PREDICATE_OF[name]] if name in _PREDICATE_OF else []


def links_in(name: str, values: Peers) -> list[Statement]:
    """The links in the values of a Dublin Core property, apart from agents and the record's own identifiers."""
    if name not in _FINDERS:
        return []
    predicate, find = _FINDERS[name]
    texts = (value.text for value in atoms(values) if value.text and _GAPS.isdisjoint(value.codes))
    return [(predicate, iri, IRI) for text in texts for iri in find(text)]


def is_foreign(statement: Statement) -> bool:
    """Whether this has a link's predicate, but an object that no record could have given it."""
    predicate, iri, kind = statement
    if predicate not in PREDICATES:
        return False
    if kind != IRI:
        return True
    if predicate in AGENT_LINKS.values():
        return not iri.startswith(IRI_STARTS)
    if predicate == SAME_AS:
        return not iri.startswith(addresses.RESOLVERS)
    if predicate == TYPE:
        return iri not in classes.CLASSES
    return not any(iri in find(iri) for own, find in _FINDERS.values() if own == predicate)

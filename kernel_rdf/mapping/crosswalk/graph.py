"""A graph as the crosswalk walks it: nodes with their properties under prefixed names."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.mapping.crosswalk.vocabularies import prefixed
from kernel_rdf.mapping.triples_by_subject import Descriptions
from kernel_rdf.model.statement import BLANK, IRI, Statement

_MEMBER = re.compile("rdf:_([0-9]{1,9})")
NODE_KINDS = (IRI, BLANK)
# Many records may link to one node that has many triples, so what is found out about a node is kept.
KEPT = 4096


class Node(NamedTuple):
    """A subject and what is said of it. Statements are sorted, since triples have no order."""

    id: str
    properties: dict[str, list[Statement]]
    classes: frozenset[str]

    def has(self, names: frozenset[str]) -> bool:
        """Whether it has one of these properties."""
        return not self.properties.keys().isdisjoint(names)

    def is_a(self, classes: frozenset[str]) -> bool:
        """Whether it has one of these classes."""
        return not self.classes.isdisjoint(classes)

    def links(self, names: Iterable[str]) -> list[str]:
        """The nodes that these properties point at."""
        return sorted({text for name in names for _, text, kind in self.properties.get(name, ()) if kind in NODE_KINDS})

    def literals(self, name: str) -> list[Statement]:
        """The statements of one property that hold some text."""
        return [it for it in self.properties.get(name, ()) if it[2] not in NODE_KINDS and it[1].strip()]


class Graph:
    """Looks up nodes, the members of lists, and the links to a node."""

    def __init__(self, descriptions: Descriptions) -> None:
        self._descriptions = descriptions
        self.node = lru_cache(maxsize=KEPT)(self._node)
        self.members = lru_cache(maxsize=KEPT)(self._members)

    def _node(self, name: str) -> Node:
        properties: dict[str, list[Statement]] = {}
        for statement in sorted(set(self._descriptions.about(name)), key=lambda it: (it[1], it[2], it[0])):
            properties.setdefault(prefixed(statement[0]), []).append(statement)
        return Node(name, properties, frozenset(prefixed(it[1]) for it in properties.get("rdf:type", ())))

    def _members(self, name: str) -> list[Statement]:
        """The members of a container or a list, in order."""
        node = self.node(name)
        numbered = ((int(found[1]), its) for key, its in node.properties.items() if (found := _MEMBER.fullmatch(key)))
        members = [statement for _, statements in sorted(numbered) for statement in statements]
        seen = set()
        while "rdf:first" in node.properties and node.id not in seen:
            seen.add(node.id)
            members.append(node.properties["rdf:first"][0])
            node = self.node(next(iter(node.links(["rdf:rest"])), node.id))
        return members

    def links_to(self, name: str) -> Iterator[tuple[str, str]]:
        """The property and the subject of each triple that points at a node."""
        return ((prefixed(predicate), subject) for predicate, subject in self._descriptions.links_to(name))

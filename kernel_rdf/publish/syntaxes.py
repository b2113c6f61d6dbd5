"""A graph without blank nodes in three syntaxes. rdflib's own serializers change order with the run and the release."""

import json
import re

from rdflib import RDF, RDFS, Graph, Literal, URIRef
from rdflib.term import Node

from kernel_rdf.formats.rdf.rdfxml import escape_xml
from kernel_rdf.formats.rdf.writer import escape_string
from kernel_rdf.publish.namespaces import turtle_prefixes

_LEADING_PREDICATES: tuple[Node, ...] = (RDF.type, RDFS.label, RDFS.comment)
_SIMPLE_NAME = re.compile(r"[A-Za-z_][A-Za-z0-9_-]*")


class SortedGraph:
    """A graph in reading order: `first`, then the other subjects by prefix and name, with h2 before h10."""

    def __init__(self, graph: Graph, prefixes: dict[str, str], first: str) -> None:
        self._prefixes = prefixes
        self._prefix_of = {namespace: prefix for prefix, namespace in prefixes.items()}
        self._descriptions: dict[Node, dict[Node, list[Node]]] = {URIRef(first): {}}
        for subject, predicate, node in sorted(graph, key=self._position):
            self._descriptions.setdefault(subject, {}).setdefault(predicate, []).append(node)

    def _position(self, triple: tuple[Node, Node, Node]) -> tuple[object, ...]:
        subject, predicate, node = triple
        namespace, name = _split(subject)
        rank = [*self._prefix_of, namespace].index(namespace)
        padded = re.sub("[0-9]+", lambda number: number[0].zfill(9), name)
        leading = [*_LEADING_PREDICATES, predicate].index(predicate)
        return rank, namespace, padded, name, leading, str(predicate), str(node)

    def _short(self, iri: Node | str) -> str | None:
        namespace, name = _split(iri)
        prefix = self._prefix_of.get(namespace)
        return f"{prefix}:{name}" if prefix and _SIMPLE_NAME.fullmatch(name) else None

    def turtle(self) -> str:
        """The graph as Turtle."""
        blocks = [turtle_prefixes(self._prefixes)]
        for subject, properties in self._descriptions.items():
            lines = (
                f"    {'a' if predicate == RDF.type else self._turtle(predicate)} {', '.join(map(self._turtle, nodes))}"
                for predicate, nodes in properties.items()
            )
            blocks.append(f"{self._turtle(subject)}\n" + " ;\n".join(lines) + " .\n")
        return "\n".join(blocks)

    def _turtle(self, node: Node) -> str:
        if not isinstance(node, Literal):
            return self._short(node) or f"<{node}>"
        quoted = f'"{escape_string(str(node))}"'
        if node.language:
            return f"{quoted}@{node.language}"
        return f"{quoted}^^{self._turtle(node.datatype)}" if node.datatype else quoted

    def json_ld(self) -> str:
        """The graph as JSON-LD, with its context inline."""
        nodes = []
        for subject, properties in self._descriptions.items():
            described: dict[str, object] = {"@id": self._json_name(subject)}
            for predicate, objects in properties.items():
                is_type = predicate == RDF.type
                values = [self._json_name(node) if is_type else self._json_value(node) for node in objects]
                described["@type" if is_type else self._json_name(predicate)] = values if values[1:] else values[0]
            nodes.append(described)
        return json.dumps({"@context": self._prefixes, "@graph": nodes}, indent=2, ensure_ascii=False) + "\n"

    def _json_name(self, iri: Node) -> str:
        return self._short(iri) or str(iri)

    def _json_value(self, node: Node) -> object:
        if not isinstance(node, Literal):
            return {"@id": self._json_name(node)}
        if node.language:
            return {"@value": str(node), "@language": node.language}
        return {"@value": str(node), "@type": self._json_name(node.datatype)} if node.datatype else str(node)

    def rdf_xml(self) -> str:
        """The graph as RDF/XML. Every predicate must be in a namespace that has a prefix."""
        declared = "".join(f'\n    xmlns:{prefix}="{escape_xml(iri)}"' for prefix, iri in self._prefixes.items())
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', f"<rdf:RDF{declared}>"]
        for subject, properties in self._descriptions.items():
            lines += ["", f'  <rdf:Description rdf:about="{escape_xml(str(subject))}">']
            lines += [self._xml(predicate, node) for predicate, nodes in properties.items() for node in nodes]
            lines.append("  </rdf:Description>")
        return "\n".join([*lines, "", "</rdf:RDF>", ""])

    def _xml(self, predicate: Node, node: Node) -> str:
        namespace, name = _split(predicate)
        tag, text = f"{self._prefix_of[namespace]}:{name}", escape_xml(str(node))
        if not isinstance(node, Literal):
            return f'    <{tag} rdf:resource="{text}"/>'
        language = f' xml:lang="{node.language}"' if node.language else ""
        datatype = f' rdf:datatype="{node.datatype}"' if node.datatype else ""
        return f"    <{tag}{language}{datatype}>{text}</{tag}>"


def _split(iri: Node | str) -> tuple[str, str]:
    text = str(iri)
    cut = max(text.rfind("#"), text.rfind("/")) + 1
    return text[:cut], text[cut:]

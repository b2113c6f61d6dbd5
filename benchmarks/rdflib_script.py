"""What users write today: fill an rdflib Graph and serialise it. With `--parse`, only parse a Turtle file."""

import sys
from urllib.parse import quote

from rdflib import DCTERMS, Graph, Literal, Namespace, URIRef

from benchmarks.floor import TERMS, records

ERC = Namespace("http://n2t.info/ark:/99152/")


def convert(path: str) -> None:
    graph = Graph()
    with open(path, encoding="utf-8") as lines:
        for elements in records(lines):
            subject = URIRef(quote(next((value for label, value in elements if label == "where"), ""), safe=":/"))
            for label, value in elements:
                if label in TERMS:
                    graph.add((subject, ERC[TERMS[label][0]], Literal(value)))
                    graph.add((subject, DCTERMS[TERMS[label][1]], Literal(value)))
    graph.serialize(sys.stdout.buffer, format="turtle")


if __name__ == "__main__":
    if sys.argv[1] == "--parse":
        Graph().parse(sys.argv[2], format="turtle")
    else:
        convert(sys.argv[1])

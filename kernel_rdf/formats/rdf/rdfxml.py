"""Writing RDF/XML."""

import re

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.rdf.writer import GAP, RdfWriter, Shape
from kernel_rdf.model.namespaces import KR, RDF
from kernel_rdf.model.statement import IRI, OWN_TERM, PLAIN

_NOT_XML = re.compile("[\x01-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def escape_xml(text: str) -> str:
    """Text as character data. A raw CR would be read back as LF."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


class RdfXmlWriter(RdfWriter):
    """An rdf:Description for each record. No valid IRI holds a quotation mark, so attributes need no more escapes."""

    tail = "\n</rdf:RDF>\n"
    special = b"&<>"

    def __init__(self, writing: Writing) -> None:
        super().__init__(writing)
        declared = "".join(f'\n    xmlns:{prefix}="{escape_xml(iri)}"' for prefix, iri in self.prefixes.items())
        self.head = f'<?xml version="1.0" encoding="UTF-8"?>\n<rdf:RDF\n    xmlns:rdf="{RDF}"{declared}>\n'

    def escape(self, text: str) -> str:
        if found := _NOT_XML.search(text):
            start = max(found.start() - 20, text.rfind(GAP, 0, found.start()) + 1)
            near = excerpt(text[start : found.end() + 100].partition(GAP)[0])
            message = f"XML cannot hold the character U+{ord(found[0]):04X} in {near}; Turtle and JSON-LD can"
            raise RecordError(message, "not-xml")
        return escape_xml(text)

    def lay_out(self, shape: Shape) -> str:
        lines = "".join(self._property(predicate, kind) for predicate, kinds in shape.items() for kind in kinds)
        return f'\n  <rdf:Description rdf:about="{GAP}">\n{lines}  </rdf:Description>\n'

    def _property(self, predicate: str, kind: str) -> str:
        prefix, namespace, name = self.split(predicate)
        prefix = "rdf" if namespace == RDF else prefix
        tag = f"{prefix or 'local'}:{name}"
        opening = tag if prefix else f'{tag} xmlns:local="{escape_xml(namespace)}"'
        if kind in (IRI, OWN_TERM):
            return f'    <{opening} rdf:resource="{KR * (kind == OWN_TERM)}{GAP}"/>\n'
        if kind != PLAIN:
            opening += f' xml:lang="{kind[1:]}"' if kind.startswith("@") else f' rdf:datatype="{kind}"'
        return f"    <{opening}>{GAP}</{tag}>\n"

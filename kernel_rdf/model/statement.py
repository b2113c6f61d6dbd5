"""Triples without a library: a predicate, the object's text, and what kind of object it is."""

from typing import TypeAlias

from kernel_rdf.model.namespaces import BIBO, KR, RDF, SCHEMA, XSD

Statement: TypeAlias = tuple[str, str, str]
# A subject and one statement about it. A blank subject starts with "_:".
Triple: TypeAlias = tuple[str, Statement]

# The kind is one of these, or "@" and a language tag, or a datatype IRI.
PLAIN = ""
IRI = "<"
BLANK = "_"
OWN_TERM = ":"  # an IRI, whose text is a local name in kr:
INTEGER = XSD + "integer"
STRUCTURED = KR + "Value"

LAYOUT = KR + "layout"
COMPLETENESS = KR + "completeness"
EARLIEST_YEAR = KR + "earliestYear"
LATEST_YEAR = KR + "latestYear"
URL = SCHEMA + "url"
SAME_AS = SCHEMA + "sameAs"
TYPE = RDF + "type"
ISSN = BIBO + "issn"
ISBN = BIBO + "isbn"

# Parsers need a base for relative IRIs, and the file's own address would leak into the records.
NO_BASE = "http://no-base.invalid/"

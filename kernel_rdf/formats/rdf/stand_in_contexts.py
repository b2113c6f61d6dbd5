"""A few lines of our own in the place of the JSON-LD contexts that a document only names."""

import re
from typing import Any

from kernel_rdf.mapping.crosswalk.vocabularies import NAMESPACES
from kernel_rdf.model.namespaces import DCTERMS, RDFS, XSD


def _in_order(iri: str) -> dict[str, str]:
    """Read an array as a list, so that authors keep the document's order."""
    return {"@id": iri, "@container": "@list"}


_PREFIXES = {prefix: namespaces[0] for prefix, namespaces in NAMESPACES.items()} | {
    "dcterms": DCTERMS,
    "dct": DCTERMS,
    "dctype": "http://purl.org/dc/dcmitype/",
    "xsd": XSD,
}
_SCHEMA = _PREFIXES | {
    "@vocab": _PREFIXES["schema"],
    "id": "@id",
    "type": "@type",
    **{name: _in_order("schema:" + name) for name in ("author", "creator", "editor", "contributor")},
    "mainEntityOfPage": {"@id": "schema:mainEntityOfPage", "@type": "@id"},
}
_RO_CRATE = _SCHEMA | {"File": "schema:MediaObject"}
# The first CodeMeta had words of its own.
_CODEMETA = _SCHEMA | {
    "title": "schema:name",
    "tags": "schema:keywords",
    "licenseId": "schema:license",
    "person": "schema:Person",
    "organization": "schema:Organization",
    **dict.fromkeys(("agents", "authors"), _in_order("schema:author")),
}
_KNOWN = (
    (re.compile(r"https?://(?:www\.)?schema\.org(?:/.*)?"), _SCHEMA),
    (re.compile(r".*(?:/ro/crate/|/ro-crate/).*"), _RO_CRATE),
    (re.compile(r".*codemeta.*"), _CODEMETA),
)
# Omeka S gives a linked item's name as display_title.
_ASSUMED = _PREFIXES | {"display_title": RDFS + "label", "dcterms:creator": _in_order(DCTERMS + "creator")}
_LIBRIS = _PREFIXES | {"@vocab": "https://id.kb.se/vocab/", "contribution": _in_order("bf:contribution")}


def with_stand_ins(node: Any, assumed: list[str]) -> Any:
    """A copy of a document that names no context. The names of those that had to be guessed at go to `assumed`."""
    if isinstance(node, list):
        return [with_stand_ins(item, assumed) for item in node]
    if not isinstance(node, dict):
        return node
    if "@value" in node:
        # Omeka S puts notes of its own beside a value, for which the parser would drop the value.
        return {key: value for key, value in node.items() if key == "@value" or (key.startswith("@") and value)}
    copy = {key: with_stand_ins(value, assumed) for key, value in node.items() if key != "@import"}
    if "@context" in node:
        copy["@context"] = []
        for given in node["@context"] if isinstance(node["@context"], list) else [node["@context"]]:
            name = given.get("@import") if isinstance(given, dict) else given
            copy["@context"] += [_stand_in(name, assumed)] if isinstance(name, str) else []
            copy["@context"] += [] if isinstance(given, str) else [with_stand_ins(given, assumed)]
    return copy


def _stand_in(name: str, assumed: list[str]) -> Any:
    if known := next((context for pattern, context in _KNOWN if pattern.fullmatch(name)), None):
        return known
    assumed.append(name)
    return _LIBRIS if ".kb.se/" in name else _ASSUMED

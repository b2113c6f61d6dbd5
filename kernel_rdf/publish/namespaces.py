"""The namespaces that only the vocabulary's own files use."""

from kernel_rdf.model.namespaces import BIBO, DCTERMS, EDTF, ERC, KR, PURL_KERNEL, RDF, RDFS, SCHEMA, SKOS, XSD

OWL = "http://www.w3.org/2002/07/owl#"
VANN = "http://purl.org/vocab/vann/"
VS = "http://www.w3.org/2003/06/sw-vocab-status/ns#"

VOCABULARY_PREFIXES = {
    "erc": ERC,
    "kr": KR,
    "kernel": PURL_KERNEL,
    "dcterms": DCTERMS,
    "edtf": EDTF,
    "owl": OWL,
    "rdf": RDF,
    "rdfs": RDFS,
    "skos": SKOS,
    "vann": VANN,
    "vs": VS,
    "xsd": XSD,
}
SHAPE_PREFIXES = {
    "shape": "https://w3id.org/kernel-rdf/shapes#",
    "sh": "http://www.w3.org/ns/shacl#",
    "erc": ERC,
    "kr": KR,
    "bibo": BIBO,
    "dcterms": DCTERMS,
    "edtf": EDTF,
    "rdfs": RDFS,
    "schema": SCHEMA,
    "xsd": XSD,
}


def turtle_prefixes(prefixes: dict[str, str]) -> str:
    """The declarations that open a Turtle file."""
    return "".join(f"@prefix {prefix}: <{namespace}> .\n" for prefix, namespace in prefixes.items())

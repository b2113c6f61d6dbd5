"""The namespaces that are written, and the ones that are only read."""

ERC = "http://n2t.info/ark:/99152/"
DCTERMS = "http://purl.org/dc/terms/"
KR = "https://w3id.org/kernel-rdf/terms#"
LABEL = "https://w3id.org/kernel-rdf/label#"
CATALOG_GRAPH = "https://w3id.org/kernel-rdf/graph/catalog"
SCHEMA = "https://schema.org/"
BIBO = "http://purl.org/ontology/bibo/"
XSD = "http://www.w3.org/2001/XMLSchema#"
EDTF = "http://id.loc.gov/datatypes/edtf/"

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
DCMITYPE = "http://purl.org/dc/dcmitype/"
DC = "http://purl.org/dc/elements/1.1/"
FOAF = "http://xmlns.com/foaf/0.1/"
SKOS = "http://www.w3.org/2004/02/skos/core#"
PURL_KERNEL = "http://purl.org/kernel/elements/1.1/"

PREFIXES = {
    "erc": ERC,
    "dcterms": DCTERMS,
    "kr": KR,
    "label": LABEL,
    "schema": SCHEMA,
    "bibo": BIBO,
    "xsd": XSD,
    "edtf": EDTF,
}


def short_name(iri: str) -> str:
    """An IRI as a message shows it."""
    for prefix, namespace in (*PREFIXES.items(), ("rdf", RDF), ("rdfs", RDFS), ("dc", DC), ("foaf", FOAF)):
        if iri.startswith(namespace):
            return f"{prefix}:{iri.removeprefix(namespace)}"
    return f"<{iri}>"

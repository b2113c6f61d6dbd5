"""The prefixes by which the crosswalk names other people's properties and classes."""

from functools import lru_cache

from kernel_rdf.model.namespaces import BIBO, DC, DCTERMS, FOAF, RDF, RDFS, SCHEMA, SKOS

# The namespaces of one prefix count alike.
NAMESPACES = {
    "bf": ("http://id.loc.gov/ontologies/bibframe/", "http://id.loc.gov/ontologies/bflc/", "https://id.kb.se/vocab/"),
    "bib": ("http://purl.org/net/biblio#",),
    "bibo": (BIBO,),
    "cinii": ("https://cir.nii.ac.jp/schema/1.0/",),
    "csvw": ("http://www.w3.org/ns/csvw#",),
    "dc": (DC, DCTERMS),
    "dcat": ("http://www.w3.org/ns/dcat#",),
    "dspace": ("http://digital-repositories.org/ontologies/dspace/0.1.0#",),
    "edm": ("http://www.europeana.eu/schemas/edm/",),
    "foaf": (FOAF,),
    "frbr": ("http://purl.org/vocab/frbr/core#", "http://rdvocab.info/RDARelationshipsWEMI/"),
    "gnd": ("https://d-nb.info/standards/elementset/gnd#", "http://d-nb.info/standards/elementset/gnd#"),
    "ldp": ("http://www.w3.org/ns/ldp#",),
    "mads": ("http://www.loc.gov/mads/rdf/v1#",),
    "marcrel": ("http://id.loc.gov/vocabulary/relators/", "http://www.loc.gov/loc.terms/relators/"),
    "o": ("http://omeka.org/s/vocabs/o#",),
    "ore": ("http://www.openarchives.org/ore/terms/",),
    "owl": ("http://www.w3.org/2002/07/owl#",),
    "pcdm": ("http://pcdm.org/models#",),
    "persee": ("http://data.persee.fr/ontology/persee-ontology/",),
    "pgterms": ("http://www.gutenberg.org/2009/pgterms/",),
    "prism": tuple(f"http://prismstandard.org/namespaces/{it}/" for it in ("1.2/basic", "basic/2.0", "basic/2.1")),
    "rda": ("http://rdaregistry.info/Elements/u/", "http://rdaregistry.info/Elements/m/"),
    "rdf": (RDF,),
    "rdfs": (RDFS,),
    "schema": ("http://schema.org/", SCHEMA),
    "skos": (SKOS,),
    "vcard": ("http://www.w3.org/2006/vcard/ns#",),
    "void": ("http://rdfs.org/ns/void#",),
    "z": ("http://www.zotero.org/namespaces/export#",),
}
_PREFIX_OF = {namespace: prefix for prefix, namespaces in NAMESPACES.items() for namespace in namespaces}
# Other spellings, most of them from Libris, whose vocabulary follows BIBFRAME.
_SYNONYMS = {
    "bf:hasTitle": "bf:title",
    "bf:publication": "bf:provisionActivity",
    "bf:PrimaryPublication": "bf:Publication",
    "bf:year": "bf:date",
    "bf:label": "rdfs:label",
    "bf:prefLabel": "skos:prefLabel",
    "bf:value": "rdf:value",
    "bf:name": "foaf:name",
    "bf:familyName": "foaf:familyName",
    "bf:givenName": "foaf:givenName",
    "bf:mainEntity": "foaf:primaryTopic",
    "bf:ISBN": "bf:Isbn",
    "foaf:givenname": "foaf:givenName",
    "foaf:firstName": "foaf:givenName",
    "foaf:surname": "foaf:familyName",
    "foaf:lastName": "foaf:familyName",
    "foaf:family_name": "foaf:familyName",
}


@lru_cache(maxsize=4096)
def prefixed(iri: str) -> str:
    """An IRI as the crosswalk spells it. One from any other vocabulary stays as it is.

    >>> prefixed("http://purl.org/dc/terms/title"), prefixed("http://xmlns.com/foaf/0.1/surname")
    ('dc:title', 'foaf:familyName')
    """
    cut = max(iri.rfind("/"), iri.rfind("#")) + 1
    name = f"{prefix}:{iri[cut:]}" if (prefix := _PREFIX_OF.get(iri[:cut])) else iri
    return _SYNONYMS.get(name, name)


def names(text: str) -> frozenset[str]:
    """The names in a list, where each without a prefix takes that of the one before it.

    >>> sorted(names("dc:title creator bf:title"))
    ['bf:title', 'dc:creator', 'dc:title']
    """
    prefix, found = "", set()
    for word in text.split():
        stated, _, name = word.rpartition(":")
        prefix = stated or prefix
        found.add(f"{prefix}:{name}")
    return frozenset(found)

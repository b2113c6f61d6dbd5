"""The catalogue as a data set, in JSON-LD: for schema.org, for VoID and for its SPARQL service."""

from kernel_rdf import formats
from kernel_rdf.catalog.description import Description
from kernel_rdf.errors.problems import counted
from kernel_rdf.model.namespaces import DCTERMS, ERC, FOAF, KR, SCHEMA
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.views.schema_org import CONTEXT, without_gaps
from kernel_rdf.web.views.wording import email_in, web_address

_VOID = "http://rdfs.org/ns/void#"
_DCAT = "http://www.w3.org/ns/dcat#"
_SERVICE = "http://www.w3.org/ns/sparql-service-description#"
_FORMATS = "http://www.w3.org/ns/formats/"
_RESULT_FORMATS = [f"SPARQL_Results_{it}" for it in ("JSON", "XML", "CSV", "TSV")]
_RESULT_FORMATS += ["Turtle", "JSON-LD", "RDF_XML", "N-Triples"]
# Google's data set search passes over a shorter one.
_SHORTEST_SUMMARY = 50


def summary_text(about: Description, records: int) -> str:
    """The catalogue's own description, with a plain sentence after it if it is short."""
    if len(about.summary) >= _SHORTEST_SUMMARY:
        return about.summary
    stock = f"A catalogue of {counted(records, 'record')}, each of which says who made what, when, and where it is."
    return f"{about.summary.rstrip('.')}. {stock}" if about.summary else stock


def schema_dataset(
    about: Description, records: int, years: tuple[int, int] | None, here: Addresses
) -> dict[str, object]:
    """What the home page embeds."""
    home = here.in_full(here.prefix + "/")
    parts = {"name": about.publisher, "url": web_address(about.home), "email": email_in(about.contact)}
    publisher = about.publisher and without_gaps({"@type": "Organization", **parts})
    license = web_address(about.license) or (about.license and {"@type": "CreativeWork", "name": about.license})
    dump = {"@type": "DataDownload", "encodingFormat": formats.N_TRIPLES.media_type, "contentUrl": home + "dump.nt"}
    return without_gaps(
        {
            "@context": CONTEXT,
            "@type": "Dataset",
            "@id": home + "#dataset",
            "name": about.title,
            "description": summary_text(about, records),
            "url": home,
            "creator": publisher,
            "publisher": publisher,
            "license": license,
            "temporalCoverage": years and years[0] > 0 and f"{years[0]:04}/{years[1]:04}",
            "distribution": dump,
        }
    )


def void_dataset(about: Description, records: int, examples: list[str], here: Addresses) -> dict[str, object]:
    """What `/.well-known/void` says."""
    home = here.prefix + "/"
    email, license = email_in(about.contact), web_address(about.license)
    publisher = {"foaf:name": about.publisher, "foaf:homepage": _node(web_address(about.home))}
    contact = {"vcard:fn": about.contact, "vcard:hasEmail": _node(email and f"mailto:{email}")}
    dataset = {
        "@id": home + "#dataset",
        "@type": "Dataset",
        "dcterms:title": about.title,
        "dcterms:description": summary_text(about, records),
        "dcterms:publisher": about.publisher and without_gaps({"@type": "foaf:Agent", **publisher}),
        "dcterms:license": _node(license),
        "dcterms:rights": not license and about.license,
        "dcat:contactPoint": about.contact and without_gaps({"@type": "vcard:Kind", **contact}),
        "foaf:homepage": _node(home),
        "sparqlEndpoint": _node(home + "sparql"),
        "dataDump": _node(home + "dump.nt"),
        "feature": _node(_FORMATS + "N-Triples"),
        "uriLookupEndpoint": _node(home + "id/"),
        "openSearchDescription": _node(home + "opensearch.xml"),
        "vocabulary": [*map(_node, (ERC, KR.removesuffix("#"), DCTERMS, SCHEMA))],
        "exampleResource": [*map(_node, examples)],
    }
    prefixes = {"dcterms": DCTERMS, "foaf": FOAF, "dcat": _DCAT, "vcard": "http://www.w3.org/2006/vcard/ns#"}
    return {
        "@context": {"@vocab": _VOID, "void": _VOID, **prefixes},
        "@id": home + ".well-known/void",
        "@type": "DatasetDescription",
        "foaf:primaryTopic": without_gaps(dict(dataset)) | {"entities": records},
    }


def service_description(here: Addresses, graph: str) -> dict[str, object]:
    """The SPARQL 1.1 Service Description."""
    home = here.in_full(here.prefix + "/")
    served = {"@id": home + "#dataset", "@type": "Graph"}
    return {
        "@context": {"@vocab": _SERVICE, "sd": _SERVICE, "formats": _FORMATS},
        "@id": home + "sparql#service",
        "@type": "Service",
        "endpoint": _node(home + "sparql"),
        "supportedLanguage": _node(_SERVICE + "SPARQL11Query"),
        "resultFormat": [_node(_FORMATS + name) for name in _RESULT_FORMATS],
        "defaultDataset": {
            "@type": "Dataset",
            "defaultGraph": served,
            "namedGraph": {"@type": "NamedGraph", "name": _node(graph), "graph": served},
        },
    }


def _node(iri: str) -> dict[str, str] | None:
    return {"@id": iri} if iri else None

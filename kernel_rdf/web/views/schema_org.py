"""A record as search engines read it."""

import re

from kernel_rdf.catalog.description import Description
from kernel_rdf.web.addresses import Addresses
from kernel_rdf.web.views.facts import Facts
from kernel_rdf.web.views.summary import Summary, citable_address

CONTEXT = "https://schema.org/"
_ISO_DATE = re.compile(r"[0-9]{4}(?:-[0-9]{2}(?:-[0-9]{2}(?:T[0-9:.+Z-]++)?)?)?")
_CLASS_BY_HOST = {"orcid.org": "Person", "ror.org": "Organization"}


def without_gaps(node: dict[str, object]) -> dict[str, object]:
    """Leave out what is empty, and give a lone value without its list."""
    return {key: it[0] if isinstance(it, list) and len(it) == 1 else it for key, it in node.items() if it}


def work_of(summary: Summary, facts: Facts, about: Description, here: Addresses) -> dict[str, object]:
    """The object that a record describes. Nothing is said that the record does not say."""
    page, citation = here.in_full(here.of_record(summary.subject)), summary.citation
    home = here.in_full(here.prefix + "/")
    name = citable_address(summary.subject, here) or page + "#object"
    return without_gaps(
        {
            "@context": CONTEXT,
            "@type": facts.kind,
            "@id": name,
            "name": citation.title or summary.identifier,
            "alternateName": facts.texts("alternative"),
            **{role: _agents(facts, role) for role in ("creator", "contributor", "publisher")},
            "dateCreated": [date for date in citation.dates if _ISO_DATE.fullmatch(date)][:1],
            "description": "\n\n".join(facts.texts("description")),
            "keywords": facts.texts("subject"),
            "about": [{"@id": it} for it in facts.addresses("about")],
            "genre": facts.texts("type"),
            "inLanguage": facts.texts("language"),
            "spatialCoverage": facts.texts("spatial"),
            "license": facts.addresses("license"),
            "identifier": summary.identifier,
            "sameAs": [it for it in facts.addresses("sameAs") if it != name],
            "url": list(citation.locations),
            "isBasedOn": facts.addresses("isBasedOn"),
            "isPartOf": [
                {"@id": home + "#dataset", "name": about.title},
                *({"@id": it} for it in facts.addresses("isPartOf")),
            ],
            "mainEntityOfPage": page,
        }
    )


def _agents(facts: Facts, role: str) -> list[dict[str, object]]:
    return [
        without_gaps({"@type": address and _CLASS_BY_HOST.get(address.split("/")[2]), "@id": address, "name": name})
        for name, address in facts.agents(role)
    ]

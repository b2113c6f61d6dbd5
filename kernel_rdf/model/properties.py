"""How the values of a mapped label are read, which follows from its property.

Stored records are read back by this table, so a change to a row needs an entry in mapping/superseded.py.
"""

from typing import NamedTuple

from kernel_rdf.model.meaning import Meaning
from kernel_rdf.model.namespaces import BIBO, DC, DCTERMS, RDFS, SCHEMA, SKOS
from kernel_rdf.model.terms import BY_LABEL, TERMS, Term

RELATORS = "http://id.loc.gov/vocabulary/relators/"


class Role(NamedTuple):
    """Values are read as those of `like`. If `is_element`, they also give all that it gives."""

    like: Term
    is_element: bool


def _roles(like: str, is_element: bool, namespace: str, names: str) -> dict[str, Role]:
    spellings = (namespace, "http://schema.org/") if namespace == SCHEMA else (namespace,)
    return {start + name: Role(BY_LABEL[like], is_element) for start in spellings for name in names.split()}


_TEXT = Role(BY_LABEL["subject"], False)
_NAME = Role(BY_LABEL["contributor"], False)
_ROLES = {
    **{start + it.label: Role(it, True) for it in TERMS if it.story == "dublin-core" for start in (DCTERMS, DC)},
    **_roles("creator", True, RELATORS, "aut cre art pht cmp ctg"),
    **_roles("creator", True, SCHEMA, "author creator"),
    **_roles("contributor", True, RELATORS, "ctb edt trl ill com"),
    **_roles("publisher", True, RELATORS, "pbl"),
    **_roles("title", True, SCHEMA, "name"),
    **_roles("date", True, DCTERMS, "created issued"),
    **_roles("date", True, SCHEMA, "dateCreated datePublished"),
    **_roles("identifier", True, SCHEMA, "identifier"),
    **_roles("identifier", True, BIBO, "doi handle"),
    # These are dates, but not the date by which the object is cited or found.
    **_roles("about-when", False, DCTERMS, "temporal modified available valid dateAccepted dateCopyrighted"),
    **_roles("about-when", False, DCTERMS, "dateSubmitted"),
    **_roles("about-when", False, SCHEMA, "dateModified"),
    **_roles("description", False, DCTERMS, "alternative abstract tableOfContents bibliographicCitation provenance"),
    **_roles("description", False, DCTERMS, "accessRights"),
    **_roles("description", False, SCHEMA, "description"),
    **_roles("description", False, RDFS, "label comment"),
    **_roles("description", False, SKOS, "note"),
    **_roles("contributor", False, DCTERMS, "rightsHolder"),
}


def role_of(meaning: Meaning) -> Role:
    """An IRI can be an identifier, but it is no title or date."""
    role = _ROLES.get(meaning.property) or (_NAME if meaning.property.startswith(RELATORS) else _TEXT)
    return _TEXT if meaning.is_iri and role.like.kind in ("title", "prose", "date", "period") else role


def mapped_term(term: Term, meaning: Meaning) -> Term:
    """Still the local label, with the kind of its property."""
    like, is_element = role_of(meaning)
    return Term(term.label, kind=like.kind, dublin_core=like.dublin_core * is_element, meaning=meaning)

"""What a publication adds to the table of terms: stories, statuses, sources and the Dublin Core crosswalk."""

from dataclasses import replace
from typing import Literal, NamedTuple

from kernel_rdf.model.namespaces import ERC, PURL_KERNEL
from kernel_rdf.model.terms import BY_SYNONYM, TERMS, Term
from kernel_rdf.publish.credits import DRAFT, REVISION, Specification


class Story(NamedTuple):
    """A group of terms. `name` is its local name in kr:."""

    name: str
    title: str
    definition: str


class Match(NamedTuple):
    """A SKOS mapping property, and the local name of a property in dcterms:."""

    relation: Literal["closeMatch", "broadMatch", "relatedMatch"]
    name: str


STORIES = {
    "erc": Story(
        "anchoringStory",
        "The anchoring story",
        "How the object came to be, and where to find it. Who, what, when and where, the four h's, complete a record.",
    ),
    "about-erc": Story("aboutStory", "The about story", "The four questions, asked of the object's content."),
    "support-erc": Story(
        "supportStory", "The support story", "Who has promised to keep the object, and on what terms."
    ),
    "meta-erc": Story("metaStory", "The meta story", "The four questions, asked of the record and not of the object."),
    "depositor-erc": Story("depositorStory", "The depositor story", "Who placed the object in its keeper's care."),
    "dublin-core": Story(
        "dublinCoreElements",
        "Dublin Core elements",
        "The fifteen classic elements, which a record may use by their bare names. They form no story of their own.",
    ),
    "other": Story("otherElements", "Other elements", "The terms that belong to no story."),
}

# A term that the 2010 revision renumbered is published under both numbers.
_RENUMBERED = tuple(
    replace(
        term,
        synonym=synonym,
        iri=ERC + synonym,
        status="added in 2010",
        definition=f"The 2010 revision's number for {term.label}. kernel-rdf reads it as {term.synonym}.",
    )
    for synonym, term in BY_SYNONYM.items()
    if synonym != term.synonym
)
PUBLISHED_TERMS = tuple(sorted((*TERMS, *_RENUMBERED), key=lambda term: int(term.synonym[1:])))

_RESERVED_WHEN_ADDED = ("why", "huh")
# Where the crosswalk says more than "close to the property that the converter derives".
_MATCHES = {
    "who": (Match("closeMatch", "creator"), Match("relatedMatch", "publisher"), Match("relatedMatch", "contributor")),
    "how": (Match("relatedMatch", "type"),),
    "about-who": (Match("broadMatch", "subject"),),
    "about-when": (Match("closeMatch", "temporal"), Match("broadMatch", "coverage")),
    "about-where": (Match("closeMatch", "spatial"), Match("broadMatch", "coverage")),
    "in": (Match("broadMatch", "relation"), Match("broadMatch", "isPartOf")),
}


def matches_of(term: Term) -> tuple[Match, ...]:
    """A term's rough counterparts in Dublin Core."""
    return _MATCHES.get(term.label) or ((Match("closeMatch", term.dublin_core),) if term.dublin_core else ())


def statuses_of(term: Term) -> tuple[str, ...]:
    """A term's status. Two are both new and reserved."""
    return (term.status, "reserved") if term.label in _RESERVED_WHEN_ADDED else (term.status,)


def source_of(term: Term) -> Specification:
    """The text that first defined a term."""
    return REVISION if term.status == "added in 2010" else DRAFT


def twin_of(term: Term) -> str:
    """The same term, as most older RDF names it."""
    return PURL_KERNEL + term.label


def example_of(term: Term) -> str:
    """A line of ANVL that uses a term."""
    coded = f"({term.synonym})" if term in _RENUMBERED else ""
    return f"{term.label}{coded}: {term.example}"

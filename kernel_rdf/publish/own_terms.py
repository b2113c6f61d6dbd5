"""The definitions of the names in kr:, apart from the value codes and the stories."""

from typing import Literal, NamedTuple

from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.namespaces import KR, RDFS, XSD
from kernel_rdf.model.statement import COMPLETENESS, EARLIEST_YEAR, LATEST_YEAR, LAYOUT, STRUCTURED
from kernel_rdf.model.terms import EXTRA_PART, HEADER_IDENTIFIER, SHADOW_IDENTIFIER

COMPLETE, STUB, STORY = KR + "complete", KR + "stub", KR + "story"
COMPLETENESS_CLASS, STORY_CLASS = KR + "Completeness", KR + "Story"
_LITERAL = RDFS + "Literal"


class OwnTerm(NamedTuple):
    """`of` is a property's range, or an individual's class."""

    iri: str
    kind: Literal["datatype property", "object property", "annotation property", "class", "individual", "datatype"]
    label: str
    definition: str
    example: str = ""
    of: str = ""

    @property
    def name(self) -> str:
        """The local name, which is also the anchor on the page."""
        return self.iri.removeprefix(KR)


# fmt: off
OWN_TERMS = (
    OwnTerm(COMPLETENESS, "object property", "completeness",
            "Whether a record labelled erc answers all four h's. A subject that several records share may have both "
            "values.", "kr:completeness kr:complete", COMPLETENESS_CLASS),
    OwnTerm(COMPLETE, "individual", "complete",
            "Each of who, what, when and where has a value that is not missing.", of=COMPLETENESS_CLASS),
    OwnTerm(STUB, "individual", "stub",
            "At least one of who, what, when and where is absent, or has only missing values.", of=COMPLETENESS_CLASS),
    OwnTerm(EARLIEST_YEAR, "datatype property", "earliest year",
            "The first year that a record's when and date values reach. Year 0 is 1 BCE. A range with an open start "
            "gives none.", "kr:earliestYear 1950", XSD + "integer"),
    OwnTerm(LATEST_YEAR, "datatype property", "latest year",
            "The last year that a record's when and date values reach. Year 0 is 1 BCE. A range with an open end "
            "gives none.", "kr:latestYear 1958", XSD + "integer"),
    OwnTerm(HEADER_IDENTIFIER.iri, "datatype property", "header identifier",
            'The identifier on an EZID record\'s first line, after "::" or "success:", as it was typed.',
            'kr:identifier "doi:10.5072/FK2EMMA"', _LITERAL),
    OwnTerm(SHADOW_IDENTIFIER.iri, "datatype property", "shadow identifier",
            'A second identifier on that line, after a "|": the ARK that EZID pairs with a DOI.',
            'kr:shadowIdentifier "ark:/b5072/fk2emma"', _LITERAL),
    OwnTerm(EXTRA_PART.iri, "datatype property", "extra part",
            "A part of a one-line story for which the story has no term left. It is kept so that nothing is lost.",
            'kr:extraPart "second printing"', _LITERAL),
    OwnTerm(LAYOUT, "datatype property", "layout",
            "How one record was arranged: the order, spelling and grouping of its elements. It points at values by "
            "fingerprint and holds none of their text.", of=XSD + "string"),
    OwnTerm(STRUCTURED, "datatype", "structured value",
            "A value in Kernel syntax that plain text or one standard code cannot express: it has subvalues, "
            "alternates, several codes, an unknown code or a NUL.", '"Example Review | v14, i2"^^kr:Value'),
    OwnTerm(STORY, "annotation property", "story",
            "The story, or other group, to which a Kernel term belongs.", "erc:h13 kr:story kr:aboutStory"),
    OwnTerm(STORY_CLASS, "class", "Story",
            "A group of Kernel terms. Most groups ask who, what, when and where of one side of an object."),
    OwnTerm(COMPLETENESS_CLASS, "class", "Completeness",
            "How fully a record answers the four h's: it is complete, or a stub."),
)
# fmt: on


def code_definition(code: str) -> str:
    """What a value code means as a datatype."""
    effect = "counts" if VALUE_CODES[code].missing else "does not count"
    return (
        f"{VALUE_CODES[code].definition} A literal of this type holds the text, if any, that follows (:{code}). "
        f"It {effect} as a missing value."
    )

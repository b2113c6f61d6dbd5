"""The one table of Kernel terms. The mapping, the JSON-LD context, the shapes and the pages are made from it."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from kernel_rdf.model.meaning import Meaning
from kernel_rdf.model.namespaces import ERC, KR

# How a term's values are understood. Titles and prose keep their semicolons; a story is made of other terms.
Kind: TypeAlias = Literal[
    "text", "name", "title", "prose", "date", "period", "identifier", "serial", "story", "target", "datacite"
]
Status: TypeAlias = Literal["stable", "reserved", "added in 2010"]


@dataclass(frozen=True, slots=True, eq=False)
class Term:
    """What a label means. A local label has no `iri` until it is given a namespace."""

    label: str
    synonym: str = ""
    iri: str = ""
    kind: Kind = "text"
    story: str = ""
    dublin_core: str = ""
    status: Status = "stable"
    definition: str = ""
    example: str = ""
    meaning: Meaning | None = None  # of a local label that a map has given a property
    dcmi: str = ""  # the DCMI term that a local label names, as dc.extent does


def _story(label: str, status: Status, *rows: tuple[int, str, Kind, str, str, str]) -> list[Term]:
    exceptions: dict[int, Status] = {5: "reserved", 602: "reserved", 6: "added in 2010", 7: "added in 2010"}
    return [
        Term(name, f"h{number}", f"{ERC}h{number}", kind, label, dc, exceptions.get(number, status), meaning, example)
        for number, name, kind, dc, meaning, example in rows
    ]


# fmt: off
TERMS: tuple[Term, ...] = (
    *_story(
        "erc", "stable",
        (0, "erc", "story", "", "Opens an ERC. Given a value, it tells the whole anchoring story on one line.",
         "Austen, Jane | Emma | 1815 | ark:/99999/fk4emma"),
        (1, "who", "name", "creator", "The person, body or service that made or issued the object.", "Austen, Jane"),
        (2, "what", "title", "title", "What people call the object.", "Emma"),
        (3, "when", "date", "date", "The date that matters most in the object's life, usually that of its making.",
         "18151223"),
        (4, "where", "identifier", "identifier", "An address or identifier by which software reaches the object.",
         "ark:/99999/fk4emma"),
        (5, "how", "text", "", "Held back for a code that gives the object's type or manner of expression.", "text"),
        (6, "why", "text", "", "Held back for legal wording that the record must carry, such as a disclaimer.",
         "Supplied without warranty"),
        (7, "huh", "text", "", "Held back for saying how the record itself is encoded, and in which language.",
         "UTF-8"),
    ),
    *_story(
        "about-erc", "stable",
        (10, "about-erc", "story", "", "Sets off, or tells on one line, the story of what the object is about.",
         "Woodhouse, Emma | Courtship | 1814 | Surrey"),
        (11, "about-who", "name", "subject", "Someone whom the object is about.", "Woodhouse, Emma"),
        (12, "about-what", "text", "subject", "A theme that the object deals with.", "Courtship"),
        (13, "about-when", "period", "temporal", "The time that the object's content deals with.", "1813-1814"),
        (14, "about-where", "text", "spatial", "The place that the object's content deals with.", "Surrey"),
        (15, "about-how", "prose", "description", "A summary of the object's content.",
         "A matchmaker misjudges her neighbours."),
    ),
    *_story(
        "support-erc", "stable",
        (20, "support-erc", "story", "", "Sets off, or tells on one line, the story of who looks after the object.",
         "Example Archive | Permanent | 20240105 | https://archive.example/policy"),
        (21, "support-who", "name", "", "Who has undertaken to keep the object or give access to it.",
         "Example Archive"),
        (22, "support-what", "text", "", "That undertaking, in a few words.", "Permanent"),
        (23, "support-when", "date", "", "When that undertaking was last changed or reviewed.", "20240105"),
        (24, "support-where", "identifier", "", "Where that undertaking can be read in full.",
         "https://archive.example/policy"),
    ),
    *_story(
        "meta-erc", "stable",
        (30, "meta-erc", "story", "", "Sets off, or tells on one line, the story of the record itself.",
         "Example Library | rec-17 | 20240301 | https://library.example/rec-17"),
        (31, "meta-who", "name", "", "Who answers for the record.", "Example Library"),
        (32, "meta-what", "text", "", "The record's own identifier, in brief.", "rec-17"),
        (33, "meta-when", "date", "", "When the record was last changed or reviewed.", "20240301"),
        (34, "meta-where", "identifier", "", "Where the most complete version of the record is kept.",
         "https://library.example/rec-17"),
    ),
    *_story(
        "depositor-erc", "added in 2010",
        (40, "depositor-erc", "story", "", "Sets off, or tells on one line, the story of the object's depositor.",
         "Example Press Archive | Records office | 2019-2023 | https://press.example/archive"),
        (41, "depositor-who", "name", "", "Who answers for handing the object over.", "Example Press Archive"),
        (42, "depositor-what", "text", "", "What part the depositor plays in the body that made the deposit.",
         "Records office"),
        (43, "depositor-when", "date", "", "The period during which the depositor played that part.", "2019-2023"),
        (44, "depositor-where", "identifier", "", "A string by which software tells the depositor from all others.",
         "https://press.example/archive"),
    ),
    *_story(
        "dublin-core", "stable",
        (501, "title", "title", "title", "A name that the object goes by.", "Emma: a novel"),
        (502, "creator", "name", "creator", "The object's chief maker.", "Austen, Jane"),
        (503, "subject", "text", "subject", "A keyword, heading or class mark for the object's content.", "Courtship"),
        (504, "description", "prose", "description", "An abstract, list of contents or other summary.",
         "A novel in three volumes."),
        (505, "publisher", "name", "publisher", "Who issues the object.", "John Murray"),
        (506, "contributor", "name", "contributor", "Someone with a lesser share in making the object.",
         "Thomson, Hugh"),
        (507, "date", "date", "date", "The day or span of something that happened to the object.", "1815"),
        (508, "type", "text", "type", "What sort of thing the object is.", "Text"),
        (509, "format", "text", "format", "The object's media type, material or size.", "application/pdf"),
        (510, "identifier", "identifier", "identifier", "A string that picks out this object and no other.",
         "ark:/99999/fk4emma"),
        (511, "source", "text", "source", "Something that the object was made from.", "The first edition"),
        (512, "language", "text", "language", "A language that the object is in.", "en"),
        (513, "relation", "text", "relation", "Something else that the object is connected with.",
         "ark:/99999/fk4novels"),
        (514, "coverage", "text", "coverage", "The place, time or jurisdiction that the object concerns.", "England"),
        (515, "rights", "prose", "rights", "Who may do what with the object.", "Public domain"),
    ),
    *_story(
        "other", "stable",
        (601, "note", "text", "", "A remark on the record, in any words.", "Checked against the title page."),
        (602, "in", "serial", "relation", "The serial that carries the object: its name, then volume, issue and "
         "pages, then the date, then the issue's address.", "Example Review | v14, i2, p188-201 | 18151000"),
    ),
)
# fmt: on

BY_LABEL = {term.label: term for term in TERMS}
# The 2010 revision renumbered erc as h9.
BY_SYNONYM = {term.synonym: term for term in TERMS} | {"h9": BY_LABEL["erc"]}

ERC_STORY, WHO, WHAT, WHEN, WHERE = FIRST_TERMS = TERMS[:5]
FOUR_HS = FIRST_TERMS[1:]
IDENTIFIER = BY_LABEL["identifier"]

# The terms that an abbreviated story gives, in order. why and huh came later and have no place there.
STORY_PARTS = {
    story: tuple(
        term for term in TERMS if term.story == story.label and term is not story and term.synonym not in ("h6", "h7")
    )
    for story in TERMS
    if story.kind == "story"
}

# Values that have no Kernel term still need a predicate.
HEADER_IDENTIFIER = Term("::", iri=KR + "identifier", kind="identifier", dublin_core="identifier")
SHADOW_IDENTIFIER = Term("shadow", iri=KR + "shadowIdentifier")
EXTRA_PART = Term("extra", iri=KR + "extraPart")

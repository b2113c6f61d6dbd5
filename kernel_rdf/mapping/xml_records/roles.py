"""What an agent did, by MARC's relator codes and by the words that catalogues use for them."""

import re
from collections.abc import Iterable
from typing import Literal, TypeAlias

# `who` is the creators, or else the editors, or else the contributors. An associate never is.
Role: TypeAlias = Literal["creator", "editor", "contributor", "associate"]

_WORDS: dict[Role, str] = {
    "creator": """
        aut cre art cmp ctg pht dis inv ive lyr lbt scl arc egr etr ltg drt fmk prf spk
        author authors creator artist composer cartographer photographer dissertant inventor interviewee lyricist
        librettist sculptor architect engraver etcher lithographer painter director filmmaker performer speaker writer
        verfasser verfasserin auteur autor autore
    """,
    "editor": "edt edc com ed eds editor editors compiler comp herausgeber herausgeberin hrsg",
    "associate": """
        fmo own dnr dpt dte rps fnd spn pbl prt dst bsl bnd cph his dgg dgs ths rcp hnr dpc sgn pat cur col mfr
        owner donor depositor dedicatee repository funder funding sponsor sponsoring publisher printer distributor
        bookseller binder holder host degree advisor adviser supervisor committee committeemember addressee recipient
        honoree depicted subject signer patron curator collector manufacturer department
    """,
}
_ROLE_OF = {word: role for role, words in _WORDS.items() for word in words.split()}
# The author of an introduction is not the book's.
_LESSER = re.compile(r"\b(?:author|writer) (?:of|in) ")
_RANKED: tuple[Role, ...] = ("creator", "editor", "contributor", "associate")


def role_of(terms: Iterable[str]) -> Role:
    """The greatest of an agent's roles. An agent with none is taken for a creator.

    >>> role_of(["joint author."]), role_of(["http://id.loc.gov/vocabulary/relators/trl"]), role_of(["former owner"])
    ('creator', 'contributor', 'associate')
    """
    return min((_role(term.lower()) for term in terms if term), key=_RANKED.index, default="creator")


def _role(term: str) -> Role:
    words = [] if _LESSER.search(term) else re.findall(r"\w+", term.rpartition("/")[2] if "://" in term else term)
    return next((_ROLE_OF[word] for word in words if word in _ROLE_OF), "contributor")

"""Words that stand where a name, a title or a date is missing, and the Kernel codes that say the same."""

from typing import NamedTuple

from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import Value


class Placeholder(NamedTuple):
    """A code for the words. It is not certain where they may be a real name or title."""

    code: str
    is_certain: bool


def _table(**phrases: str) -> dict[str, str]:
    return {phrase: code for code, listed in phrases.items() for phrase in listed.split(", ")}


_ROLES = ("author", "creator", "artist", "photographer", "publisher", "maker")
_OF_A_ROLE = _table(
    unkn="{} unknown, unknown {}, {} not known, {}'s name unknown, {}'s name not known",
    unav="{} not identified, unidentified {}",
)
# (:unav) claims the least, so it takes the words that give no reason.
_ANYWHERE = _table(
    unkn="unknown, not known",
    unav="n/a, not available, unavailable, not given, not stated, not specified, unspecified, not recorded",
    unap="not applicable",
    none="none",
    tba="tba, tbd, to be announced, to be determined",
)
_DATES = _ANYWHERE | _table(
    unkn="date unknown, unknown date",
    unav="n.d, n. d, nd, s.d, s. d, s.a, o.j, no date, undated, not dated, date not indicated, date not identified",
)
_PHRASES = {
    "date": _DATES,
    "period": _DATES,
    "name": _ANYWHERE
    | _table(unkn="anonymous, anon, unidentified", unav="s.n, s. n")
    | {phrase.format(role): code for role in _ROLES for phrase, code in _OF_A_ROLE.items()},
    "title": _ANYWHERE | _table(unas="untitled, no title", unkn="title unknown, unknown title"),
}
# There are people, bands and works of these names. Brackets or dashes around them remove the doubt.
_DOUBTFUL = {
    "name": {"anonymous", "anon", "none", "tba", "tbd"},
    "title": {*_ANYWHERE, "untitled"} - {"n/a"},
}
_LONGEST = 40


def placeholder_in(term: Term, value: Value, is_alone: bool = True) -> Placeholder | None:
    """What a value stands for, if the whole of it is a placeholder. The piece of a split title is not."""
    phrases, text = _PHRASES.get(term.kind), value.text
    if not phrases or len(text) > _LONGEST or value.codes or value.alternates or value.inverted:
        return None
    words = " ".join(text.lower().strip("[]()<>-–—*. ").split())
    if words not in phrases or (term.kind == "title" and not is_alone):
        return None
    return Placeholder(phrases[words], text.startswith(("[", "--")) or words not in _DOUBTFUL.get(term.kind, ()))

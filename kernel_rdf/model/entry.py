"""A record as the package passes it around. The public `Record` is a view of one."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from kernel_rdf.model.codes import MISSING_CODES
from kernel_rdf.model.meaning import Meanings
from kernel_rdf.model.origin import Origin
from kernel_rdf.model.outline import REPLY_HEADER, Outline, mapped_outline
from kernel_rdf.model.terms import EXTRA_PART, FOUR_HS, Term
from kernel_rdf.model.value import Peers, is_bare, parts_of

_FOUR_HS = frozenset(FOUR_HS)
_NOT_RESOLVED = ("reserved", "unavailable")
_PLAINLY_MISSING = frozenset((code,) for code in MISSING_CODES)


class Entry(NamedTuple):
    """Labels and values side by side, and what is known of where they came from."""

    outline: Outline
    values: tuple[Peers, ...]
    source: str | None = None
    lines: Sequence[int] = ()  # of each element, when they came from ANVL
    subject: str | None = None  # when RDF or a template has settled it
    label_namespace: str | None = None  # when RDF has settled it
    origin: Origin | None = None  # when it is, or was exported from, a stored record

    def line_of(self, index: int = 0) -> int | None:
        """The line on which an element starts."""
        return self.lines[index] if self.lines else None


def with_meanings(entry: Entry, meanings: Meanings) -> Entry:
    """An entry whose local labels have these meanings."""
    outline = mapped_outline(entry.outline, meanings)
    return entry if outline is entry.outline else entry._replace(outline=outline)


def with_elements(entry: Entry, made: Entry) -> Entry:
    """An entry with the labels and values of another. It keeps its meanings, but its lines no longer apply."""
    return entry._replace(outline=mapped_outline(made.outline, entry.outline.meanings), values=made.values, lines=())


# The values that one element, or one part of an abbreviated story, gives to one term; and that element's index.
Group: TypeAlias = tuple[Term, Peers, int]


def part_term(parts: tuple[Term, ...], position: int) -> Term:
    """The term of one part of an abbreviated story."""
    return parts[position] if position < len(parts) else EXTRA_PART


def groups_of(entry: Entry, *, everything: bool = False) -> list[Group]:
    """What a record says, with abbreviated stories unfolded. Only `everything` goes past a second `erc:`."""
    groups: list[Group] = []
    contents = entry.values
    for index, term, parts, primary in entry.outline.terms:
        if (values := contents[index]) and (primary or everything):
            if parts:
                groups += _unfolded(parts, values, index)
            else:
                groups.append((term, values, index))
    return groups


def _unfolded(parts: tuple[Term, ...], values: Peers, index: int) -> list[Group]:
    return [(part_term(parts, position), part, index) for position, part in enumerate(parts_of(values)) if part]


def has_four_hs(groups: Iterable[Group]) -> bool:
    """Whether who, what, when and where each have a value that is not missing."""
    answered = set()
    for term, values, _ in groups:
        if term in _FOUR_HS:
            for value in values:
                if is_bare(value) or (value.codes not in _PLAINLY_MISSING and not value.is_missing):
                    answered.add(term)
                    break
    return len(answered) == len(_FOUR_HS)


def is_public(entry: Entry) -> bool:
    """False for a record that EZID marks as reserved, unavailable or not for export."""
    for index in entry.outline.visibility:
        hidden = ("no",) if entry.outline.fields[index].term.label == "_export" else _NOT_RESOLVED
        if any(value.text.partition("|")[0].strip().lower() in hidden for value in entry.values[index]):
            return False
    return True


def withdrawal_of(entry: Entry) -> str | None:
    """EZID's status, with any reason, if it is one for which EZID sends nobody to the object."""
    for index in entry.outline.visibility:
        for value in entry.values[index] if entry.outline.fields[index].term.label == "_status" else ():
            if value.text.partition("|")[0].strip().lower() in _NOT_RESOLVED:
                return value.text
    return None


def is_bare_reply(entry: Entry) -> bool:
    """Whether this is only the line with which EZID confirms a request."""
    return entry.outline.has_header and entry.outline.names == (REPLY_HEADER,)

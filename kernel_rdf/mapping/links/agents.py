"""Taking agents' identifiers out of their names."""

import re

from kernel_rdf.identifiers.agents import AgentId, may_hold_id, replace_ids
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.value import Peers, Value, changed, composite

_MARK = "\0"
_MARKS = r"\x00(?>[,; ]{1,3}\x00){0,9}+"
# Identifiers are the name's if they have brackets to themselves, or end it. EZID leaves Kernel syntax in the text.
_MENTION = re.compile(
    rf" {{0,3}}[(\[<] ?{_MARKS} ?[)\]>]"
    rf"|[ ,;:|\u2013-]{{0,4}}(?:\(=\) {{0,3}})?(?:\(:at\) {{0,3}})?{_MARKS}\.?(?= {{0,3}}(?:[;|]|\(=\)|\Z))"
)
_GAPS = frozenset(VALUE_CODES) - {"at"}


def split_name(text: str) -> tuple[str, list[AgentId]]:
    """A name and its identifiers. If one is among other words, as that of an affiliation is, the text stays whole.

    >>> name, (found,) = split_name("Carberry, Josiah [orcid.org/0000-0002-1825-0097]")
    >>> name, found.iri
    ('Carberry, Josiah', 'https://orcid.org/0000-0002-1825-0097')
    """
    marked, found = replace_ids(text.replace(_MARK, ""), _MARK)
    if not found or _MARK in (name := _MENTION.sub("", marked)):
        return text, []
    return name.strip(" ;|").removeprefix("(=) "), found


def split_names(values: Peers) -> tuple[Peers, list[AgentId]]:
    """An element's names without their identifiers, and the identifiers. One that stands alone is no name."""
    names: list[Value] = []
    identifiers: list[AgentId] = []
    for value in values:
        name, found = _split_value(value)
        names += filter(None, [name])
        # Beside a person's ORCID, an organisation's identifier says where that person works.
        is_person = any(it.scheme == "ORCID" for it in found)
        identifiers += [it for it in found if not (is_person and it.scheme == "ROR")]
    # With no name to stand for the agent, (:at) still gives Dublin Core the address.
    return tuple(names or [value for value in values if value.codes]), identifiers


def _split_value(value: Value) -> tuple[Value | None, list[AgentId]]:
    if value.subvalues:
        parts = [[_split_value(peer) for peer in part] for part in value.subvalues]
        if not (found := [it for part in parts for _, identifiers in part for it in identifiers]):
            return value, []
        return composite(tuple(tuple(name for name, _ in part if name) for part in parts)), found
    if not (value.alternates or may_hold_id(value.text)) or not _GAPS.isdisjoint(value.codes):
        return value, []
    split = [(it, *split_name(it.text)) for it in (value, *value.alternates) if _GAPS.isdisjoint(it.codes)]
    found = [it for _, _, identifiers in split for it in identifiers]
    names = (changed(it, text=name, alternates=()) for it, name, _ in split if name)
    return next(names, None) if found else value, found

"""A shortcut for the usual subject: one record, with its triples exactly as they were written.

It guesses the record from the layout, and keeps the guess only if it accounts for every triple.
"""

import re
from functools import lru_cache
from typing import NamedTuple
from zlib import crc32

from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.mapping import layout
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.kernel import predicate_of, values_of
from kernel_rdf.mapping.subject import candidates_of
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.outline import Outline
from kernel_rdf.model.statement import COMPLETENESS, LAYOUT, PLAIN, Statement
from kernel_rdf.model.value import Peers, atom
from kernel_rdf.syntax.dialects import DIALECTS, ERC
from kernel_rdf.syntax.items import items_of

_FINGERPRINT = re.compile(r"([0-9a-f]{8})(?=[ ;]|\Z)")
_ANY_FINGERPRINT = "0" * layout.SHORT
_LONGEST_LAYOUT = 2000
_MOST_STATEMENTS = 200  # they are searched one by one


class _Plan(NamedTuple):
    """What layouts that differ only in their fingerprints have in common."""

    outline: Outline
    namespace: str | None
    references: list[tuple[int, str, str]]  # of each value: its element's index, its predicate and its flags


@lru_cache(maxsize=1024)
def _plan(skeleton: tuple[str, ...]) -> _Plan | None:
    try:
        parsed = layout.parse(_ANY_FINGERPRINT.join(skeleton))
    except layout.DamagedLayout:
        return None
    references = []
    for index, (field, (part, *more_parts)) in enumerate(zip(parsed.outline.fields, parsed.references, strict=True)):
        is_abbreviated = bool(more_parts or (field.parts and part and not field.is_header))
        if is_abbreviated or any(mark != _ANY_FINGERPRINT for _, mark in part):
            return None
        references += [(index, predicate_of(field.term, parsed.namespace), flags) for flags, _ in part]
    if len(references) != len(skeleton) - 2:
        return None
    return _Plan(parsed.outline, parsed.namespace if parsed.namespace != LABEL else None, references)


def unedited_entry(subject: str, statements: list[Statement], source: str | None) -> Entry | None:
    """The record of a subject that has one layout, or None if the general path is needed."""
    arrangement = statements[-1] if statements[-1][0] == LAYOUT else next(it for it in statements if it[0] == LAYOUT)
    pieces = _FINGERPRINT.split(arrangement[1]) if len(arrangement[1]) <= _LONGEST_LAYOUT else []
    if len(statements) > _MOST_STATEMENTS or not (plan := _plan(tuple(pieces[::2]))):
        return None
    outline, namespace, references = plan
    others = statements.copy()
    contents: list[Peers] = [()] * len(outline.fields)
    is_simple = outline.dialect == ERC.name
    for (index, predicate, flags), mark in zip(references, pieces[1::2]):  # noqa: B905 (the last is the check)
        number = int(mark, 16)
        for statement in others:
            if statement[0] == predicate and crc32((statement[2] + statement[1]).encode()) == number:
                break
        else:
            return None
        others.remove(statement)
        _, text, kind = statement
        found = (atom(text),) if text and kind == PLAIN else values_of(text, kind)
        if not found or len(found) > 1:
            return None
        value = found[0]
        is_simple = is_simple and not (value.subvalues or "\n" in text or "\r" in text)
        if flags and not value.subvalues:
            hints = flags.removeprefix(layout.INVERTED)
            found = (atom(value.text, value.codes, hints != flags, hints, value.alternates),)
        contents[index] += found
    entry = tuple.__new__(Entry, (outline, tuple(contents), source, (), subject, namespace, None))
    if not is_simple:
        fitted = DIALECTS[outline.dialect].assemble(items_of(entry))
        if (fitted.outline.names, fitted.values) != (outline.names, entry.values):
            return None
        entry = entry._replace(values=fitted.values)
    if len(others) == 1:
        return entry
    groups = groups_of(entry)
    derived = derive(entry, groups, candidates_of(entry, groups, SILENT), subject, SILENT)
    for statement in others:
        # Completeness is written with a prefix and read back in full, so it never compares equal.
        if statement not in derived and statement[0] != COMPLETENESS and statement is not arrangement:
            return None
    return entry

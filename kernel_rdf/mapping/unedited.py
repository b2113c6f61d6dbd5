"""A shortcut for the usual subject: one record, with its triples exactly as they were written.

It guesses the record from the layout, and keeps the guess only if it accounts for every triple.
"""

import re
from functools import lru_cache
from zlib import crc32

from kernel_rdf.anvl.assembly import assemble, items_of
from kernel_rdf.mapping import layout
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.kernel import predicate_of, values_of
from kernel_rdf.mapping.subject import candidates_of
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.outline import Outline
from kernel_rdf.model.statement import COMPLETENESS, LAYOUT, Statement
from kernel_rdf.model.value import Peers, atom
from kernel_rdf.reporting import SILENT

_FINGERPRINT = re.compile(r"([0-9a-f]{8})(?=[ ;]|\Z)")
_LONGEST_LAYOUT = 2000

# The outline, the label namespace, each element's predicate and flags, and all those predicates.
_Plan = tuple[Outline, str | None, list[tuple[str, list[str]]], frozenset[str]]


@lru_cache(maxsize=1024)
def _plan(skeleton: tuple[str, ...]) -> _Plan | None:
    """What layouts that differ only in their fingerprints have in common."""
    try:
        parsed = layout.parse(("0" * layout.SHORT).join(skeleton))
    except layout.DamagedLayout:
        return None
    steps = []
    for field, (references, *more_parts) in zip(parsed.outline.fields, parsed.references, strict=True):
        is_abbreviated = bool(more_parts or (field.parts and references and not field.is_header))
        if is_abbreviated or any(mark != "0" * layout.SHORT for _, mark in references):
            return None
        predicate = predicate_of(field.term, parsed.namespace)
        steps.append((predicate, [flags for flags, _ in references]))
    if sum(len(flags) for _, flags in steps) != len(skeleton) - 2:
        return None
    namespace = parsed.namespace if parsed.namespace != LABEL else None
    return parsed.outline, namespace, steps, frozenset(predicate for predicate, _ in steps)


def unedited_entry(subject: str, statements: list[Statement], source: str | None) -> Entry | None:
    """The record of a subject that has one layout, or None if the general path is needed."""
    text = (statements[-1] if statements[-1][0] == LAYOUT else next(it for it in statements if it[0] == LAYOUT))[1]
    pieces = _FINGERPRINT.split(text) if len(text) <= _LONGEST_LAYOUT else []
    if not (plan := _plan(tuple(pieces[::2]))):
        return None
    outline, namespace, steps, predicates = plan
    pool = {(it[0], crc32((it[2] + it[1]).encode())): it for it in statements if it[0] in predicates}
    marks = iter(pieces[1::2])
    contents = []
    expected = []
    is_simple = outline.dialect == "erc"
    for predicate, flags_of_each in steps:
        values: Peers = ()
        for flags in flags_of_each:
            statement = pool.get((predicate, int(next(marks), 16)))
            if not statement or not (found := values_of(statement[1], statement[2])) or len(found) > 1:
                return None
            expected.append(statement)
            value = found[0]
            if value.subvalues or value.alternates or "\n" in value.text or "\r" in value.text:
                is_simple = False
            if flags and not value.subvalues:
                hints = flags.removeprefix(layout.INVERTED)
                found = (atom(value.text, value.codes, hints != flags, hints, value.alternates),)
            values += found
        contents.append(values)
    entry = tuple.__new__(Entry, (outline, tuple(contents), source, (), subject, namespace))
    if not is_simple:
        fitted = assemble(items_of(entry), outline.dialect, lambda *_: None)
        if (fitted.outline.names, fitted.values) != (outline.names, entry.values):
            return None
        entry = entry._replace(values=fitted.values)
    groups = groups_of(entry)
    expected += derive(entry, groups, candidates_of(entry, groups, SILENT), subject, SILENT)
    for predicate, _, _ in set(statements).difference(expected):
        # Completeness is written with a prefix and read back in full, so it never compares equal.
        if predicate != COMPLETENESS and predicate != LAYOUT:
            return None
    return entry

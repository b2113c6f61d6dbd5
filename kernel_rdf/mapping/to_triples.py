"""An entry to its subject and statements, in the layers that a profile asks for."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import repeat
from operator import itemgetter
from typing import Literal, TypeAlias

from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.mapping import layout
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.kernel import predicate_of, statement_of
from kernel_rdf.mapping.subject import best_identifier, candidates_of, subject_of
from kernel_rdf.model.entry import Entry, groups_of, part_term
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.outline import CACHED_FIELDS, Outline
from kernel_rdf.model.statement import LAYOUT, PLAIN, Statement
from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import Peers, hints_of, is_bare, is_empty, parts_of

Profile: TypeAlias = Literal["full", "kernel", "dc"]
PROFILES: tuple[Profile, ...] = ("full", "kernel", "dc")


def describe(
    entry: Entry, profile: Profile = "full", namespace: str | None = None, reporter: Reporter = SILENT
) -> tuple[str, list[Statement]]:
    """A record's subject, and its statements without repeats."""
    ((subject, statements),) = describe_with_repeats([entry], profile, namespace, reporter)
    return subject, list(dict.fromkeys(statements))


def describe_with_repeats(
    entries: list[Entry], profile: Profile, namespace: str | None, reporter: Reporter
) -> Iterable[tuple[str, list[Statement]]]:
    """The same for a writer, which knows from a record's shape whether it can have any.

    Each stage is done for all the records before the next, which is quicker. Only one stage warns, so the warnings
    keep the records' order.
    """
    groups = list(map(groups_of, entries))
    candidates = list(map(candidates_of, entries, groups, repeat(SILENT)))
    subjects = list(map(subject_of, entries, candidates))
    derived = []
    for entry, its_groups, its_candidates, subject in zip(entries, groups, candidates, subjects, strict=True):
        for _, reading in its_candidates:
            if reading.fault:
                candidates_of(entry, its_groups, reporter)
                break
        derived.append(derive(entry, its_groups, its_candidates, subject, reporter) if profile != "kernel" else [])
    if profile == "dc":
        return zip(subjects, derived, strict=True)
    layers = [kernel_layer(entry, namespace or entry.label_namespace or LABEL) for entry in entries]
    if profile == "full":
        for (statements, template), more in zip(layers, derived, strict=True):
            more.append((LAYOUT, layout.fill(template, statements), PLAIN))
            statements += more
    return zip(subjects, map(itemgetter(0), layers), strict=True)


def subject_for(entry: Entry) -> str:
    """A record's subject alone."""
    return entry.subject or subject_of(entry, candidates_of(entry, groups_of(entry), SILENT))


def named_subject(entry: Entry) -> str | None:
    """The subject that a record's own identifiers give, if they give one."""
    return best_identifier(candidates_of(entry, groups_of(entry), SILENT))


def _make_plan(outline: Outline, namespace: str) -> tuple[str, list[tuple[int, str, str, str, tuple[Term, ...]]]]:
    steps = []
    for index, field in enumerate(outline.fields):
        element = layout.element_template(field)
        steps.append((index, element, element + layout.GAP, predicate_of(field.term, namespace), field.parts))
    return layout.opening_template(outline, namespace), steps


_cached_plan = lru_cache(maxsize=512)(_make_plan)


def kernel_layer(entry: Entry, namespace: str) -> tuple[list[Statement], str]:
    """The Kernel statements in order, and the template of the layout that points at them."""
    outline, contents = entry.outline, entry.values
    opening, steps = (_cached_plan if len(contents) <= CACHED_FIELDS else _make_plan)(outline, namespace)
    statements: list[Statement] = []
    pieces = [opening]
    for index, element, element_and_gap, predicate, parts in steps:
        values = contents[index]
        if len(values) == 1 and not parts:
            # A shortcut for the single value without flags.
            value = values[0]
            if is_bare(value):
                statements.append((predicate, value.text, PLAIN))
                pieces.append(element_and_gap)
                continue
            if not (value.inverted or hints_of(value)):
                statements.append(statement_of(predicate, value))
                pieces.append(element_and_gap)
                continue
        pieces.append(element)
        if values:
            pieces.append(
                _refer_to_parts(parts, values, statements) if parts else _refer(predicate, values, statements)
            )
    return statements, "".join(pieces)


def _refer_to_parts(parts: tuple[Term, ...], values: Peers, statements: list[Statement]) -> str:
    return "|".join(_refer(part_term(parts, n).iri, part, statements) for n, part in enumerate(parts_of(values)))


def _refer(predicate: str, values: Peers, statements: list[Statement]) -> str:
    """Add the statements of peer values, and return their references."""
    references = []
    for value in values:
        if is_empty(value):
            references.append(layout.flags_of(value))
        else:
            statements.append(statement_of(predicate, value))
            references.append(layout.flags_of(value) + layout.GAP)
    return ";".join(references)

"""An entry to its subject and statements, in the layers that a profile asks for."""

from functools import lru_cache
from typing import Literal, TypeAlias

from kernel_rdf.mapping import layout
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.kernel import predicate_of, statement_of
from kernel_rdf.mapping.subject import candidates_of, subject_of
from kernel_rdf.model.entry import Entry, groups_of, part_term
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.outline import CACHED_FIELDS, Outline
from kernel_rdf.model.statement import LAYOUT, PLAIN, Statement
from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import Peers, is_empty, parts_of
from kernel_rdf.reporting import SILENT, Reporter

Profile: TypeAlias = Literal["full", "kernel", "dc"]
PROFILES: tuple[Profile, ...] = ("full", "kernel", "dc")


def describe(
    entry: Entry, profile: Profile = "full", namespace: str | None = None, reporter: Reporter = SILENT
) -> tuple[str, list[Statement]]:
    """A record's subject, and its statements without repeats."""
    groups = groups_of(entry)
    candidates = candidates_of(entry, groups, reporter)
    subject = subject_of(entry, candidates)
    if profile == "dc":
        return subject, list(dict.fromkeys(derive(entry, groups, candidates, subject, reporter)))
    statements, template = kernel_layer(entry, namespace or entry.label_namespace or LABEL)
    if profile == "full":
        arrangement = layout.fill(template, statements)
        statements += derive(entry, groups, candidates, subject, reporter)
        statements.append((LAYOUT, arrangement, PLAIN))
    return subject, list(dict.fromkeys(statements))


def subject_for(entry: Entry) -> str:
    """A record's subject alone."""
    return entry.subject or subject_of(entry, candidates_of(entry, groups_of(entry), SILENT))


def _make_plan(outline: Outline, namespace: str) -> tuple[str, list[tuple[int, str, str, tuple[Term, ...]]]]:
    steps = [
        (index, layout.element_template(field), predicate_of(field.term, namespace), field.parts)
        for index, field in enumerate(outline.fields)
    ]
    return layout.opening_template(outline.dialect, namespace), steps


_cached_plan = lru_cache(maxsize=512)(_make_plan)


def kernel_layer(entry: Entry, namespace: str) -> tuple[list[Statement], str]:
    """The Kernel statements in order, and the template of the layout that points at them."""
    outline, contents = entry.outline, entry.values
    opening, steps = (_cached_plan if len(contents) <= CACHED_FIELDS else _make_plan)(outline, namespace)
    statements: list[Statement] = []
    pieces = [opening]
    for index, element, predicate, parts in steps:
        values = contents[index]
        if not values:
            pieces.append(element)
        elif parts:
            references = (_refer(part_term(parts, n).iri, part, statements) for n, part in enumerate(parts_of(values)))
            pieces.append(element + "|".join(references))
        elif len(values) == 1 and not (values[0].inverted or values[0]._hints):
            value = values[0]
            statements.append((predicate, value.text, PLAIN) if value._bare else statement_of(predicate, value))
            pieces.append(element + layout.GAP)
        else:
            pieces.append(element + _refer(predicate, values, statements))
    return statements, "".join(pieces)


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

"""Holding records to the rows of a map. publish/map_shapes.py says the same in SHACL."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, excerpt, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.mapping.meanings import IRI_PATTERN
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.label_map import LabelMap, Rule, choices_of, term_of
from kernel_rdf.model.terms import Term
from kernel_rdf.model.value import Value, atom, changed, is_empty, separator_before
from kernel_rdf.pipeline.tasks import Step
from kernel_rdf.syntax.mapped_values import divided

# An element's index, a problem code and a message.
_Breach = tuple[int, str, str]


def with_map_checks(step: Step, label_map: LabelMap | None) -> Step:
    """A step that first holds each record to the map, if there is one."""
    return partial(_checking, step, label_map) if label_map else step


def _checking(step: Step, label_map: LabelMap, entries: Iterable[Entry], reporter: Reporter) -> Iterable[Any]:
    rules = {_key(term_of(rule)): rule for rule in label_map.rules}

    def checked() -> Iterator[Entry]:
        for entry in entries:
            for index, code, message in sorted(_breaches(entry, rules)):
                about = "" if entry.lines else f"<{printable(subject_for(entry), 100)}>: "
                reporter.refuse(RecordError(about + message, code, entry.source, entry.line_of(index)))
            yield entry

    def warn(problem: Problem) -> None:
        # Here it is an error, and has been reported as one.
        if reporter.on_warning and problem.code != "not-an-iri":
            reporter.on_warning(problem)

    return step(checked(), replace(reporter, on_warning=warn))


def _key(term: Term) -> str:
    return term.iri or label.map_key(term.label)


def _breaches(entry: Entry, rules: dict[str, Rule]) -> Iterator[_Breach]:
    """A value that is repeated word for word counts once, as its triple does."""
    found: dict[str, dict[Value, int]] = {key: {} for key in rules}
    for term, values, index in groups_of(entry, everything=True):
        if rule := rules.get(key := _key(term)):
            if rule.separator:
                values = divided(values, rule.separator, entry.outline.dialect)
            elif term.kind in ("title", "prose") and len(values) > 1:
                values = (atom(str(values[0]) + "".join(separator_before(it) + str(it) for it in values[1:])),)
            for value in values:
                if not is_empty(value):
                    found[key].setdefault(changed(value, inverted=False), index)
    for key, rule in rules.items():
        name, places = excerpt(rule.label), list(found[key].values())
        if rule.mandatory and not places:
            yield 0, "missing-value", f"the map makes {name} mandatory; give a value, or a code such as (:unav)"
        if rule.repeatable is False and len(places) > 1:
            yield places[1], "repeated-value", f"the map allows one {name}, but there are {len(places)}"
        for value, index in found[key].items():
            if value.codes or value.subvalues or value.alternates:
                continue
            if rule.is_iri and not re.search(IRI_PATTERN, value.text, re.I):
                yield index, "not-an-iri", f"{name} must be an IRI, but is {excerpt(value.text)}"
            elif wanted := _unmet(rule, value.text):
                yield index, "disallowed-value", f"{name} must {wanted}, but is {excerpt(value.text)}"


def _unmet(rule: Rule, text: str) -> str | None:
    kind, constraint = rule.constraint_type, rule.constraint
    if not constraint:
        return None
    if kind == "pattern":
        return None if re.search(constraint, text) else f"match {excerpt(constraint)}"
    if kind == "minlength":
        return None if len(text) >= int(constraint) else f"have at least {constraint} characters"
    if kind == "maxlength":
        return None if len(text) <= int(constraint) else f"have at most {constraint} characters"
    choices = choices_of(rule)
    listed = printable(" or ".join(map(excerpt, choices)), 200)
    if kind == "iristem":
        return None if text.startswith(tuple(choices)) else f"start with {listed}"
    return None if text in choices else f"be {listed}"

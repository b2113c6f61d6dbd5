"""An entry to its subject and statements, in the layers that a profile asks for."""

from collections import Counter
from collections.abc import Callable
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

_Fingerprinter: TypeAlias = Callable[[str, str], str]


def describe(
    entry: Entry, profile: Profile = "full", namespace: str | None = None, reporter: Reporter = SILENT
) -> tuple[str, list[Statement]]:
    """A record's subject, and its statements without repeats."""
    groups = groups_of(entry)
    candidates = candidates_of(entry, groups, reporter)
    subject = subject_of(entry, candidates)
    if profile == "dc":
        return subject, list(dict.fromkeys(derive(entry, groups, candidates, subject, reporter)))
    statements, arrangement = _kernel_and_layout(entry, namespace or entry.label_namespace or LABEL)
    if profile == "full":
        statements += derive(entry, groups, candidates, subject, reporter)
        statements.append((LAYOUT, arrangement, PLAIN))
    return subject, list(dict.fromkeys(statements))


def subject_for(entry: Entry) -> str:
    """A record's subject alone."""
    return entry.subject or subject_of(entry, candidates_of(entry, groups_of(entry), SILENT))


def _make_plan(outline: Outline, namespace: str) -> tuple[str, list[tuple[str, str, tuple[Term, ...]]]]:
    steps = [(layout.element_opening(f), predicate_of(f.term, namespace), f.parts) for f in outline.fields]
    return layout.opening(outline.dialect, namespace), steps


_cached_plan = lru_cache(maxsize=512)(_make_plan)


def _kernel_and_layout(entry: Entry, namespace: str) -> tuple[list[Statement], str]:
    statements, prints, text = _walk(entry, namespace, layout.fingerprint)
    if len(set(prints)) < len(prints):
        # Rare but for a value that is repeated, which is no clash.
        uses = Counter(mark for mark, _ in set(zip(prints, (it[1:] for it in statements), strict=True)))
        if max(uses.values()) > 1:

            def distinct(text: str, kind: str) -> str:
                short = layout.fingerprint(text, kind)
                return short if uses[short] == 1 else layout.long_fingerprint(text, kind)

            statements, _, text = _walk(entry, namespace, distinct)
    return statements, f"{text} ={layout.check_of(statements)}"


def _walk(entry: Entry, namespace: str, fingerprint: _Fingerprinter) -> tuple[list[Statement], list[str], str]:
    """The Kernel statements in order, their fingerprints, and the layout that points at them."""
    outline = entry.outline
    opening, steps = (_cached_plan if len(outline.fields) <= CACHED_FIELDS else _make_plan)(outline, namespace)
    statements: list[Statement] = []
    prints: list[str] = []
    pieces = [opening]

    def refer(predicate: str, values: Peers) -> None:
        separator = ""
        for value in values:
            mark = ""
            if value.text or not is_empty(value):
                statement = statement_of(predicate, value)
                statements.append(statement)
                prints.append(mark := fingerprint(statement[1], statement[2]))
            pieces.append(separator + layout.flags_of(value) + mark)
            separator = ";"

    for (element, predicate, parts), values in zip(steps, entry.values):  # noqa: B905 (strict= slows the hottest loop)
        pieces.append(element)
        if not parts:
            refer(predicate, values)
        elif values:
            for position, part in enumerate(parts_of(values)):
                pieces.append("|" * (position > 0))
                refer(part_term(parts, position).iri, part)
    return statements, prints, "".join(pieces)

"""Sorting out the triples of a subject that are neither Kernel layer nor layout."""

import re
from collections import defaultdict
from collections.abc import Iterable

from kernel_rdf.dates import date_key
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.mapping import links
from kernel_rdf.mapping.crosswalk import dublin_core_name
from kernel_rdf.mapping.derived import derive, properties_fed_by
from kernel_rdf.mapping.subject import candidates_of
from kernel_rdf.mapping.superseded import superseded
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.namespaces import DCTERMS, KR, XSD
from kernel_rdf.model.statement import IRI, URL, Statement
from kernel_rdf.model.terms import TERMS, Term

_ELEMENTS = frozenset(DCTERMS + term.dublin_core for term in TERMS if term.dublin_core)
_WORD = re.compile(r"\w+")
_AROUND_PATH = re.compile(r"([^:/?#]*:(?://[^/?#]*)?|)([^?#]*)(.*)", re.S)


def derived_from(subject: str, entries: list[Entry]) -> set[Statement]:
    """The derived layer of a subject's records."""
    expected: set[Statement] = set()
    for entry in entries:
        groups = groups_of(entry)
        expected.update(derive(entry, groups, candidates_of(entry, groups, SILENT), subject, SILENT))
    return expected


def reconcile(
    subject: str, entries: list[Entry], others: list[Statement], changed: Iterable[Term], has_layout: bool
) -> tuple[list[Statement], list[Statement]]:
    """The triples that contradict the records, and those that only add to them. `changed` terms were edited."""
    expected = derived_from(subject, entries)
    unexpected = sorted(it for it in others if it not in expected and not it[0].startswith(KR))
    if not unexpected:
        return [], []
    released = {statement for entry in entries for statement in superseded(entry, subject)}
    known = set(map(_as_stores_keep_it, expected | released))
    words: dict[str, set[str]] = defaultdict(set)
    for predicate, text, _ in expected:
        words[predicate].update(() if has_layout else _WORD.findall(text))
    # One more location, link or type contradicts nothing, unless it is left over from an edit.
    fed = words.keys() - {URL, *links.PREDICATES}
    if (expected - released).isdisjoint(others):
        # Release 1.0 wrote this, and an element that was added to it then is still an addition.
        fed -= _ELEMENTS - {predicate for predicate, _, _ in released}
    fed.update(name for term in changed for name in properties_fed_by(term))
    conflicts: list[Statement] = []
    additions: list[Statement] = []
    for statement in unexpected:
        predicate, text, kind = statement
        twin = DCTERMS + name if (name := dublin_core_name(predicate)) else predicate
        # Word order and the grouping of prose are lost with the layout, so then only other words disagree.
        is_regrouped = bool(words.get(twin)) and words[twin].issuperset(_WORD.findall(text))
        if not is_regrouped and known.isdisjoint(map(_as_stores_keep_it, [statement, (twin, text, kind)])):
            is_conflict = (twin in fed or predicate in fed) and not links.is_foreign(statement)
            (conflicts if is_conflict else additions).append(statement)
    return conflicts, additions


def _as_stores_keep_it(statement: Statement) -> tuple[str, object, str]:
    """Stores respell dates and language tags, and Jena removes the dot segments of an IRI."""
    predicate, text, kind = statement
    if kind == IRI:
        return predicate, _without_dot_segments(text), kind
    return predicate, date_key(text) if kind.startswith(XSD) else text, kind.lower()


def _without_dot_segments(iri: str) -> str:
    """RFC 3986, section 5.2.4."""
    _, start, path, end, _ = _AROUND_PATH.split(iri, maxsplit=1)
    segments = path.split("/")
    kept: list[str] = []
    for segment in segments:
        if segment == ".." and kept:
            kept = kept[:-1] or [""]
        elif segment not in (".", ".."):
            kept.append(segment)
    return start + "/".join(kept + [""] * (segments[-1] in (".", ".."))) + end

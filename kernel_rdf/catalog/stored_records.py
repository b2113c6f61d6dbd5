"""From the triples of a store back to records."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Protocol, TypeVar, cast

from kernel_rdf.catalog.origins import told_apart
from kernel_rdf.errors.problems import Problem
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Piece
from kernel_rdf.mapping import links
from kernel_rdf.mapping.from_triples import entries_of
from kernel_rdf.mapping.unedited_records import unedited_entry
from kernel_rdf.model.entry import Entry, withdrawal_of
from kernel_rdf.model.namespaces import DCTERMS, ERC
from kernel_rdf.model.statement import (
    BLANK,
    COMPLETENESS,
    EARLIEST_YEAR,
    IRI,
    LATEST_YEAR,
    LAYOUT,
    URL,
    Statement,
    Triple,
)
from kernel_rdf.model.terms import TERMS
from kernel_rdf.pipeline.road import Part

_Item = TypeVar("_Item")
_SUBJECTS_AT_ONCE = 250
_CHARACTERS_FOR_A_TRIPLE = 20
_CHARACTERS_FOR_A_SUBJECT = 400
# The commonest predicates that the Kernel layer never has.
_DERIVED = (
    *{DCTERMS + it.dublin_core for it in TERMS if it.dublin_core},
    *links.PREDICATES,
    URL,
    COMPLETENESS,
    EARLIEST_YEAR,
    LATEST_YEAR,
)

# For calls that show what they can: `export` is where a damaged record is reported.
LENIENT = Reporter(on_error=lambda _: None)


class Graph(Protocol):
    """The triples of the catalogue's graph."""

    def subjects(self) -> list[str]:
        """Every subject that is an IRI, sorted."""

    def held(self, subjects: Sequence[str]) -> set[str]:
        """Those of these IRIs that are subjects."""

    def record_counts(self, subjects: Sequence[str]) -> dict[str, int]:
        """How many records each of these IRIs has, if it is a subject. One without a layout counts as one."""

    def subjects_with(self, statements: Sequence[Statement]) -> set[str]:
        """The subjects that have one of these statements, whose objects are IRIs or plain literals."""

    def harvest_state(self) -> "Graph":
        """The second graph, in which harvests are remembered."""

    def triples(self, subjects: Sequence[str], with_nodes: bool = False) -> list[Triple]:
        """What is said about these subjects and, if asked, about the nodes that are their objects."""


class LocalGraph(ABC):
    """A `Graph` that a worker can open for itself, and that knows which subjects nobody has edited."""

    @abstractmethod
    def as_loaded(self, subjects: Sequence[str]) -> set[str]:
        """Some of the subjects that have one record, and exactly the triples that it was loaded with."""

    @abstractmethod
    def statements_about(self, subjects: Sequence[str], without: Sequence[str]) -> dict[str, list[Statement]]:
        """What is said about each of some IRIs, other than with the predicates in `without`."""


def in_lists(items: Iterable[_Item], size: int) -> Iterator[list[_Item]]:
    """Items, so many at a time."""
    remaining = iter(items)
    while some := list(islice(remaining, size)):
        yield some


def entries_about(graph: Graph, subjects: Iterable[str], reporter: Reporter = LENIENT) -> Iterator[Entry]:
    """The records of these subjects, in the order of the subjects and then of their layouts."""
    return (entry for piece in _pieces_about(graph, subjects) for entry in piece.read(reporter))


def part_about(name: str | None, graph: Graph, subjects: Sequence[str], public_only: bool) -> Part:
    """The same as an input for the road, a few subjects to a piece."""
    return Part(name, _pieces_about(graph, subjects, public_only), size=_CHARACTERS_FOR_A_SUBJECT * len(subjects))


def _pieces_about(graph: Graph, subjects: Iterable[str], public_only: bool = False) -> Iterator[Piece]:
    for some in in_lists(subjects, _SUBJECTS_AT_ONCE):
        if isinstance(graph, LocalGraph):
            read = partial(_read_locally, graph, some, graph.as_loaded(some), public_only)
            yield Piece(read, _CHARACTERS_FOR_A_SUBJECT * len(some))
        else:
            triples = _all_triples(graph, some)
            yield Piece(partial(_rebuilt, some, triples, {}, public_only), _CHARACTERS_FOR_A_TRIPLE * len(triples))


def _all_triples(graph: Graph, subjects: list[str]) -> list[Triple]:
    triples = graph.triples(subjects)
    return graph.triples(subjects, with_nodes=True) if _need_names(triples) else triples


def _read_locally(
    graph: Graph, subjects: list[str], as_loaded: set[str], public_only: bool, reporter: Reporter
) -> Iterator[Entry]:
    """A shortcut: derived triples are read only to look for edits, so those of an unedited subject are left."""
    said = cast(LocalGraph, graph).statements_about([it for it in subjects if it in as_loaded], _DERIVED)
    unedited = {
        subject: [entry]
        for subject, statements in said.items()
        if [it[0] for it in statements].count(LAYOUT) == 1 and (entry := unedited_entry(subject, statements, None))
    }
    triples = _all_triples(graph, [it for it in subjects if it not in unedited])
    return _rebuilt(subjects, triples, unedited, public_only, reporter)


def _rebuilt(
    subjects: list[str], triples: list[Triple], known: dict[str, list[Entry]], public_only: bool, reporter: Reporter
) -> Iterator[Entry]:
    def warn(problem: Problem) -> None:
        # This speaks of a whole input, and here only a few subjects are read at a time.
        if reporter.on_warning and problem.code != "no-records":
            reporter.on_warning(problem)

    found: dict[str | None, list[Entry]] = {}
    for entry in entries_of(sorted(set(triples)), None, replace(reporter, on_warning=warn), excerpt=True):
        found.setdefault(entry.subject, []).append(entry)
    for subject in subjects:
        entries = known.get(subject) or found.get(subject, [])
        # A withdrawal is about the identifier, so it also holds for an older record that shares it.
        if not (public_only and any(it.outline.has_header and withdrawal_of(it) for it in entries)):
            yield from told_apart(entries)


def _need_names(triples: list[Triple]) -> bool:
    """Whether an update has put a node where a value belongs. What `load` writes is flat."""
    laid_out = {subject for subject, statement in triples if statement[0] == LAYOUT}
    return any(
        kind == BLANK or (kind == IRI and (subject not in laid_out or predicate.startswith(ERC)))
        for subject, (predicate, _, kind) in triples
    )

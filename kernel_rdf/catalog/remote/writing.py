"""Changing a server's graph, so that each subject changes in one request."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from uuid import NAMESPACE_URL, uuid5

import pyoxigraph as ox

from kernel_rdf.catalog.parcels import TURTLE_HEAD, Parcel
from kernel_rdf.catalog.reading import in_lists
from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.syntax import term, values
from kernel_rdf.errors import CatalogError
from kernel_rdf.rdf.parsing import triples_of

# Virtuoso fails near 5,000 triples, and keeps the earlier operations of a request when a later one fails.
_TRIPLES_IN_AN_UPDATE = 1500
_CHARACTERS_IN_AN_UPDATE = 400_000
_SUBJECTS_IN_A_DELETE = 250


class GraphWriter:
    """Every request here has the same effect when it is sent twice."""

    def __init__(self, endpoint: Endpoint, graph: str) -> None:
        self._endpoint = endpoint
        self._graph = graph

    def add(self, groups: list[list[Parcel]]) -> None:
        """Store the records of subjects that the graph does not have."""
        if groups and not self._endpoint.try_adding(self._graph, _turtle_of(it for group in groups for it in group)):
            self.replace(groups)

    def replace(self, groups: list[list[Parcel]]) -> None:
        """Put each group of records in place of all that is said about its subject."""
        pending: dict[str, list[str]] = {}
        triples = characters = 0
        for group in groups:
            lines = _lines_of(group)
            size = sum(map(len, lines))
            if not _fits(len(lines), size):
                self._replace_large(group, lines)
                continue
            if not _fits(triples + len(lines), characters + size):
                self._replace_small(pending)
                pending, triples, characters = {}, 0, 0
            pending[group[0].subject] = lines
            triples, characters = triples + len(lines), characters + size
        if pending:
            self._replace_small(pending)

    def remove(self, subjects: Iterable[str]) -> None:
        """Delete all that is said about these subjects."""
        for some in in_lists(subjects, _SUBJECTS_IN_A_DELETE):
            self._send(self._deletion(values(some)))

    def remove_blank_subjects(self) -> None:
        """Delete what only an update can have put there."""
        self._send(self._deletion(after="FILTER(isBlank(?s))"))

    def _replace_small(self, lines: dict[str, list[str]]) -> None:
        self._send(
            self._deletion(values(lines)), _insertion(self._graph, [it for some in lines.values() for it in some])
        )

    def _replace_large(self, group: list[Parcel], lines: list[str]) -> None:
        """Gather the triples in a scratch graph, and move them in one request. A second run reuses its name."""
        subject = group[0].subject
        scratch = uuid5(NAMESPACE_URL, f"{self._graph} {subject}").urn
        drop = f"CLEAR SILENT GRAPH <{scratch}> ; DROP SILENT GRAPH <{scratch}>"
        self._send(drop)
        try:
            if not self._endpoint.try_adding(scratch, _turtle_of(group)):
                for some in _in_updates(lines):
                    self._send(_insertion(scratch, some))
            move = f"INSERT {{ GRAPH <{self._graph}> {{ ?s ?p ?o }} }} WHERE {{ GRAPH <{scratch}> {{ ?s ?p ?o }} }}"
            # The scratch graph outlasts this request, or else repeating it would only delete.
            self._send(self._deletion(values([subject])), move)
        finally:
            with suppress(CatalogError):
                self._send(drop)

    def _deletion(self, before: str = "", after: str = "") -> str:
        quad = f"GRAPH <{self._graph}> {{ ?s ?p ?o }}"
        return f"DELETE {{ {quad} }} WHERE {{ {before} {quad} {after} }}"

    def _send(self, *operations: str) -> None:
        self._endpoint.update(" ;\n".join(operations), repeatable=True)


def _fits(triples: int, characters: int) -> bool:
    return triples <= _TRIPLES_IN_AN_UPDATE and characters <= _CHARACTERS_IN_AN_UPDATE


def _in_updates(lines: list[str]) -> Iterator[list[str]]:
    if len(lines) == 1 or _fits(len(lines), sum(map(len, lines))):
        yield lines
    else:
        yield from _in_updates(lines[: len(lines) // 2])
        yield from _in_updates(lines[len(lines) // 2 :])


def _turtle_of(parcels: Iterable[Parcel]) -> bytes:
    return TURTLE_HEAD + b"".join(parcel.turtle for parcel in parcels)


def _lines_of(group: list[Parcel]) -> list[str]:
    triples = dict.fromkeys(triples_of(ox.parse(_turtle_of(group), ox.RdfFormat.TURTLE, lenient=True)))
    return [f"<{subject}> <{predicate}> {term(text, kind)} .\n" for subject, (predicate, text, kind) in triples]


def _insertion(graph: str, lines: Sequence[str]) -> str:
    return f"INSERT DATA {{ GRAPH <{graph}> {{\n{''.join(lines)}}} }}"

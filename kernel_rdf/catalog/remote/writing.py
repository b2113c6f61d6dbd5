"""Changing a server's graph, so that each subject changes in one request."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeAlias
from uuid import NAMESPACE_URL, uuid5

from kernel_rdf.catalog.harvest_state import StateChange
from kernel_rdf.catalog.remote import naming
from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.groups import Group, triples_in, turtle_of
from kernel_rdf.catalog.remote.splitting import BYTES_OF_DATA, in_batches, send_in_halves, size_in_form
from kernel_rdf.catalog.remote.syntax import term, values
from kernel_rdf.catalog.remote.transport import Refusal
from kernel_rdf.errors import CatalogError

# Virtuoso fails near 5,000 triples, and keeps the earlier operations of a request when a later one fails.
_TRIPLES_IN_AN_UPDATE = 1500
# nginx takes 1 MiB unless it is set otherwise.
_BYTES_IN_A_DOCUMENT = 1_000_000
_MOST_FAILURES_IN_A_ROW = 10

# Takes the records of a subject that the server will not store, and the cause.
OnRejected: TypeAlias = Callable[[Group, str], object]


class _Change(NamedTuple):
    """The records of one subject, their triples as lines of SPARQL, and what those add to a form."""

    group: Group
    lines: list[str]
    size: int

    @property
    def subject(self) -> str:
        return self.group[0].subject


class GraphWriter:
    """Every request here has the same effect when it is sent twice."""

    def __init__(self, endpoint: Endpoint, graph: str) -> None:
        self._endpoint = endpoint
        self._graph = graph
        self._failures_in_a_row = 0

    def add(self, groups: list[Group], on_rejected: OnRejected) -> None:
        """Store the records of subjects that the graph does not have."""

        def take_back(group: Group, cause: str) -> None:
            # Virtuoso keeps what it has read of a document that fails.
            with suppress(Refusal):
                self._send(self._deletion(values([group[0].subject])))
            on_rejected(group, cause)

        if naming.may_have_dot_segment(self._graph):
            # The server may read such a name in one way in a URL, and in another in a query.
            self.replace(groups, on_rejected)
            return
        for some in in_batches(groups, (lambda group: sum(len(it.turtle) for it in group), _BYTES_IN_A_DOCUMENT)):
            if self._endpoint.try_adding(self._graph, turtle_of(it for group in some for it in group)):
                self._failures_in_a_row = 0
            else:
                self.replace(some, take_back)

    def replace(self, groups: list[Group], on_rejected: OnRejected) -> None:
        """Put each group of records in place of all that is said about its subject."""

        def reject(change: _Change, refusal: Refusal) -> None:
            self._raise_unless_about_record(refusal)
            on_rejected(change.group, refusal.message)

        limits = (_count_of_triples, _TRIPLES_IN_AN_UPDATE), (_size_of, BYTES_OF_DATA)
        for changes in in_batches(map(_change_of, groups), *limits):
            send_in_halves(changes, self._replace, reject)

    def remove(self, subjects: Sequence[str]) -> None:
        """Delete all that is said about these subjects."""
        naming.send_about(self._endpoint, subjects, lambda choose, some: self._send(self._deletion(choose(some, "?s"))))

    def remove_blank_subjects(self) -> None:
        """Delete what only an update can have put there."""
        self._send(self._deletion(after="FILTER(isBlank(?s))"))

    def clear(self) -> None:
        """Delete all that the graph says."""
        self._send(f"CLEAR SILENT GRAPH <{self._graph}>")

    def remember(self, change: StateChange) -> None:
        """Change the state of harvests, in order."""

        def send(verb: str, lines: list[str]) -> None:
            self._send(f"{verb} DATA {{ GRAPH <{self._graph}> {{\n{''.join(lines)}}} }}")

        for verb, triples in (("DELETE", change.removed), ("INSERT", change.added)):
            lines = (f"<{subject}> <{name}> {term(text)} .\n" for subject, (name, text, _) in triples)
            for some in in_batches(lines, (lambda _: 1, _TRIPLES_IN_AN_UPDATE), (size_in_form, BYTES_OF_DATA)):
                send_in_halves(some, partial(send, verb))

    def _replace(self, changes: list[_Change]) -> None:
        first = changes[0]
        if len(first.lines) > _TRIPLES_IN_AN_UPDATE or first.size > BYTES_OF_DATA:
            self._replace_large(first)
        else:
            insertion = _insertion(self._graph, [line for change in changes for line in change.lines])
            try:
                self._send(self._deletion(values(change.subject for change in changes)), insertion)
            except Refusal as refusal:
                if refusal.status not in (400, 413) or len(changes) > 1:
                    raise
                # The record may pass in parts, or as Turtle, where Jena only warns of IRIs that it rejects in SPARQL.
                try:
                    self._replace_large(first)
                except Refusal:
                    raise refusal from None
        self._failures_in_a_row = 0

    def _replace_large(self, change: _Change) -> None:
        """Gather the triples in a scratch graph, and move them in one request. A second run reuses its name."""
        scratch = self._name_for(change.subject)
        drop = f"CLEAR SILENT GRAPH <{scratch}> ; DROP SILENT GRAPH <{scratch}>"
        self._send(drop)
        try:
            if not self._endpoint.try_adding(scratch, turtle_of(change.group)):
                for lines in in_batches(
                    change.lines, (lambda _: 1, _TRIPLES_IN_AN_UPDATE), (size_in_form, BYTES_OF_DATA)
                ):
                    send_in_halves(lines, lambda some: self._send(_insertion(scratch, some)))
            move = f"INSERT {{ GRAPH <{self._graph}> {{ ?s ?p ?o }} }} WHERE {{ GRAPH <{scratch}> {{ ?s ?p ?o }} }}"
            # The scratch graph outlasts this request, or else repeating it would only delete.
            self._send(self._deletion(values([change.subject])), move)
        finally:
            with suppress(CatalogError):
                self._send(drop)

    def _raise_unless_about_record(self, refusal: Refusal) -> None:
        """Blame a record only if the server takes a harmless update, which writes a triple and deletes it again."""
        trial = self._name_for("trial")
        try:
            self._send(_insertion(self._graph, [f"<{trial}> <{trial}> 1 .\n"]), self._deletion(values([trial])))
        except Refusal:
            raise refusal from None
        # A server whose disk is full may pass that trial, and fail at everything else.
        self._failures_in_a_row += refusal.status == 500
        if self._failures_in_a_row >= _MOST_FAILURES_IN_A_ROW:
            raise refusal

    def _name_for(self, text: str) -> str:
        return uuid5(NAMESPACE_URL, f"{self._graph} {text}").urn

    def _deletion(self, before: str = "", after: str = "") -> str:
        quad = f"GRAPH <{self._graph}> {{ ?s ?p ?o }}"
        return f"DELETE {{ {quad} }} WHERE {{ {before} {quad} {after} }}"

    def _send(self, *operations: str) -> None:
        self._endpoint.update(" ;\n".join(operations), repeatable=True)


def _change_of(group: Group) -> _Change:
    lines = [f"<{subject}> <{name}> {term(text, kind)} .\n" for subject, (name, text, kind) in triples_in(group)]
    return _Change(group, lines, size_in_form(f"<{group[0].subject}> {''.join(lines)}"))


def _count_of_triples(change: _Change) -> int:
    return len(change.lines)


def _size_of(change: _Change) -> int:
    return change.size


def _insertion(graph: str, lines: Sequence[str]) -> str:
    return f"INSERT DATA {{ GRAPH <{graph}> {{\n{''.join(lines)}}} }}"

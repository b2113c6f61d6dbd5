"""Carrying out a load on a server, which may reject some of its records."""

from collections import Counter

from kernel_rdf.catalog.harvest_state import state_graph_of
from kernel_rdf.catalog.load_buffer import LoadBuffer
from kernel_rdf.catalog.load_plan import LoadPlan
from kernel_rdf.catalog.remote import naming
from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.graph import RemoteGraph
from kernel_rdf.catalog.remote.groups import Group
from kernel_rdf.catalog.remote.writing import GraphWriter
from kernel_rdf.catalog.stored_records import in_lists
from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import counted, printable

_SUBJECTS_AT_ONCE = 500


class Loading:
    """One load. A record that changes its subject leaves the old one only when it is stored under the new one."""

    def __init__(self, endpoint: Endpoint, graph: str, plan: LoadPlan) -> None:
        self._endpoint = endpoint
        self._graph = RemoteGraph(endpoint, graph)
        self._writer = GraphWriter(endpoint, graph)
        self._plan = plan
        self._state_graph = state_graph_of(graph)
        self._destinations: dict[str, set[str]] = {}
        self._incoming: Counter[str] | None = None
        # The subjects that stay as they were, each with the number of its records that were refused.
        self._rejected: dict[str, int] = {}

    def run(self, buffer: LoadBuffer, replace: bool) -> None:
        """Store the records, remove what the plan drops, and correct the plan's counts."""
        if replace:
            stale = self._plan.replace_all(self._graph, buffer.counts())
            # First, so that a load that is cut off is followed by a full harvest too.
            if self._endpoint.rows(f"SELECT ?s WHERE {{ GRAPH <{self._state_graph}> {{ ?s ?p ?o }} }} LIMIT 1"):
                GraphWriter(self._endpoint, self._state_graph).clear()
        else:
            # The plan adds stored records to those of the input, where only part of a subject changes.
            self._incoming = buffer.counts() if self._plan.keeps_stored_records else None
            stale = self._plan.merge(self._graph, buffer)
        self._destinations = self._plan.moves()
        self._reject_unstorable(buffer)
        sources: dict[str, Group] = {}
        for groups in in_lists(buffer, _SUBJECTS_AT_ONCE):
            sources |= {it[0].subject: it for it in groups if it[0].subject in self._destinations}
            self._store([it for it in groups if it[0].subject not in sources])
        self._store_sources(sources)
        self._remove(stale, replace)
        self._correct_counts()
        if state := self._plan.state_change(self._graph, is_whole=not self._rejected):
            GraphWriter(self._endpoint, self._state_graph).remember(state)

    def _reject_unstorable(self, buffer: LoadBuffer) -> None:
        for groups in in_lists(buffer, _SUBJECTS_AT_ONCE):
            causes = naming.unstorable(self._endpoint, groups)
            for group in groups:
                if cause := causes.get(group[0].subject):
                    self._reject(group, cause)

    def _store(self, groups: list[Group]) -> None:
        groups = [group for group in groups if group[0].subject not in self._rejected]
        held = self._graph.held([group[0].subject for group in groups])
        self._writer.add([group for group in groups if group[0].subject not in held], self._reject)
        self._writer.replace([group for group in groups if group[0].subject in held], self._reject)

    def _store_sources(self, waiting: dict[str, Group]) -> None:
        """Store the subjects that records move away from, each after those that they move to."""
        while waiting:
            # Subjects that swap records cannot wait for each other.
            ready = [it for it in waiting if waiting.keys().isdisjoint(self._destinations[it])] or list(waiting)
            for subject in ready:
                if subject not in self._rejected and self._holds_rejected_record(subject):
                    self._reject(waiting[subject], "one of its stored records could not move to its new subject")
            self._store([waiting.pop(subject) for subject in ready])

    def _holds_rejected_record(self, subject: str) -> bool:
        return not self._rejected.keys().isdisjoint(self._destinations.get(subject, ()))

    def _remove(self, stale: list[str], replace: bool) -> None:
        if not (replace and self._rejected):
            self._writer.remove([subject for subject in stale if not self._holds_rejected_record(subject)])
            if replace:
                self._writer.remove_blank_subjects()
        elif stale:
            self._plan.removed = max(0, self._plan.removed - sum(self._graph.record_counts(stale).values()))
            kept = counted(len(stale), "subject that the input lacks is", "subjects that the input lacks are")
            message = f"{kept} kept after all, since the server rejected a record; mend that, and load again"
            self._plan.reporter.notice("stale-kept", message, self._endpoint.name)

    def _reject(self, group: Group, cause: str) -> None:
        subject = group[0].subject
        self._rejected[subject] = len(group) if self._incoming is None else self._incoming[subject]
        error = RecordError(
            f"<{printable(subject, 200)}> is not stored: {cause}", "server-rejected", self._endpoint.name
        )
        if not self._rejected[subject]:
            # The input has no record of this subject, and only meant to take one away from it.
            message = f"<{printable(subject, 200)}> is left as it was: {cause}"
            self._plan.reporter.fault("stale-kept", message, self._endpoint.name)
        for _ in range(self._rejected[subject]):
            self._plan.reporter.refuse(error)

    def _correct_counts(self) -> None:
        plan = self._plan
        known = self._graph.held(list(self._rejected)).union(*self._destinations.values())
        for subject, count in self._rejected.items():
            replaced = min(count, plan.replaced) if subject in known else max(0, count - plan.added)
            plan.replaced -= replaced
            plan.added -= count - replaced

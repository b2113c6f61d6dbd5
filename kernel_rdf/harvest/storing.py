"""What a harvest does to a catalogue. It goes by OAI identifiers, where a load goes by subjects."""

from pathlib import Path
from typing import NamedTuple

from kernel_rdf.catalog.arguments import is_url
from kernel_rdf.catalog.catalog import Catalog, backend_of
from kernel_rdf.catalog.harvest_state import StateChange
from kernel_rdf.catalog.load_buffer import LoadBuffer
from kernel_rdf.catalog.load_input import LoadInput, own_identifiers
from kernel_rdf.catalog.load_plan import LoadPlan
from kernel_rdf.catalog.prepared_records import prepare_all
from kernel_rdf.catalog.stored_records import LENIENT, Graph, entries_about, in_lists
from kernel_rdf.errors import CatalogError
from kernel_rdf.errors.problems import counted, printable
from kernel_rdf.harvest.request import Request
from kernel_rdf.harvest.state import IDENTIFIERS_AT_ONCE, State
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import ERC
from kernel_rdf.model.statement import PLAIN

_PREDICATE = f"{ERC}h32"
_SUBJECTS_AT_ONCE = 500
_IDENTIFIERS_NAMED = 20


class Outcome(NamedTuple):
    """What a list that has ended says."""

    request: Request
    present: set[str]
    deleted: set[str]
    is_everything: bool  # it was not narrowed, so what it lacks is gone
    is_doubtful: bool  # it was empty, or shorter than announced
    had_start: bool  # the catalogue remembered a date, and still held the records
    resumed_from: str | None
    next_from: str | None


def remembered_start(catalog: Catalog, request: Request) -> str | None:
    """The date from which changes are missing. A store that cannot be used fails here, before the long part."""
    backend = backend_of(catalog)
    try:
        with backend.view() as view:
            state = State(view, request)
            start = state.next_from()
            sample = state.sample(catalog) if start else []
            # An update, or an earlier release, may have emptied or replaced the graph and left the state behind.
            return start if not sample or _subjects_of(view, sample) else None
    except CatalogError as error:
        if error.code == "no-catalog" and not is_url(backend.address) and Path(backend.address).parent.is_dir():
            return None
        raise


def _subjects_of(graph: Graph, identifiers: list[str]) -> set[str]:
    return graph.subjects_with([(_PREDICATE, identifier, PLAIN) for identifier in identifiers])


class HarvestPlan(LoadPlan):
    """Every stored record stays, unless its OAI identifier has come again or is gone."""

    def __init__(self, given: LoadInput, catalog_name: str, outcome: Outcome) -> None:
        super().__init__(given, catalog_name)
        self._outcome = outcome
        self._moves: dict[str, set[str]] = {}
        self._unlisted: set[str] = set()

    @property
    def keeps_stored_records(self) -> bool:
        return True

    def moves(self) -> dict[str, set[str]]:
        return self._moves

    def _arrived(self) -> dict[str, str]:
        return {name: subject for name, subject in self._input.identified.items() if name in self._outcome.present}

    def merge(self, graph: Graph, buffer: LoadBuffer) -> list[str]:
        arrived, vanished = self._arrived(), self._vanished(graph)
        claimed = arrived.keys() | self._outcome.deleted | vanished
        incoming = buffer.counts()
        subjects = {it for some in in_lists(incoming, _SUBJECTS_AT_ONCE) for it in graph.held(some)}
        for some in in_lists(sorted(claimed), IDENTIFIERS_AT_ONCE):
            subjects |= _subjects_of(graph, some)
        found: set[str] = set()
        losing: set[str] = set()
        for some in in_lists(sorted(subjects), _SUBJECTS_AT_ONCE):
            kept: list[Entry] = []
            for entry in entries_about(graph, some):
                subject, names = str(entry.subject), claimed.intersection(own_identifiers(entry))
                found |= names
                if names:
                    losing.add(subject)
                else:
                    kept.append(entry)
                if destinations := {arrived[name] for name in names if name in arrived} - {subject}:
                    self._moves.setdefault(subject, set()).update(destinations)
            buffer.add(
                prepare_all((it for it in kept if it.subject in losing or it.subject in incoming), None, LENIENT)
            )
        self.replaced = len(found & arrived.keys())
        self.added = incoming.total() - self.replaced
        self.removed = len(found) - self.replaced
        if dropped := sorted(found & vanished):
            start = counted(len(dropped), "stored record is", "stored records are")
            named = ", ".join(printable(it, 200) for it in dropped[:_IDENTIFIERS_NAMED])
            more = " and more" * (len(dropped) > _IDENTIFIERS_NAMED)
            message = f"{start} no longer in the repository's list, and so removed: {named}{more}"
            self.reporter.notice("dropped-records", message, self._name)
        return [subject for subject in sorted(losing) if subject not in buffer]

    def _vanished(self, graph: Graph) -> set[str]:
        outcome = self._outcome
        if not outcome.is_everything:
            return set()
        state = State(graph, outcome.request)
        missing = state.listed() - outcome.present - outcome.deleted
        if missing and outcome.is_doubtful:
            start = counted(len(missing), "record that the list lacks is", "records that the list lacks are")
            self.reporter.notice("stale-kept", f"{start} kept, since the list is empty or short", self._name)
            return set()
        self._unlisted = missing
        return missing - state.listed_elsewhere(sorted(missing))

    def state_change(self, graph: Graph, is_whole: bool) -> StateChange:
        outcome = self._outcome
        state = State(graph, outcome.request)
        # `load --replace` may have emptied the catalogue while the pages came.
        is_unbroken = outcome.resumed_from is None or state.next_from() is not None
        gone = outcome.deleted | self._unlisted if is_whole else ()
        next_from = outcome.next_from if is_whole and is_unbroken else None
        return state.change(self._arrived(), gone, next_from, forgets=not outcome.had_start)

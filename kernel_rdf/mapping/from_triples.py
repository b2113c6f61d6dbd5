"""Triples in any order to entries, in the order in which the input first had them."""

import gc
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import chain, islice

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import counted, printable
from kernel_rdf.errors.reporting import Reporter, StrictStop
from kernel_rdf.identifiers.iri import is_iri, to_iri
from kernel_rdf.mapping import crosswalk
from kernel_rdf.mapping.rdf_objects import Nodes
from kernel_rdf.mapping.rebuild import Rebuilder
from kernel_rdf.mapping.triples_by_subject import Description, Descriptions, in_order
from kernel_rdf.mapping.unedited_records import unedited_entry
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import short_name
from kernel_rdf.model.statement import NO_BASE, Triple
from kernel_rdf.syntax.dialects import ERC

_PROPERTIES_NAMED = 30


def entries_of(
    triples: Iterable[Triple], source: str | None, reporter: Reporter, namespace: str | None = None
) -> Iterator[Entry]:
    """Read all the triples, then give their records. `namespace` holds local labels where no layout names one."""
    with ExitStack() as stack:
        with _collector_paused():
            graph = stack.enter_context(closing(Descriptions(triples)))
            reader = _GraphReader(graph, source, reporter, namespace)
            entries = in_order(reader.positioned(), graph.on_disk)
            # Sorting takes them all before it gives the first.
            first = list(islice(entries, 1))
            graph.close()
        yield from chain(first, stack.enter_context(closing(entries)))
        reader.report_leftovers()


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Millions of tuples are made and none forms a cycle, so looking for cycles would only cost a tenth of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _GraphReader:
    def __init__(self, graph: Descriptions, source: str | None, reporter: Reporter, namespace: str | None) -> None:
        self._graph = graph
        self._source = source
        self._reporter = reporter
        self._unplaced: Counter[str] = Counter()
        self._nodes = Nodes(graph.about)
        self._rebuilder = Rebuilder(source, reporter, self._nodes, self._unplaced, namespace)
        self._records = self._other_subjects = 0

    def positioned(self) -> Iterator[tuple[int, Entry]]:
        for subject, description in self._graph:
            try:
                found = self._read(subject, description)
            except StrictStop:
                raise
            except RecordError as error:
                self._reporter.refuse(RecordError(f"<{printable(subject)}>: {error.message}", error.code, self._source))
                continue
            self._records += len(found)
            self._other_subjects += not found
            if found and (usable := self._usable(subject)) != subject:
                found = [(position, entry._replace(subject=usable)) for position, entry in found]
            yield from found

    def _read(self, subject: str, description: Description) -> list[tuple[int, Entry]]:
        first, statements, layouts = description
        if len(layouts) == 1 and (entry := unedited_entry(subject, statements, self._source)):
            return [(layouts[0], entry)]
        if not layouts and len(statements) > limits.RECORD_VALUES:
            raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
        if layouts or self._rebuilder.is_ours(statements):
            found = self._rebuilder.rebuild(subject, statements, layouts)
            return [(first if position is None else position, entry) for position, entry in found]
        if not crosswalk.is_record(subject, statements, self._graph):
            return []
        items = crosswalk.crosswalk(subject, statements, self._nodes, self._unplaced)
        if sum(len(value.text) for item in items for value in item.values) > limits.RECORD_BYTES:
            raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
        entry = ERC.assemble(items)
        return [(first, entry._replace(source=self._source, subject=subject))]

    def _usable(self, subject: str) -> str | None:
        """The subject as it can be written again. A blank or relative one leaves the choice to the subject rules."""
        if subject.startswith(("_:", NO_BASE)):
            return None
        if is_iri(subject):
            return subject
        self._reporter.fault("bad-iri", f"the subject <{printable(subject)}> is not a valid IRI", self._source)
        return to_iri(subject)

    def report_leftovers(self) -> None:
        if self._unplaced:
            ranked = sorted(self._unplaced.items(), key=lambda it: (-it[1], it[0]))
            named = [f"{printable(short_name(name), 100)} ({count})" for name, count in ranked[:_PROPERTIES_NAMED]]
            more = f" and {len(ranked) - len(named)} more" if len(ranked) > len(named) else ""
            start = counted(self._unplaced.total(), "triple has", "triples have")
            message = f"{start} no place in an ERC: {', '.join(named)}{more}"
            self._reporter.notice("unmapped-property", message, self._source)
        if self._other_subjects and not self._records:
            message = "no subject is a record: that takes a Kernel term, or a Dublin Core title, creator or identifier"
            self._reporter.notice("no-records", message, self._source)

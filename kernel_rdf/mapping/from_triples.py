"""Triples in any order to entries, in the order in which the input first had them."""

import gc
from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager
from itertools import chain, islice

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter, StrictStop
from kernel_rdf.identifiers.iri import is_iri, to_iri
from kernel_rdf.mapping.crosswalk import plain
from kernel_rdf.mapping.crosswalk.elements import Crosswalk
from kernel_rdf.mapping.crosswalk.graph import Graph
from kernel_rdf.mapping.crosswalk.leftovers import Leftovers
from kernel_rdf.mapping.crosswalk.selection import Selection
from kernel_rdf.mapping.rdf_objects import Nodes
from kernel_rdf.mapping.rebuild import Rebuilder
from kernel_rdf.mapping.triples_by_subject import Description, Descriptions, in_order
from kernel_rdf.mapping.unedited_records import unedited_entry
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.label_map import LabelMap
from kernel_rdf.model.size import check_count
from kernel_rdf.model.statement import NO_BASE, Statement, Triple
from kernel_rdf.syntax.dialects import ERC
from kernel_rdf.syntax.items import Item


def entries_of(
    triples: Iterable[Triple],
    source: str | None,
    reporter: Reporter,
    namespace: str | None = None,
    label_map: LabelMap | None = None,
    excerpt: bool = False,
) -> Iterator[Entry]:
    """Read all the triples, then give their records. `namespace` holds local labels where no layout names one.

    An `excerpt` is a few subjects of a larger graph. None of them is passed over for what links to it.
    """
    with closing(positioned_entries(triples, source, reporter, namespace, label_map, excerpt)) as entries:
        for _, entry in entries:
            yield entry


def positioned_entries(
    triples: Iterable[Triple],
    source: str | None,
    reporter: Reporter,
    namespace: str | None = None,
    label_map: LabelMap | None = None,
    excerpt: bool = False,
    *,
    is_whole: bool = True,
) -> Generator[tuple[int, Entry], None, None]:
    """The same, each with a triple's position. Faulty terms in a part of an input are told with the input's counts."""
    with ExitStack() as stack:
        with _collector_paused():
            graph = stack.enter_context(closing(Descriptions(triples)))
            reader = _GraphReader(graph, source, reporter, namespace, label_map, excerpt)
            entries = in_order(reader.positioned(), graph.on_disk)
            # Sorting takes them all before it gives the first.
            first = list(islice(entries, 1))
            graph.close()
        if is_whole:
            reader.leftovers.report_faults(reporter)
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
    def __init__(
        self,
        graph: Descriptions,
        source: str | None,
        reporter: Reporter,
        namespace: str | None,
        label_map: LabelMap | None,
        excerpt: bool,
    ) -> None:
        self._graph = graph
        self._source = source
        self._reporter = reporter
        self._excerpt = excerpt
        self.leftovers = Leftovers(source)
        self._unplaced = self.leftovers.unplaced
        self._nodes = Nodes(graph.about)
        self._rebuilder = Rebuilder(source, reporter, self._nodes, self._unplaced, namespace)
        self._foreign = Graph(graph)
        self._selection = Selection(self._foreign, excerpt)
        self._crosswalk = Crosswalk(self._foreign, self._nodes, self._unplaced, label_map)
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
        if not layouts:
            check_count(len(statements))
        if layouts or self._rebuilder.is_ours(statements):
            self.leftovers.check(statements)
            found = self._rebuilder.rebuild(subject, statements, layouts)
            return [(first if position is None else position, entry) for position, entry in found]
        if not (items := self._items(subject, statements)):
            return []
        if sum(len(value.text) for item in items for value in item.values) > limits.RECORD_BYTES:
            raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
        entry = ERC.assemble(items)
        return [(first, entry._replace(source=self._source, subject=subject))]

    def _items(self, subject: str, statements: list[Statement]) -> list[Item]:
        """The elements of a subject that has no Kernel layer, if it is a record."""
        if plain.is_plain(statements):
            is_record = plain.is_record(subject, statements, self._graph)
            return plain.crosswalk(subject, statements, self._nodes, self._unplaced) if is_record else []
        self.leftovers.check(statements)
        node = self._foreign.node(subject)
        if self._selection.is_record(node):
            return self._crosswalk.items(self._selection.sides_of(node))
        if not (self._excerpt or self._selection.is_side(node)):
            self.leftovers.pass_over(node)
        return []

    def _usable(self, subject: str) -> str | None:
        """The subject as it can be written again. A blank or relative one leaves the choice to the subject rules."""
        if subject.startswith(("_:", NO_BASE)):
            return None
        if is_iri(subject):
            return subject
        self._reporter.fault("bad-iri", f"the subject <{printable(subject)}> is not a valid IRI", self._source)
        return to_iri(subject)

    def report_leftovers(self) -> None:
        self.leftovers.has_records = self._records > 0
        self._reporter.tally(self.leftovers)
        if self._other_subjects and not self._records:
            message = (
                "no subject is a record: that takes a Kernel term, a title, or a Dublin Core creator or identifier"
            )
            self._reporter.notice("no-records", message, self._source)

"""The work on one piece of an input. It is the same in this process and in a worker."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

from kernel_rdf.errors import KernelError, RecordError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.errors.reporting import SILENT, Reporter, Tally
from kernel_rdf.formats.base import Piece, Reading
from kernel_rdf.mapping.subject import SubjectTemplate
from kernel_rdf.model.entry import Entry, is_public
from kernel_rdf.pipeline.applying_maps import Mapper
from kernel_rdf.pipeline.choosing import Chooser
from kernel_rdf.syntax.editing import in_dialect

# What a sink does with records before it needs to see them all: it renders, checks or prepares them.
Step: TypeAlias = Callable[[Iterable[Entry], Reporter], Iterable[Any]]

_RECORDS_BETWEEN_COUNTS = 500
_RECORDS_IN_A_LIST = 64


class Hidden(NamedTuple):
    """A record that is not public, whether it went on or was left out."""

    entry: Entry


class Counted(NamedTuple):
    """A piece's share of a warning that speaks of the whole input."""

    tally: Tally


# A hidden record, counts, how many more records have been read, or the labels of a choice that were met.
Note: TypeAlias = Hidden | Counted | int | frozenset[str]


class Task(NamedTuple):
    """All that a worker needs."""

    piece: Piece
    source: str | None
    reading: Reading
    step: Step
    stops_at_error: bool
    earlier: list[Problem]  # what arose while the piece was decoded and cut

    def run(self, reporter: Reporter, note: Callable[[Note], object]) -> Iterable[Any]:
        """The step's results."""
        if self.piece.size is None or reporter.strict:
            return self.step(self._selected(reporter, note), reporter)
        return chain.from_iterable(self.step(entries, reporter) for entries in self._in_lists(reporter, note))

    def _in_lists(self, reporter: Reporter, note: Callable[[Note], object]) -> Iterator[list[Entry]]:
        """Reading some records and then working on them is quicker than taking turns: the processor's caches stay warm.

        Whatever has to be said while reading ends a list, and waits for the records before it.
        """
        held: list[Callable[[], object]] = []

        def later(say: Callable[[Any], object]) -> Callable[[Any], None]:
            return lambda what: held.append(partial(say, what))

        holding = Reporter(
            later(reporter.replay), reporter.on_error and later(reporter.replay), False, later(reporter.tally)
        )
        entries: list[Entry] = []
        failure = None
        try:
            for entry in self._selected(holding, later(note)):
                if held or len(entries) == _RECORDS_IN_A_LIST:
                    yield entries
                    entries = []
                    _call_all(held)
                entries.append(entry)
        except KernelError as error:
            failure = error
        yield entries
        _call_all(held)
        if failure:
            raise failure

    def _selected(self, reporter: Reporter, note: Callable[[Note], object]) -> Iterator[Entry]:
        dialect, public_only = self.reading.dialect, self.reading.public_only
        template = SubjectTemplate(self.reading.subject) if self.reading.subject else None
        chooser = self.reading.choice and Chooser(self.reading.choice)
        mapper, has_map = Mapper(self.reading.map), self.reading.map is not None
        count = 0
        for entry in self.piece.read(reporter):
            if has_map or entry.origin:
                entry = mapper.mapped(entry, reporter)
            is_hidden = entry.outline.visibility and not is_public(entry)
            if template:
                entry = template.apply(entry, SILENT if is_hidden and public_only else reporter)
            if chooser:
                if (chosen := chooser.chosen(entry)) is None:
                    continue
                entry = chosen
            if is_hidden:
                note(Hidden(entry))
                if public_only:
                    continue
            yield in_dialect(entry, dialect, reporter) if dialect else entry
            if (count := count + 1) == _RECORDS_BETWEEN_COUNTS:
                note(count)
                count = 0
        note(count)
        if chooser:
            note(frozenset(chooser.met))


def _call_all(calls: list[Callable[[], object]]) -> None:
    for call in calls:
        call()
    calls.clear()


def run_elsewhere(task: Task) -> list[Any]:
    """A task's results, notes and problems in the order in which they arose, up to an error that stops it."""
    events: list[Any] = [*task.earlier]
    on_error = None if task.stops_at_error else events.append
    reporter = Reporter(events.append, on_error, task.reading.strict, lambda tally: events.append(Counted(tally)))
    try:
        for result in task.run(reporter, events.append):
            events.append(result)
    except RecordError as error:
        events.append(error.problem)
    # A reader may be part of a cycle, which would keep the reporter and all these results until a full collection.
    finished = events.copy()
    events.clear()
    return finished

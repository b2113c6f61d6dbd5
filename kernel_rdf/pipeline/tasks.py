"""The work on one piece of an input. It is the same in this process and in a worker."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.formats.base import Piece, Reading
from kernel_rdf.mapping.subject import SubjectTemplate
from kernel_rdf.model.entry import Entry, is_public
from kernel_rdf.pipeline.applying_maps import Mapper
from kernel_rdf.pipeline.choosing import Chooser
from kernel_rdf.syntax.editing import in_dialect

# What a sink does with records before it needs to see them all: it renders, checks or prepares them.
Step: TypeAlias = Callable[[Iterable[Entry], Reporter], Iterable[Any]]

_RECORDS_BETWEEN_COUNTS = 500


class Hidden(NamedTuple):
    """A record that is not public, whether it went on or was left out."""

    entry: Entry


# A hidden record, how many more records have been read, or the labels of a choice that were met.
Note: TypeAlias = Hidden | int | frozenset[str]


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
        return self.step(self._selected(reporter, note), reporter)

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


def run_elsewhere(task: Task) -> list[Any]:
    """A task's results, notes and problems in the order in which they arose, up to an error that stops it."""
    events: list[Any] = [*task.earlier]
    reporter = Reporter(events.append, None if task.stops_at_error else events.append, task.reading.strict)
    try:
        for result in task.run(reporter, events.append):
            events.append(result)
    except RecordError as error:
        events.append(error.problem)
    return events

"""Sources to pieces, pieces to tasks, and their results to a sink, in order."""

import os
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

from kernel_rdf.errors import InputError, UsageError
from kernel_rdf.errors.frames import refuse_a_frame
from kernel_rdf.errors.problems import Problem, counted, excerpt
from kernel_rdf.errors.reporting import Reporter, Tally
from kernel_rdf.files.folders import files_in, is_folder
from kernel_rdf.files.opening import Source, Stream, is_same_file, name_of, streams_of
from kernel_rdf.formats.base import Format, Piece, Reading, loaded
from kernel_rdf.formats.recognition import recognize
from kernel_rdf.model.entry import Entry
from kernel_rdf.pipeline.progress import Meter, Progress
from kernel_rdf.pipeline.tasks import Counted, Hidden, Note, Step, Task

if TYPE_CHECKING:
    from concurrent.futures import Executor

Jobs: TypeAlias = int | Literal["auto"]

NOT_PUBLIC = "not public (reserved, unavailable or not for export)"
# Below this, starting workers costs about as much as they save.
_CHARACTERS_WORTH_WORKERS = 2_000_000
# One process reads and writes for all the workers, and cannot keep more of them busy.
_MOST_AUTOMATIC_JOBS = 8


class Part(NamedTuple):
    """One file, one member of an archive, a catalogue, or records that a caller already has."""

    name: str | None
    pieces: Iterable[Piece]
    format: Format | None = None
    size: int = 0  # of all the pieces, if it is known and no file has it


def listed(given: Any) -> Iterable[Any]:
    """One source or several."""
    refuse_a_frame(given)
    is_several = isinstance(given, Iterable) and not isinstance(given, str | bytes | os.PathLike)
    return given if is_several and not hasattr(given, "read") else [given]


class Road:
    """One run. Results, problems and counts are the same however many processes share it."""

    def __init__(
        self,
        reading: Reading,
        reporter: Reporter,
        on_progress: Callable[[Progress], object] | None = None,
        jobs: Jobs = 1,
        executor: "Executor | None" = None,
    ) -> None:
        if jobs != "auto" and not (isinstance(jobs, int) and jobs >= 1):
            raise UsageError(f'jobs is a number from 1 up, or "auto", not {jobs!r}')
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._jobs = jobs if isinstance(jobs, int) else min(cores, _MOST_AUTOMATIC_JOBS)
        if executor and self._jobs == 1:
            self._jobs = max(cores, _MOST_AUTOMATIC_JOBS)
        self._waiting_for = _CHARACTERS_WORTH_WORKERS if jobs == "auto" and not executor else 0
        self._executor = executor
        self._meter = Meter(on_progress)
        self._on_error = reporter.on_error
        self._hidden = 0
        self._tallies: dict[type, Tally] = {}
        self._unmet = list(filter(None, (*reading.choice.labels, reading.choice.match_label))) if reading.choice else []
        self._held: list[Problem] | None = None  # while the input is read ahead of the workers
        self.reading = reading
        self.reporter = replace(reporter, on_error=self._count_refusal) if reporter.on_error else reporter
        self.refused = 0
        self.on_withheld: Callable[[Entry], object] = lambda _: None

    def parts(self, sources: Source | Iterable[Source], output: object = None) -> Generator[Part, None, None]:
        """Open, unpack, decode and recognise each source in turn. An `output` inside a folder is not read."""
        sources = list(listed(sources))
        for later in sources[1:]:
            # Better known before the first is written out. It is often the output, with its -o forgotten.
            if isinstance(later, str | os.PathLike) and later != "-" and not os.path.exists(later):
                raise InputError("cannot open it: there is no such file to read", "unreadable-input", name_of(later))
        files = [
            (file, file is not source)
            for source in sources
            for file in (files_in(source) if is_folder(source) else [source])
            if file is source or not is_same_file(file, output)
        ]
        self._meter.expect(file for file, _ in files)
        reporter = Reporter(self._relay, self._on_error and self._relay, self.reading.strict, self._add_up)
        for stream in (stream for file in files for stream in self._streams(*file, reporter)):
            try:
                found = recognize(stream, self.reading, reporter)
                pieces = loaded(found.format.reader)(found, self.reading, reporter)
            except InputError as error:
                if not (stream.is_member and error.code == "unknown-format"):
                    raise
                reporter.notice("skipped-member", f"{error.message}; it is skipped", stream.name)
            else:
                yield Part(found.name, pieces, found.format)

    def _streams(self, source: Source, in_folder: bool, reporter: Reporter) -> Iterator[Stream]:
        try:
            for stream in streams_of(source, self._meter.add_bytes):
                yield stream._replace(is_member=True, in_folder=True) if in_folder else stream
        except InputError as error:
            if not (in_folder and error.code == "unknown-format"):
                raise
            reporter.notice("skipped-member", f"{error.message}; it is skipped", error.source)

    def run(self, parts: Iterable[Part], step: Step = lambda entries, _: entries) -> Generator[Any, None, None]:
        """What the step makes of all the records. Closing this generator stops the workers."""
        reporter = replace(self.reporter, on_tally=self._add_up)
        with ExitStack() as stack:
            for part in parts:
                is_rewritten = not (part.format and part.format.reads_dialect)
                reading = self.reading if is_rewritten else self.reading._replace(dialect=None)
                stops = reading.strict or self._on_error is None
                tasks = (Task(piece, part.name, reading, step, stops, []) for piece in part.pieces)
                for task in tasks:
                    if self._is_for_workers(task.piece, part):
                        yield from self._run_on_workers(chain([task], tasks), stack)
                    else:
                        yield from task.run(reporter, self._note)
                while self._tallies:
                    self._tallies.popitem()[1].report(self.reporter)
                if self._hidden and not reading.public_only:
                    start = counted(self._hidden, "record is", "records are")
                    self.reporter.notice(
                        "not-public", f"{start} {NOT_PUBLIC}; --public-only leaves such out", part.name
                    )
                self._hidden = 0
        for name in self._unmet:
            self.reporter.notice("unused-label", f"no record has the label {excerpt(name)}")

    def _is_for_workers(self, piece: Piece, part: Part) -> bool:
        """Processes are started only once the input turns out to be large."""
        if self._jobs == 1 or piece.size is None:
            return False
        is_worth_it = (self._meter.total_bytes or part.size) >= self._waiting_for
        self._waiting_for = 0 if is_worth_it else self._waiting_for - piece.size
        return is_worth_it

    def _run_on_workers(self, tasks: Iterator[Task], stack: ExitStack) -> Iterator[Any]:
        from kernel_rdf.pipeline.parallel import run_tasks
        from kernel_rdf.pipeline.process_pool import ProcessPool

        self._executor = self._executor or stack.enter_context(ProcessPool(self._jobs))
        held = self._held = []

        def with_problems(task: Task) -> Task:
            task.earlier.extend(held)
            held.clear()
            return task

        for events in run_tasks(map(with_problems, tasks), self._executor, self._jobs, held):
            for event in events:
                if (kind := type(event)) is Problem:
                    self.reporter.replay(event)
                elif kind is Hidden or kind is int or kind is frozenset or kind is Counted:
                    self._note(event)
                else:
                    yield event
        self._held = None

    def _relay(self, problem: Problem) -> None:
        (self.reporter.replay if self._held is None else self._held.append)(problem)

    def _note(self, note: Note) -> None:
        if isinstance(note, int):
            self._meter.add_records(note)
        elif isinstance(note, frozenset):
            self._unmet = [name for name in self._unmet if name not in note]
        elif isinstance(note, Counted):
            self._add_up(note.tally)
        else:
            self._hidden += 1
            if self.reading.public_only:
                self.on_withheld(note.entry)

    def _add_up(self, tally: Tally) -> None:
        if (total := self._tallies.setdefault(type(tally), tally)) is not tally:
            total.add(tally)

    def _count_refusal(self, problem: Problem) -> None:
        self.refused += 1
        if self._on_error:
            self._on_error(problem)

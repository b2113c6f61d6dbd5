"""Converting whole files: what `kernel-rdf convert` does."""

import os
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, Unpack

from kernel_rdf import formats
from kernel_rdf.errors import KernelError, UsageError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.errors.reporting import Refusals, Reporter
from kernel_rdf.files import output
from kernel_rdf.files.opening import Source
from kernel_rdf.files.output import Target
from kernel_rdf.pipeline.inputs import Input, inputs_of, listed
from kernel_rdf.pipeline.options import Reading, ReadOptions, Writing, checked_profile, output_format, reading_from
from kernel_rdf.pipeline.overwriting import OverwriteGuard
from kernel_rdf.pipeline.progress import Meter, Progress
from kernel_rdf.pipeline.reading import entries_of_input
from kernel_rdf.pipeline.rendering import Document
from kernel_rdf.pipeline.selection import Selection
from kernel_rdf.pipeline.tasks import Result, Task, run_task, tasks_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Below this, starting workers costs about as much as they save.
_CHARACTERS_WORTH_WORKERS = 2_000_000
# One process reads and writes for all the workers, and cannot keep more of them busy.
_MOST_AUTOMATIC_JOBS = 8


@dataclass(frozen=True, slots=True)
class Conversion:
    """How many records were written, and how many were refused."""

    written: int
    refused: int


def convert(
    source: Source | Iterable[Source],
    target: Target,
    *,
    from_format: str | None = None,
    to_format: str | None = None,
    profile: Literal["full", "kernel", "dc"] = "full",
    jobs: int | Literal["auto"] = 1,
    executor: "Executor | None" = None,
    on_progress: Callable[[Progress], object] | None = None,
    **options: Unpack[ReadOptions],
) -> Conversion:
    """Convert one or more files into one, in flat memory. A path is replaced whole or not at all.

    Unless `to_format` or the target's name says otherwise, ANVL becomes Turtle and RDF becomes ANVL. ANVL input is
    shared among `jobs` processes, or among the workers of `executor`, with the same output and problems as on one core.
    """
    reading, reporter = reading_from(from_format, options)
    form, profile = output_format(to_format, target), checked_profile(profile)
    if jobs != "auto" and not (isinstance(jobs, int) and jobs >= 1):
        raise UsageError(f'jobs is a number from 1 up, or "auto", not {jobs!r}')
    sources = listed(source)
    guard = OverwriteGuard(sources, target, profile)
    with output.opened(target) as sink, ExitStack() as stack:
        run = _Run(reading, guard.watching(reporter), Meter(sources, on_progress), _Workers(jobs, executor, stack))
        document = None
        for found in stack.enter_context(closing(run.inputs(sources))):
            form = form or (formats.TURTLE if found.format is formats.ANVL else formats.ANVL)
            document = document or Document(run.writing(form, profile), sink)
            run.convert(guard.reading(found), document)
        document = document or Document(run.writing(form or formats.TURTLE, profile), sink)
        document.finish()
        guard.check(form, run.withheld)
    return Conversion(document.records, run.refusals.count)


class _Workers:
    """Decides who runs the tasks, and starts processes only once an input turns out to be large."""

    def __init__(self, jobs: int | str, executor: "Executor | None", stack: ExitStack) -> None:
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        self._jobs = jobs if isinstance(jobs, int) else min(cores, _MOST_AUTOMATIC_JOBS)
        self._waiting_for = _CHARACTERS_WORTH_WORKERS if jobs == "auto" else 0
        if executor and self._jobs == 1:
            self._jobs = max(cores, _MOST_AUTOMATIC_JOBS)
        self._executor = executor
        self._stack = stack

    def run(self, tasks: Iterator[Task], expected_size: int | None) -> Iterator[Result]:
        if not self._executor and (self._jobs == 1 or (expected_size or 0) < self._waiting_for):
            for task in tasks:
                yield run_task(task)
                self._waiting_for -= len(task.chunk.text or "")
                if self._jobs > 1 and self._waiting_for <= 0:
                    break
            else:
                return
        from kernel_rdf.pipeline.parallel import run_tasks
        from kernel_rdf.pipeline.process_pool import ProcessPool

        self._executor = self._executor or self._stack.enter_context(ProcessPool(self._jobs))
        yield from run_tasks(tasks, self._executor, self._jobs)


class _Run:
    def __init__(self, reading: Reading, reporter: Reporter, meter: Meter, workers: _Workers) -> None:
        self._reading = reading
        self.refusals = Refusals(reporter)
        self._reporter = self.refusals.reporter
        self._meter = meter
        self.withheld = 0
        self._workers = workers
        self._input_problems: list[Problem] = []

    def writing(self, form: formats.Format, profile: Literal["full", "kernel", "dc"]) -> Writing:
        return Writing(form, profile, None, self._reading.context_json, self._reading.label_namespace)

    def inputs(self, sources: list[Source]) -> Generator[Input, None, None]:
        collector = Reporter(self._input_problems.append, None, self._reading.strict)
        try:
            yield from inputs_of(sources, self._reading, collector, self._meter.add_bytes)
        except KernelError:
            self._replay(self._input_problems)
            raise
        self._replay(self._input_problems)

    def _replay(self, problems: list[Problem]) -> None:
        for problem in problems:
            self._reporter.replay(problem)
        problems.clear()

    def _replaying(self, pieces: Iterable[str]) -> Iterator[str]:
        for piece in pieces:
            self._replay(self._input_problems)
            yield piece

    def convert(self, found: Input, document: Document) -> None:
        if found.format is not formats.ANVL:
            entries = entries_of_input(
                found._replace(pieces=self._replaying(found.pieces)), self._reading, self._reporter
            )
            document.add_entries(entries, self._reporter, lambda: self._meter.set_records(document.records))
            return
        stop_at_error = self._reading.strict or self._reporter.on_error is None
        tasks = tasks_of(found, self._reading, document.writing, stop_at_error, self._input_problems)
        selection = Selection(self._reading, self._reporter)
        for result in self._workers.run(tasks, self._meter.total_bytes):
            document.add(result.run, result.records)
            self._replay(result.problems)
            selection.not_public += result.not_public
            self._meter.set_records(document.records)
        selection.report(found.name)
        self.withheld += selection.not_public * self._reading.public_only

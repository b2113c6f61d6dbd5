"""Converting ANVL a chunk at a time. One core and many run the same tasks, and so write the same bytes."""

from collections.abc import Iterator
from typing import NamedTuple

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.anvl.chunks import Chunk, chunks_of
from kernel_rdf.formats.anvl.reader import AnvlReader
from kernel_rdf.pipeline.inputs import Input
from kernel_rdf.pipeline.options import Reading, Writing
from kernel_rdf.pipeline.rendering import joined, render
from kernel_rdf.pipeline.selection import Selection


class Task(NamedTuple):
    """All that a worker needs, with the problems that arose while its text was decoded."""

    chunk: Chunk
    source: str | None
    reading: Reading
    writing: Writing
    stop_at_error: bool
    problems: list[Problem]


class Result(NamedTuple):
    """What a task made, up to the error that stopped it if one did."""

    run: bytes
    records: int
    not_public: int
    problems: list[Problem]


def tasks_of(
    found: Input, reading: Reading, writing: Writing, stop_at_error: bool, decoding_problems: list[Problem]
) -> Iterator[Task]:
    """Cut an input into tasks. Each takes the problems collected so far, so that reading ahead reorders none."""
    reading = reading._replace(dialect=found.dialect)
    for chunk in chunks_of(found.pieces, found.dialect, found.is_one_record):
        problems = decoding_problems.copy()
        decoding_problems.clear()
        yield Task(chunk, found.name, reading, writing, stop_at_error, problems)


def run_task(task: Task) -> Result:
    """Convert one chunk, collecting its problems for the caller to pass on."""
    reading, problems = task.reading, task.problems.copy()
    reporter = Reporter(problems.append, None if task.stop_at_error else problems.append, reading.strict)
    reader = AnvlReader(task.source, reporter, reading.dialect, reading.keep_whole)
    selection = Selection(reading, reporter)
    texts: list[str] = []
    try:
        texts.extend(render(selection.apply(reader.read(task.chunk)), task.writing, reporter))
    except RecordError as error:
        problems.append(error.problem)
    return Result(joined(texts, task.writing), len(texts), selection.not_public, problems)

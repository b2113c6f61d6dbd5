"""The job behind /convert. What is pasted is only ever read as a stream of text."""

import io
from itertools import chain
from typing import NamedTuple

from kernel_rdf.errors import KernelError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.formats.base import Format
from kernel_rdf.library.reading_and_writing import write
from kernel_rdf.library.records import record_of
from kernel_rdf.pipeline.options import ReadOptions, reading_from
from kernel_rdf.pipeline.road import Road
from kernel_rdf.validation import validate
from kernel_rdf.web.workers.buffer import LimitedBuffer

_PROBLEMS_SHOWN = 100


class Converted(NamedTuple):
    """The other form, which is None if there is none, and the first problems."""

    text: str | None
    records: int
    problems: list[Problem]
    problem_count: int


def convert_text(text: str, source: Format | None, target: Format | None, limit: int) -> Converted:
    """Convert a text, and add what `validate` would say of it."""
    problems: list[Problem] = []
    options = ReadOptions(on_warning=problems.append, on_error=problems.append)
    road = Road(*reading_from(source.name if source else None, options))
    output = LimitedBuffer(limit, "use kernel-rdf convert")
    try:
        part = next(parts := road.parts(io.StringIO(text, newline="")))
        name = target.name if target else part.format and part.format.becomes
        records = list(map(record_of, road.run(chain([part], parts))))
        written = write(records, output, name, on_warning=problems.append, on_error=problems.append)
    except KernelError as error:
        return Converted(None, 0, [error.problem], 1)
    validate(records, on_problem=problems.append)
    distinct = sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0)
    return Converted(output.getvalue().decode(), written, distinct[:_PROBLEMS_SHOWN], len(distinct))

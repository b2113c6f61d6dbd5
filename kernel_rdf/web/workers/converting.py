"""The job behind /convert. What is pasted is only ever read as a stream of text."""

import io
from contextlib import suppress
from typing import NamedTuple

from kernel_rdf import formats
from kernel_rdf.errors import KernelError
from kernel_rdf.errors.problems import Problem
from kernel_rdf.library.conversion import convert
from kernel_rdf.validation import validate
from kernel_rdf.web.workers.buffer import LimitedBuffer

_PROBLEMS_SHOWN = 100


class Converted(NamedTuple):
    """The other form, which is None if there is none, and the first problems."""

    text: str | None
    records: int
    problems: list[Problem]
    problem_count: int


def convert_text(text: str, source: formats.Format | None, target: formats.Format | None, limit: int) -> Converted:
    """Convert a text, and add what `validate` would say of it."""
    problems: list[Problem] = []
    source_name = source.name if source else None
    output = LimitedBuffer(limit, "use kernel-rdf convert")
    try:
        done = convert(
            io.StringIO(text, newline=""),
            output,
            from_format=source_name,
            to_format=target.name if target else None,
            on_warning=problems.append,
            on_error=problems.append,
        )
    except KernelError as error:
        return Converted(None, 0, [error.problem], 1)
    with suppress(KernelError):
        validate(io.StringIO(text, newline=""), source_name, on_problem=problems.append)
    distinct = sorted(dict.fromkeys(problems), key=lambda problem: problem.line or 0)
    return Converted(output.getvalue().decode(), done.written, distinct[:_PROBLEMS_SHOWN], len(distinct))

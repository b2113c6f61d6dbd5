"""The check that a librarian runs before publishing: what `kernel-rdf validate` does."""

from collections.abc import Callable
from typing import Unpack

from kernel_rdf.errors.problems import ProblemHandler
from kernel_rdf.pipeline.options import InputOptions
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.pipeline.road import Jobs
from kernel_rdf.validation.running import Collection, Validation, run_checks

__all__ = ["Validation", "validate"]


def validate(
    source: Collection,
    format: str | None = None,
    *,
    on_problem: ProblemHandler | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    jobs: Jobs = 1,
    **options: Unpack[InputOptions],
) -> Validation:
    """Check records, a catalogue, or one or more files. It takes the options of `read`, but for the callbacks.

    Problems are kept in the result, unless `on_problem` is given: then it gets each as it is found.
    """
    if "on_warning" in options or "on_error" in options:
        raise TypeError("on_problem is told of both warnings and errors")
    return run_checks(source, format, options, on_problem, on_progress, jobs)

"""The check that a librarian runs before publishing: what `kernel-rdf validate` does."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Unpack

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, ProblemHandler
from kernel_rdf.files.opening import Source
from kernel_rdf.library.records import Record
from kernel_rdf.library.sources import parts_from
from kernel_rdf.pipeline.options import InputOptions, ReadOptions, reading_from
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.pipeline.road import Jobs, Road
from kernel_rdf.validation.record_checks import SeenSubjects, check_records


@dataclass(frozen=True, slots=True)
class Validation:
    """What a check found. Records that are not ERCs are neither complete nor stubs."""

    records: int
    complete: int
    stubs: int
    errors: int
    warnings: int
    counts: Mapping[str, int]
    problems: tuple[Problem, ...]

    @property
    def is_valid(self) -> bool:
        """Whether there was no error. There may be warnings."""
        return self.errors == 0

    def __bool__(self) -> bool:
        return self.is_valid


def validate(
    source: Source | Iterable[Source] | Record | Iterable[Record],
    format: str | None = None,
    *,
    on_problem: ProblemHandler | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    jobs: Jobs = 1,
    **options: Unpack[InputOptions],
) -> Validation:
    """Check records, or every record of one or more files. It takes the options of `read`, but for the callbacks.

    Problems are kept in the result, unless `on_problem` is given: then it gets each as it is found.
    """
    problems: list[Problem] = []
    counts: Counter[str] = Counter()
    severities: Counter[str] = Counter()
    garbled: set[str] = set()

    def note(problem: Problem) -> None:
        if problem.code == "unpaired-block":
            # Reading goes on past it, but no reading of the syntax allows it.
            problem = replace(problem, severity="error")
        if problem.code == "mojibake" and problem.line:
            # The reader finds it in EZID's escapes, and the check of values finds it again.
            if problem.place in garbled:
                return
            garbled.update([problem.place] if problem.message.startswith("%") else [])
        counts[problem.code] += 1
        severities[problem.severity] += 1
        (on_problem or problems.append)(problem)

    if "on_warning" in options or "on_error" in options:
        raise TypeError("validate() tells on_problem of both warnings and errors")
    road = Road(*reading_from(format, ReadOptions(**options, on_warning=note, on_error=note)), on_progress, jobs)
    tally: Counter[str] = Counter()
    subjects = SeenSubjects(road.reporter)
    try:
        for found in road.run(parts_from(source, road), check_records):
            if isinstance(found, str):
                tally[found] += 1
            else:
                subjects.note(*found)
    except RecordError as first_fault:
        note(first_fault.problem)
    totals = tally["record"], tally["complete"], tally["stub"], severities["error"], severities["warning"]
    return Validation(*totals, dict(counts.most_common()), tuple(problems))

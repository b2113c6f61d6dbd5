"""One run of the checks over a whole collection, and its counts."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, ProblemHandler
from kernel_rdf.library.sources import RecordSource, parts_from
from kernel_rdf.pipeline.options import InputOptions, ReadOptions, reading_from
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.pipeline.road import Jobs, Part, Road
from kernel_rdf.pipeline.tasks import Step
from kernel_rdf.validation.map_checks import with_map_checks
from kernel_rdf.validation.record_checks import Seen, SeenSubjects, check_records

if TYPE_CHECKING:
    from kernel_rdf.catalog import Catalog

Collection: TypeAlias = Union[RecordSource, "Catalog"]


@dataclass(frozen=True, slots=True)
class Validation:
    """What a check found.

    `complete` and `stubs` count ERCs, by their own four h's. `answered` and `unanswered` count every record that
    describes an object, by whether its citation gives who, what, when and where.
    """

    records: int
    complete: int
    stubs: int
    errors: int
    warnings: int
    counts: Mapping[str, int]
    problems: tuple[Problem, ...]
    answered: int = 0
    unanswered: int = 0

    @property
    def is_valid(self) -> bool:
        """Whether there was no error. There may be warnings."""
        return self.errors == 0

    def __bool__(self) -> bool:
        return self.is_valid


def run_checks(
    source: Collection,
    format: str | None,
    options: InputOptions,
    on_problem: ProblemHandler | None,
    on_progress: Callable[[Progress], object] | None,
    jobs: Jobs,
    step: Step = check_records,
    take: Callable[[Any], object] = lambda _: None,
) -> Validation:
    """Check every record. A `step` gives all that `check_records` does, and `take` gets whatever more it gives."""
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

    road = Road(*reading_from(format, ReadOptions(**options, on_warning=note, on_error=note)), on_progress, jobs)
    tally: Counter[str] = Counter()
    subjects = SeenSubjects(road.reporter)
    try:
        with (
            _parts_of(source, road) as parts,
            closing(road.run(parts, with_map_checks(step, road.reading.map))) as results,
        ):
            for found in results:
                if isinstance(found, str):
                    tally[found] += 1
                elif isinstance(found, Seen):
                    subjects.note(*found)
                else:
                    take(found)
    except RecordError as first_fault:
        note(first_fault.problem)
    totals = tally["record"], tally["complete"], tally["stub"], severities["error"], severities["warning"]
    return Validation(*totals, dict(counts.most_common()), tuple(problems), tally["answered"], tally["unanswered"])


@contextmanager
def _parts_of(source: Any, road: Road) -> Iterator[Iterable[Part]]:
    # Whoever has a catalogue has imported its module, so nobody else has to.
    module = sys.modules.get("kernel_rdf.catalog")
    if not (module and isinstance(source, module.Catalog)):
        yield parts_from(source, road)
        return
    from kernel_rdf.catalog.catalog import backend_of
    from kernel_rdf.catalog.stored_records import part_about

    backend = backend_of(source)
    with backend.view() as view:
        yield [part_about(backend.name, view, view.subjects(), road.reading.public_only)]

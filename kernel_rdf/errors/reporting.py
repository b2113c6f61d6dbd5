"""Where problems go while records stream past."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, ProblemHandler


class StrictStop(RecordError):
    """The first fault of a strict run, which no error callback absorbs."""


@dataclass(frozen=True, slots=True)
class Reporter:
    """Hands problems to the caller's callbacks. Without `on_error`, a refused record raises."""

    on_warning: ProblemHandler | None = None
    on_error: ProblemHandler | None = None
    strict: bool = False
    on_withheld: Callable[[Any], object] | None = None  # told of each entry that is left out as not public

    def notice(self, code: str, message: str, source: str | None = None, line: int | None = None) -> None:
        """Warn of something that the drafts allow."""
        if self.on_warning:
            self.on_warning(Problem("warning", code, message, source, line))

    def fault(self, code: str, message: str, source: str | None = None, line: int | None = None) -> None:
        """Warn of a departure from the drafts that could be read past."""
        if self.strict:
            raise StrictStop(message, code, source, line)
        self.notice(code, message, source, line)

    def refuse(self, error: RecordError) -> None:
        """Report a record that is left out."""
        if self.on_error is None or self.strict:
            raise error
        self.on_error(error.problem)

    def replay(self, problem: Problem) -> None:
        """Pass on a problem that was collected elsewhere."""
        if problem.severity == "error":
            self.refuse(RecordError(problem.message, problem.code, problem.source, problem.line))
        elif self.on_warning:
            self.on_warning(problem)


class Refusals:
    """Counts the records that a run refuses, on their way to the caller's callback."""

    def __init__(self, reporter: Reporter) -> None:
        self.count = 0
        self._on_error = reporter.on_error
        self.reporter = replace(reporter, on_error=self._note) if reporter.on_error else reporter

    def _note(self, problem: Problem) -> None:
        self.count += 1
        if self._on_error:
            self._on_error(problem)


SILENT = Reporter()

"""Where problems go while records stream past."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, Self

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, ProblemHandler


class StrictStop(RecordError):
    """The first fault of a strict run, which no error callback absorbs."""


class Tally(Protocol):
    """Counts that one warning sums up. Each piece of an input has its own, which can be pickled."""

    def add(self, later: Self) -> None:
        """Take in the counts of a later piece."""

    def report(self, reporter: "Reporter") -> None:
        """Warn of what was counted, if anything was."""


@dataclass(frozen=True, slots=True)
class Reporter:
    """Hands problems to the caller's callbacks. Without `on_error`, a refused record raises."""

    on_warning: ProblemHandler | None = None
    on_error: ProblemHandler | None = None
    strict: bool = False
    on_tally: Callable[[Tally], object] | None = None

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

    def tally(self, counts: Tally) -> None:
        """Hand on a piece's counts, to be added up over the input. Where nothing adds them up, warn at once."""
        if self.on_tally:
            self.on_tally(counts)
        else:
            counts.report(self)

    def replay(self, problem: Problem) -> None:
        """Pass on a problem that was collected elsewhere."""
        if problem.severity == "error":
            self.refuse(RecordError(problem.message, problem.code, problem.source, problem.line))
        elif self.on_warning:
            self.on_warning(problem)


SILENT = Reporter()

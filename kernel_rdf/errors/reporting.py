"""Where problems go while records stream past."""

from dataclasses import dataclass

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


SILENT = Reporter()

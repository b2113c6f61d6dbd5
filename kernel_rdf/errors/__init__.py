"""The exceptions, which all descend from one `ValueError`."""

from kernel_rdf.errors.problems import Problem


class KernelError(ValueError):
    """The base of every error that this package raises on purpose."""

    def __init__(self, message: str, code: str, source: str | None = None, line: int | None = None) -> None:
        super().__init__(message, code, source, line)
        self.message = message
        self.code = code
        self.source = source
        self.line = line

    @property
    def problem(self) -> Problem:
        """The same fault, as a callback would receive it."""
        return Problem("error", self.code, self.message, self.source, self.line)

    def __str__(self) -> str:
        place = self.problem.place
        return f"{place}: {self.message}" if place else self.message


class RecordError(KernelError):
    """One record was refused. Others in the same input may be sound."""


class InputError(KernelError):
    """An input could not be used at all."""


class OutputError(KernelError):
    """The result could not be written."""


class UsageError(KernelError):
    """An argument is wrong."""

    def __init__(
        self, message: str, code: str = "bad-argument", source: str | None = None, line: int | None = None
    ) -> None:
        super().__init__(message, code, source, line)


class IdentifierError(KernelError):
    """A text is not an identifier of the kind that was asked for."""


class CatalogError(KernelError):
    """A catalogue could not be opened, reached or changed."""

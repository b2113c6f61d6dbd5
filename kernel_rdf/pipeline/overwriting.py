"""An output may be one of the inputs only if it keeps all that the input holds."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from kernel_rdf import formats
from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, ProblemHandler
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.opening import Source, name_of
from kernel_rdf.files.output import Target
from kernel_rdf.pipeline.inputs import Input

# The warnings that something was left out.
_LOSSES = ("leading-text", "skipped-member", "unmapped-property", "derived-conflict", "no-records", "bad-layout")
_COMMENT = re.compile(r"(?:\A|[\r\n])[ \t]*#")


class OverwriteGuard:
    """Watches a conversion whose output is also an input, and does nothing in any other."""

    def __init__(self, sources: Iterable[Source], target: Target, profile: str) -> None:
        self._name = next((name_of(source) or "" for source in sources if _is_same_file(source, target)), None)
        self._loss = None if profile == "full" else f"the profile {profile} leaves out part of each record"

    def watching(self, reporter: Reporter) -> Reporter:
        """A reporter that also tells this guard."""
        if self._name is None:
            return reporter

        def noting(handler: ProblemHandler | None) -> ProblemHandler:
            def note(problem: Problem) -> None:
                if self._is_target(problem.source) and (problem.severity == "error" or problem.code in _LOSSES):
                    self._loss = self._loss or "part of it was refused or dropped"
                if handler:
                    handler(problem)

            return note

        on_error = reporter.on_error and noting(reporter.on_error)
        return replace(reporter, on_warning=noting(reporter.on_warning), on_error=on_error, on_withheld=self._withhold)

    def reading(self, found: Input) -> Input:
        """The same input, searched for comments as it goes by."""
        if self._is_target(found.name) and found.format is formats.ANVL:
            return found._replace(pieces=self._searched(found.pieces))
        return found

    def check(self, written: formats.Format | None, withheld: int) -> None:
        """Raise, before the output takes the input's place, if that would lose anything."""
        if withheld:
            self._withhold(None)
        if written is formats.EZID_UPLOAD:
            self._loss = "an upload has no header"
        if self._name is not None and self._loss:
            message = f"this input is left as it was, since {self._loss}; write to another file"
            raise RecordError(message, "not-overwritten", self._name)

    def _is_target(self, name: str | None) -> bool:
        return self._name is not None and f"{name}/".startswith(f"{self._name}/")

    def _withhold(self, _: object) -> None:
        self._loss = self._loss or "records that are not public would be lost"

    def _searched(self, pieces: Iterable[str]) -> Iterator[str]:
        for piece in pieces:
            if _COMMENT.search(piece):
                self._loss = self._loss or "its comments would be lost"
            yield piece


def _is_same_file(source: Source, target: Target) -> bool:
    """Under any name, and also as standard input or an open file."""
    if not isinstance(target, str | os.PathLike) or target == "-" or not os.path.isfile(target):
        return False
    with suppress(OSError, ValueError, AttributeError, TypeError):
        place = 0 if source == "-" else source if isinstance(source, str | os.PathLike) else source.fileno()
        return os.path.samestat(os.stat(place), os.stat(target))
    return False

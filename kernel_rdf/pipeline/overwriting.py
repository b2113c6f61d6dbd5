"""An output may be one of the inputs only if it keeps all that the input holds."""

import re
from collections.abc import Iterable
from dataclasses import replace

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, ProblemHandler
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.files.opening import Source, is_same_file, name_of, streams_of
from kernel_rdf.files.output import Target
from kernel_rdf.formats.base import Input, Reading, Writing
from kernel_rdf.formats.recognition import recognize
from kernel_rdf.model.entry import Entry

# The warnings that something was left out, or guessed.
_LOSSES = (
    "leading-text",
    "skipped-member",
    "unmapped-property",
    "passed-over",
    "assumed-context",
    "bad-language",
    "derived-conflict",
    "no-records",
    "bad-layout",
    "not-utf8",
)
_COMMENT = re.compile(r"(?:\A|[\r\n])[ \t]*#")


class OverwriteGuard:
    """Watches a conversion whose output is also an input, and does nothing in any other."""

    def __init__(self, sources: Iterable[Source], target: Target) -> None:
        self._name = next((name_of(source) or "" for source in sources if is_same_file(source, target)), None)
        self._target = target
        self._loss: str | None = None

    def watching(self, reporter: Reporter) -> Reporter:
        """A reporter that also tells this guard."""
        if self._name is None:
            return reporter

        def noting(handler: ProblemHandler | None) -> ProblemHandler:
            def note(problem: Problem) -> None:
                if self._is_target(problem.source) and (problem.severity == "error" or problem.code in _LOSSES):
                    self._loss = self._loss or "part of it was refused, dropped or guessed"
                if handler:
                    handler(problem)

            return note

        on_error = reporter.on_error and noting(reporter.on_error)
        return replace(reporter, on_warning=noting(reporter.on_warning), on_error=on_error)

    def withhold(self, entry: Entry) -> None:
        """Note a record that is left out as not public."""
        if self._is_target(entry.source):
            self._loss = self._loss or "records that are not public would be lost"

    def check(self, reading: Reading, writing: Writing) -> None:
        """Raise, before the output takes the input's place, if that would lose anything."""
        if self._name is None:
            return
        if reading.choice or writing.profile != "full" or not writing.format.keeps_all:
            self._loss = "this output leaves out part of it"
        for stream in () if self._loss else streams_of(self._target):
            self._loss = self._loss or _loss_in(recognize(stream, reading, SILENT))
        if self._loss:
            message = f"this input is left as it was, since {self._loss}; write to another file"
            raise RecordError(message, "not-overwritten", self._name)

    def _is_target(self, name: str | None) -> bool:
        return self._name is not None and f"{name}/".startswith(f"{self._name}/")


def _loss_in(found: Input) -> str | None:
    """What no warning tells of."""
    form, is_ours = found.format, False
    for text in found.text:
        if form.has_comments and _COMMENT.search(text):
            return "its comments would be lost"
        is_ours = is_ours or form.own_mark in text
    return None if is_ours and form.writer else "another program wrote it, and only its records would be kept"

"""What a command says: problems, a few of each kind, and progress on a terminal."""

import io
import sys
import time
from collections import Counter
from collections.abc import Callable
from typing import TextIO

from kernel_rdf.errors.problems import Problem
from kernel_rdf.pipeline.progress import Progress

_SHOWN_OF_A_KIND = 5
_SECONDS_BEFORE_PROGRESS = 1.0
_SECONDS_BETWEEN_UPDATES = 0.2
_CLEAR_LINE = "\r\x1b[K"


class Console:
    """Standard output, always as UTF-8, and standard error."""

    def __init__(self) -> None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
        self.verbose = False
        self.errors = 0
        self.problem_stream: TextIO = sys.stderr
        self._counts: Counter[tuple[str, str]] = Counter()
        self._next_update = time.monotonic() + _SECONDS_BEFORE_PROGRESS
        self._showing_progress = False

    def say(self, message: str) -> None:
        """Print a message on standard error."""
        self._clear_progress()
        print(message, file=sys.stderr)

    def report(self, problem: Problem) -> None:
        """Print a problem, or only count it once a few of its kind have been printed."""
        self.errors += problem.severity == "error"
        kind = problem.severity, problem.code
        self._counts[kind] += 1
        if self.verbose or self._counts[kind] <= _SHOWN_OF_A_KIND:
            self._clear_progress()
            print(problem, file=self.problem_stream)

    def fail(self, problem: Problem) -> None:
        """Print the problem that ends the run."""
        self.close()
        self.say(str(problem) if problem.place else f"kernel-rdf: {problem}")

    def progress(self, progress: Progress) -> None:
        """Update the progress line of a long run, unless that would garble the terminal or a log."""
        now = time.monotonic()
        if now < self._next_update:
            return
        self._next_update = now + _SECONDS_BETWEEN_UPDATES
        if sys.stderr.isatty():
            read = f"{progress.bytes_read / 1e6:,.0f} MB read"
            if progress.total_bytes:
                read += f" ({100 * progress.bytes_read // progress.total_bytes}%)"
            records = f", {progress.records:,} records" if progress.records else ""
            print(_CLEAR_LINE + read + records, end="", file=sys.stderr, flush=True)
            self._showing_progress = True

    def progress_beside(self, output: str) -> Callable[[Progress], None] | None:
        """Progress is not shown while the output itself scrolls by."""
        return None if output == "-" and sys.stdout.isatty() else self.progress

    def _clear_progress(self) -> None:
        if self._showing_progress:
            print(_CLEAR_LINE, end="", file=sys.stderr, flush=True)
            self._showing_progress = False

    def silence(self) -> None:
        """Forget the problems that were only counted."""
        self._counts.clear()

    def close(self) -> None:
        """Say how many problems were not printed."""
        self._clear_progress()
        for (severity, code), count in self._counts.items():
            if count > _SHOWN_OF_A_KIND and not self.verbose:
                rest = f"{count - _SHOWN_OF_A_KIND:,} more like this ({count:,} in all); --verbose shows them"
                print(f"kernel-rdf: {Problem(severity, code, rest)}", file=self.problem_stream)  # type: ignore[arg-type]
        self.silence()

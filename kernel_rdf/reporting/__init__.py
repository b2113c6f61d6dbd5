"""A collection in numbers: what `kernel-rdf report` does."""

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any, Unpack

from kernel_rdf.errors.problems import Problem, printable
from kernel_rdf.model.terms import FOUR_HS
from kernel_rdf.pipeline.options import InputOptions
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.pipeline.road import Jobs
from kernel_rdf.reporting.facts import Facts, check_and_describe
from kernel_rdf.reporting.headings import BoundedCounter, HeadingCounter
from kernel_rdf.reporting.results import Filling, Finding, Report
from kernel_rdf.validation.running import Collection, Validation, run_checks

__all__ = ["Report", "report"]

_EXAMPLES = 3
_FILES_IN_A_TITLE = 3


def report(
    source: Collection,
    format: str | None = None,
    *,
    title: str | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    jobs: Jobs = 1,
    **options: Unpack[InputOptions],
) -> Report:
    """Describe records, a catalogue, or one or more files. It takes the options of `read`, but for the callbacks."""
    if callbacks := sorted({"on_warning", "on_error"}.intersection(options)):
        raise TypeError(f"report takes no {callbacks[0]}: the problems are in its result")
    tally = _Tally()
    found = run_checks(source, format, options, tally.note, on_progress, jobs, check_and_describe, tally.add)
    return tally.result(title or title_of(source), found)


def title_of(source: object) -> str:
    """The names of a few files, without their folders."""
    paths: Sequence[Any] = source if isinstance(source, list | tuple) else [source]
    if not 0 < len(paths) <= _FILES_IN_A_TITLE or not all(isinstance(it, str | os.PathLike) for it in paths):
        return "Records"
    return ", ".join("Records" if it == "-" else printable(os.path.basename(os.path.abspath(it)), 200) for it in paths)


class _Tally:
    """The counts so far."""

    def __init__(self) -> None:
        self._records = self._described = self._answered = 0
        self._hs: Counter[tuple[str, bool]] = Counter()
        self._labels, self._filled, self._schemes = BoundedCounter(), BoundedCounter(), BoundedCounter()
        self._years: Counter[int] = Counter()
        self._names, self._subjects = HeadingCounter(is_name=True), HeadingCounter(is_name=False)
        self._problems: Counter[tuple[str, str]] = Counter()
        self._examples: dict[tuple[str, str], dict[str, Problem]] = defaultdict(dict)

    def add(self, facts: Facts) -> None:
        self._records += 1
        self._described += facts.is_described
        self._answered += sum(facts.hs.values()) == len(FOUR_HS)
        self._hs.update(facts.hs.items())
        self._labels.add(facts.elements.keys())
        self._filled.add(label for label, is_real in facts.elements.items() if is_real)
        self._schemes.add(facts.schemes)
        if facts.year is not None:
            self._years[facts.year] += 1
        self._names.add(facts.names)
        self._subjects.add(facts.subjects)

    def note(self, problem: Problem) -> None:
        kind = problem.severity, problem.code
        self._problems[kind] += 1
        if len(self._examples[kind]) < _EXAMPLES:
            # Examples should differ in more than the subject that opens them.
            self._examples[kind].setdefault(problem.message.split(">: ", 1)[-1], problem)

    def result(self, title: str, found: Validation) -> Report:
        hs = [(h.label, self._hs[h.label, True], self._hs[h.label, False]) for h in FOUR_HS]
        filled = self._filled.counts
        elements = [
            Filling(label, filled[label], max(0, count - filled[label]), self._records - count)
            for label, count in self._labels.counts.most_common()
        ]
        decades: Counter[int] = Counter()
        for year, count in sorted(self._years.items()):
            decades[year // 10 * 10] += count
        findings = [
            Finding(code, severity, count, tuple(self._examples[severity, code].values()))
            for (severity, code), count in self._problems.most_common()
        ]
        return Report(
            title=title,
            records=self._records,
            answered=self._answered,
            errors=found.errors,
            warnings=found.warnings,
            citation=tuple(Filling(h, real, coded, self._described - real - coded) for h, real, coded in hs),
            elements=tuple(elements),
            years=(min(self._years), max(self._years)) if self._years else None,
            decades=dict(decades),
            undated=self._records - self._years.total(),
            names=self._names.result(),
            subjects=self._subjects.result(),
            schemes=dict(self._schemes.counts.most_common()),
            problems=tuple(sorted(findings, key=lambda it: it.severity != "error")),
        )

"""The checks on a record as a whole, and across records."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.subject import candidates_of, subject_of
from kernel_rdf.model.entry import Entry, groups_of, has_four_hs
from kernel_rdf.model.terms import Term
from kernel_rdf.validation.gaps import describes_object, gaps_in
from kernel_rdf.validation.labels import label_faults
from kernel_rdf.validation.values import value_faults


class Seen(NamedTuple):
    """A record's subject and place."""

    subject: str
    source: str | None
    line: int | None


def check_records(entries: Iterable[Entry], reporter: Reporter) -> Iterator[str | Seen]:
    """Report all that is wrong with each record by itself. Give what to count it as, then its subject and place."""
    for entry in entries:
        yield "record"
        groups = groups_of(entry)
        found: list[Problem] = []
        collector = Reporter(found.append, None, reporter.strict)
        candidates = candidates_of(entry, groups, collector)
        subject = subject_of(entry, candidates)
        statements = derive(entry, groups, candidates, subject, collector)
        for index, code, message, suggestion in (*label_faults(entry.outline), *value_faults(entry)):
            found.append(Problem("warning", code, message, entry.source, entry.line_of(index), suggestion))
        # A record from RDF has no line to be found by, and one from EZID is mended there, by its identifier.
        about = f"<{printable(subject, 100)}>: " if entry.outline.has_header or not entry.lines else ""
        is_complete = has_four_hs(groups)
        if entry.outline.is_erc:
            yield "complete" if is_complete else "stub"
        if describes_object(entry):
            gaps = {} if is_complete else gaps_in(groups, statements)
            yield "unanswered" if gaps else "answered"
            if gaps:
                _report_gaps(entry, gaps, about, reporter)
        for problem in sorted(found, key=lambda it: it.line or 0):
            reporter.replay(replace(problem, message=about + problem.message) if about else problem)
        yield Seen(subject, entry.source, entry.line_of())


def _report_gaps(entry: Entry, gaps: dict[Term, str | None], about: str, reporter: Reporter) -> None:
    start = f"{about}the {'ERC' if entry.outline.is_erc else 'record'}"
    if absent := [h.label for h, code in gaps.items() if not code]:
        message = f"{start} has no {' and no '.join(absent)}; give a value, or a code such as (:unav) or (:unkn)"
        if entry.outline.is_erc:
            reporter.refuse(RecordError(message, "missing-h", entry.source, entry.line_of()))
        else:
            reporter.notice("incomplete", message, entry.source, entry.line_of())
    else:
        explained = ", ".join(f"{h.label} is {code}" for h, code in gaps.items())
        reporter.notice("stub", f"{start} is a stub: {explained}", entry.source, entry.line_of())


class SeenSubjects:
    """Warns of each record that has the subject of an earlier one."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter
        self._first_places: dict[str, tuple[str | None, int | None]] = {}

    def note(self, subject: str, source: str | None, line: int | None) -> None:
        """Take the next record."""
        first_source, first_line = first = self._first_places.setdefault(subject, here := (source, line))
        if first is not here:
            place = (f" in {first_source}" if first_source != source else "") + (
                f" on line {first_line}" if first_line else ""
            )
            message = f"an earlier record{place} has the same subject, <{printable(subject, 100)}>"
            self._reporter.notice("shared-subject", message, source, line)

"""The checks on a record as a whole, and across records."""

from collections.abc import Iterable, Iterator

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.mapping.citation import stated_hs
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.subject import candidates_of, subject_of
from kernel_rdf.model.codes import BARE_CODES, MISSING_CODES
from kernel_rdf.model.entry import Entry, Group, groups_of, has_four_hs
from kernel_rdf.model.value import atoms
from kernel_rdf.validation.labels import label_faults
from kernel_rdf.validation.values import value_faults


def check_records(entries: Iterable[Entry], reporter: Reporter) -> Iterator[str | tuple[str, str | None, int | None]]:
    """Report all that is wrong with each record by itself. Give what to count it as, then its subject and place."""
    for entry in entries:
        yield "record"
        groups = groups_of(entry)
        found: list[Problem] = []
        collector = Reporter(found.append, None, reporter.strict)
        candidates = candidates_of(entry, groups, collector)
        subject = subject_of(entry, candidates)
        derive(entry, groups, candidates, subject, collector)
        for index, code, message in (*label_faults(entry.outline), *value_faults(entry)):
            collector.notice(code, message, entry.source, entry.line_of(index))
        # A record from RDF has no line to be found by, and one from EZID is mended there, by its identifier.
        about = f"<{printable(subject, 100)}>: " if entry.outline.has_header or not entry.lines else ""
        if entry.outline.is_erc:
            yield "complete" if (is_complete := has_four_hs(groups)) else "stub"
            if not is_complete:
                _check_four_hs(entry, groups, about, reporter)
        for problem in sorted(found, key=lambda it: it.line or 0):
            reporter.notice(problem.code, about + problem.message, problem.source, problem.line)
        yield subject, entry.source, entry.line_of()


def _check_four_hs(entry: Entry, groups: list[Group], about: str, reporter: Reporter) -> None:
    absent, explained = [], []
    for wanted, stated in stated_hs(groups).items():
        values = [value for peers in stated for value in peers]
        if all(value.is_missing for value in values):
            codes = (
                f"(:{code})" for peers in stated for it in atoms(peers) for code in it.codes if code in MISSING_CODES
            )
            if code := next(codes, None) or next((it.text for it in values if it.text in BARE_CODES), None):
                explained.append(f"{wanted.label} is {code}")
            else:
                absent.append(wanted.label)
    if absent:
        message = f"the ERC has no {' and no '.join(absent)}; give a value, or a code such as (:unav) or (:unkn)"
        reporter.refuse(RecordError(about + message, "missing-h", entry.source, entry.line_of()))
    else:
        reporter.notice("stub", f"{about}the ERC is a stub: {', '.join(explained)}", entry.source, entry.line_of())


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

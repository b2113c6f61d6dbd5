"""The checks on a record as a whole, and across records."""

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import Problem, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.mapping.derived import derive
from kernel_rdf.mapping.subject import candidates_of, subject_of
from kernel_rdf.model.codes import BARE_CODES, MISSING_CODES
from kernel_rdf.model.entry import Entry, Group, groups_of, has_four_hs
from kernel_rdf.model.terms import FOUR_HS
from kernel_rdf.model.value import atoms
from kernel_rdf.validation.labels import label_faults
from kernel_rdf.validation.values import value_faults


class Inspector:
    """Checks one record after another, and counts them."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter = reporter
        self._first_places: dict[str, tuple[str | None, int | None]] = {}
        self.records = self.complete = self.stubs = 0

    def inspect(self, entry: Entry) -> None:
        """Report all that is wrong with a record that could be read."""
        self.records += 1
        groups = groups_of(entry)
        found: list[Problem] = []
        collector = Reporter(found.append, None, self._reporter.strict)
        candidates = candidates_of(entry, groups, collector)
        subject = subject_of(entry, candidates)
        derive(entry, groups, candidates, subject, collector)
        for index, code, message in (*label_faults(entry.outline), *value_faults(entry)):
            collector.notice(code, message, entry.source, entry.line_of(index))
        # A record from RDF has no line to be found by, and one from EZID is mended there, by its identifier.
        about = f"<{printable(subject, 100)}>: " if entry.outline.has_header or not entry.lines else ""
        if entry.outline.is_erc:
            self._check_four_hs(entry, groups, about)
        for problem in sorted(found, key=lambda it: it.line or 0):
            self._reporter.notice(problem.code, about + problem.message, problem.source, problem.line)
        self._check_subject(entry, subject)

    def _check_four_hs(self, entry: Entry, groups: list[Group], about: str) -> None:
        if has_four_hs(groups):
            self.complete += 1
            return
        self.stubs += 1
        absent, explained = [], []
        for wanted in FOUR_HS:
            values = [value for term, peers, _ in groups if term is wanted for value in peers]
            if all(value.is_missing for value in values):
                codes = (
                    code for value in values for it in atoms((value,)) for code in it.codes if code in MISSING_CODES
                )
                if code := next(codes, None):
                    explained.append(f"{wanted.label} is (:{code})")
                elif bare := next((value.text for value in values if value.text in BARE_CODES), None):
                    explained.append(f"{wanted.label} is {bare}")
                else:
                    absent.append(wanted.label)
        if absent:
            message = f"the ERC has no {' and no '.join(absent)}; give a value, or a code such as (:unav) or (:unkn)"
            self._reporter.refuse(RecordError(about + message, "missing-h", entry.source, entry.line_of()))
        else:
            message = f"the ERC is a stub: {', '.join(explained)}"
            self._reporter.notice("stub", about + message, entry.source, entry.line_of())

    def _check_subject(self, entry: Entry, subject: str) -> None:
        if subject not in self._first_places:
            self._first_places[subject] = entry.source, entry.line_of()
            return
        source, line = self._first_places[subject]
        place = (f" in {source}" if source != entry.source else "") + (f" on line {line}" if line else "")
        message = f"an earlier record{place} has the same subject, <{printable(subject, 100)}>"
        self._reporter.notice("shared-subject", message, entry.source, entry.line_of())

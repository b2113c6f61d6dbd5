"""The warnings that tell what of a graph did not reach its records."""

from collections import Counter

from kernel_rdf.errors.problems import counted, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.mapping.crosswalk.graph import Node
from kernel_rdf.mapping.crosswalk.values import NAMING, has_bad_language
from kernel_rdf.mapping.crosswalk.vocabularies import prefixed
from kernel_rdf.model.namespaces import short_name
from kernel_rdf.model.statement import IRI, NO_BASE, Statement

_NAMED = 30
_OF_A_VALUE = NAMING - {"dc:title", "schema:name"}


class Leftovers:
    """Counts the triples that have no place, the subjects passed over, and faulty terms."""

    def __init__(self, source: str | None) -> None:
        self.unplaced: Counter[str] = Counter()
        self._passed_over: Counter[str] = Counter()
        self._faults: dict[str, tuple[int, str]] = {}
        self._source = source
        self.has_records = False

    def add(self, later: "Leftovers") -> None:
        """Take in the counts of another part of the graph."""
        self.unplaced += later.unplaced
        self._passed_over += later._passed_over
        self.has_records |= later.has_records
        for code, (count, example) in later._faults.items():
            self._note(code, example, count)

    def pass_over(self, node: Node) -> None:
        """Count a subject that is no record, unless it is only a name or a list, and so a value."""
        # A name without a colon is a JSON key that no context explains.
        if not all(name in _OF_A_VALUE or name.startswith("rdf:") or ":" not in name for name in node.properties):
            classes = sorted(it[1] for it in node.properties.get("rdf:type", ()))
            self._passed_over[classes[0] if classes else ""] += 1

    def check(self, statements: list[Statement]) -> None:
        """Note the addresses and language tags that are not well formed."""
        for _, text, kind in statements:
            if kind == IRI and not is_iri(text):
                self._note("bad-iri", text.removeprefix(NO_BASE))
            elif has_bad_language(kind):
                self._note("bad-language", kind[1:])

    def _note(self, code: str, text: str, more: int = 1) -> None:
        count, example = self._faults.get(code, (0, text))
        self._faults[code] = count + more, min(example, text)

    def report_faults(self, reporter: Reporter) -> None:
        """Warn once of each kind of fault."""
        for code, (count, example) in sorted(self._faults.items()):
            if code == "bad-iri":
                start, end = counted(count, "value is", "values are") + " not a valid IRI", "escaped or left out"
            else:
                start, end = counted(count, "text has", "texts have") + " a faulty language tag", "read without it"
            reporter.fault(code, f'{start}, as "{printable(example, 100)}"; each is {end}', self._source)
        self._faults.clear()

    def report(self, reporter: Reporter) -> None:
        """Warn of what was left out. An input without records has a warning of its own."""
        self.report_faults(reporter)
        if self.unplaced:
            start = counted(self.unplaced.total(), "triple has", "triples have")
            self._notice(reporter, "unmapped-property", f"{start} no place in an ERC", self.unplaced)
        if self._passed_over and self.has_records:
            start = counted(self._passed_over.total(), "subject is", "subjects are")
            start += " passed over, as no record in its own right"
            self._notice(reporter, "passed-over", start, self._passed_over)

    def _notice(self, reporter: Reporter, code: str, start: str, counts: Counter[str]) -> None:
        ranked = sorted(counts.items(), key=lambda it: (-it[1], it[0]))
        named = [f"{printable(_shown(name), 100)} ({count})" for name, count in ranked[:_NAMED]]
        more = f" and {len(ranked) - len(named)} more" if len(ranked) > len(named) else ""
        reporter.notice(code, f"{start}: {', '.join(named)}{more}", self._source)


def _shown(iri: str) -> str:
    if not iri:
        return "of no class"
    name = short_name(iri)
    return prefixed(iri) if name.startswith("<") and prefixed(iri) != iri else name

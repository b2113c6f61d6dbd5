"""The texts after a record's labels to values in Kernel syntax, with the options and limits of one input."""

from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import repeat
from typing import NamedTuple

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.meaning import NO_MEANINGS, Meanings
from kernel_rdf.model.outline import CACHED_FIELDS, Outline
from kernel_rdf.model.properties import role_of
from kernel_rdf.model.terms import STORY_PARTS, Term
from kernel_rdf.model.value import Peers, atoms
from kernel_rdf.syntax.items import one_line
from kernel_rdf.syntax.lines import XML_LABELS
from kernel_rdf.syntax.story_checks import Check, checks_for
from kernel_rdf.syntax.value_reader import Syntax, read_values


class Plan(NamedTuple):
    """What records with the same labels share."""

    outline: Outline
    syntaxes: list[Syntax]
    checks: list[Check]
    has_xml: bool


class ElementReader:
    """What a dialect needs to read a record."""

    def __init__(
        self, source: str | None, reporter: Reporter, keep_whole: tuple[str, ...] = (), meanings: Meanings = NO_MEANINGS
    ) -> None:
        self.source = source
        self.reporter = reporter
        self.values_left: int | None = None  # counted only in a record that is large enough to have too many
        self.syntax = lru_cache(maxsize=1024)(self._find_syntax)
        self._cached_plan = lru_cache(maxsize=256)(self._make_plan)
        self._whole = [label.resolve(name).term for name in keep_whole]
        self._mapped_kinds = {meaning.key: role_of(meaning).like.kind for meaning in meanings}
        self._doubtful = False
        self._doubts = repeat(self._doubt)

    def fault(self, code: str, message: str, line: int) -> None:
        """Warn of a fault in this input."""
        self.reporter.fault(code, message, self.source, line)

    def counted(self, values: Peers) -> Peers:
        """The same values, unless they take the record past the limit."""
        if self.values_left is not None:
            self.values_left -= sum(len(value.codes) or 1 for value in atoms(values)) or 1
            if self.values_left < 0:
                raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
        return values

    def values(self, texts: Sequence[str], syntaxes: list[Syntax], numbers: Sequence[int]) -> tuple[Peers, ...]:
        """The values of each text."""
        self._doubtful = False
        found = map(read_values, texts, syntaxes, self._doubts)
        values = tuple(found if self.values_left is None else map(self.counted, found))
        if self._doubtful:
            # Seldom needed, so the lines of warnings are found by a second reading.
            for text, syntax, number in zip(texts, syntaxes, numbers, strict=True):
                read_values(text, syntax, partial(self.fault, line=number))
        return values

    def entry(self, texts: Sequence[str], numbers: Sequence[int], plan: Plan) -> Entry:
        """A whole record in Kernel syntax."""
        outline, syntaxes, checks, has_xml = plan
        values = self.values(list(map(one_line, texts)) if has_xml else texts, syntaxes, numbers)
        entry = tuple.__new__(Entry, (outline, values, self.source, numbers, None, None, None))
        for check in checks:
            check(entry, self.reporter)
        return entry

    def _doubt(self, code: str, message: str) -> None:
        self._doubtful = True

    def _is_whole(self, term: Term) -> bool:
        return any(label.same_term(term, whole) for whole in self._whole)

    def _find_syntax(self, term: Term) -> Syntax:
        whole_parts = [index for index, part in enumerate(STORY_PARTS.get(term, ())) if self._is_whole(part)]
        kind = self._mapped_kinds.get(label.map_key(term.label), term.kind) if self._mapped_kinds else term.kind
        return Syntax(self.reporter.strict, self._is_whole(term), kind in ("title", "prose"), whole_parts)

    def _make_plan(self, outline: Outline, checks_labels: bool = False) -> Plan:
        syntaxes = [self.syntax(field.term) for field in outline.fields]
        checks = checks_for(outline, checks_labels and self.reporter.strict)
        return Plan(outline, syntaxes, checks, any(name.lower() in XML_LABELS for name in outline.names))

    def plan_for(self, outline: Outline, checks_labels: bool = False) -> Plan:
        """The plan of an outline. Those of very large records are not kept."""
        return (self._cached_plan if len(outline.names) <= CACHED_FIELDS else self._make_plan)(outline, checks_labels)

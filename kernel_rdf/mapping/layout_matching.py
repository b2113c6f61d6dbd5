"""Finding the triple that each reference in a layout points at, also after edits."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice, product

from kernel_rdf.mapping import layout
from kernel_rdf.mapping.kernel import predicate_of
from kernel_rdf.mapping.layout import Layout
from kernel_rdf.model.entry import part_term
from kernel_rdf.model.statement import Statement
from kernel_rdf.model.terms import Term

# A predicate and a fingerprint.
Slot = tuple[str, str]

_MOST_VALUES_HASHED = 2_000_000
_MOST_TRIES = 4096
_MOST_PAIRS_COMPARED = 2500


class Matching:
    """The Kernel triples of one subject, shared out among its layouts."""

    def __init__(self, layouts: list[Layout], kernel: list[Statement], others: list[Statement]) -> None:
        self._pool: dict[Slot, list[Statement]] = {}
        for statement in kernel:
            self._pool.setdefault((statement[0], layout.fingerprint(statement[1], statement[2])), []).append(statement)
        # The terms whose values were edited or deleted, by the slots that no triple fills any more.
        self.changed: dict[Slot, Term] = {}
        self.is_guess = False
        # For each layout, the triple behind each reference that has a fingerprint; None where it is deleted.
        self.found: list[list[Statement | None]] = []
        slots = [self._match(one) for one in layouts]
        claimed = {statement for statements in self.found for statement in statements}
        self.added = sorted(statement for statement in kernel if statement not in claimed)
        if self.changed and self.added:
            edits = self._pair_edits(others)
            for statements, own in zip(self.found, slots, strict=True):
                statements[:] = [it or edits.get(slot) for it, slot in zip(statements, own, strict=True)]
            placed = set(edits.values())
            self.added = [statement for statement in self.added if statement not in placed]

    def _match(self, arrangement: Layout) -> list[Slot]:
        slots: list[Slot] = []
        found: list[Statement | None] = []
        choices: dict[Slot, list[Statement]] = {}
        for field, parts in zip(arrangement.outline.fields, arrangement.references, strict=True):
            for position, references in enumerate(parts):
                term = part_term(field.parts, position) if field.parts else field.term
                predicate = predicate_of(term, arrangement.namespace)
                for _, mark in references:
                    if mark:
                        slots.append(slot := (predicate, mark))
                        candidates = self._candidates(slot)
                        found.append(candidates[0] if candidates else None)
                        if not candidates:
                            self.changed[slot] = term
                        elif len(candidates) > 1:
                            choices[slot] = sorted(candidates)
        self.found.append(self._choose(slots, found, choices, arrangement.check) if choices else found)
        return slots

    def _candidates(self, slot: Slot) -> list[Statement]:
        predicate, mark = slot
        if len(mark) > layout.SHORT and slot not in self._pool:
            for statement in self._pool.get((predicate, mark[: layout.SHORT]), []):
                self._pool[predicate, layout.long_fingerprint(*statement[1:])] = [statement]
        return self._pool.get(slot, [])

    def _choose(
        self, slots: list[Slot], found: list[Statement | None], choices: dict[Slot, list[Statement]], check: str
    ) -> list[Statement | None]:
        """Another record of this subject has a value with the same fingerprint: let the layout's check decide."""
        tries = min(_MOST_TRIES, _MOST_VALUES_HASHED // len(slots))
        for picks in islice(product(*choices.values()), tries):
            picked = dict(zip(choices, picks, strict=True))
            attempt = [picked.get(slot, statement) for slot, statement in zip(slots, found, strict=True)]
            if layout.check_of(filter(None, attempt)) == check:
                return attempt
        self.is_guess = True
        return [choices[slot][0] if slot in choices else it for slot, it in zip(slots, found, strict=True)]

    def _pair_edits(self, others: Iterable[Statement]) -> dict[Slot, Statement]:
        """Give each empty slot a new value of the same predicate."""
        empty: dict[str, list[Slot]] = defaultdict(list)
        new: dict[str, list[Statement]] = defaultdict(list)
        for slot in self.changed:
            empty[slot[0]].append(slot)
        for statement in self.added:
            new[statement[0]].append(statement)
        # The derived layer is seldom edited too, so it often still has the old text.
        old_texts = {layout.fingerprint(text, ""): text for _, text, _ in others}
        edits: dict[Slot, Statement] = {}
        for predicate, slots in empty.items():
            statements = new[predicate]
            if 1 < len(slots) * len(statements) <= _MOST_PAIRS_COMPARED:
                edits |= (paired := _pair_by_likeness(slots, statements, old_texts))
                slots = [slot for slot in slots if slot not in paired]
                statements = [statement for statement in statements if statement not in paired.values()]
            self.is_guess |= len(slots) * len(statements) > 1
            edits.update(zip(slots, statements, strict=False))
        return edits


def _pair_by_likeness(
    slots: list[Slot], statements: list[Statement], old_texts: dict[str, str]
) -> dict[Slot, Statement]:
    from difflib import SequenceMatcher

    scored = [
        (-SequenceMatcher(None, old[:200].lower(), statement[1][:200].lower()).ratio(), slot, statement)
        for slot in slots
        if (old := old_texts.get(slot[1][: layout.SHORT]))
        for statement in statements
    ]
    paired: dict[Slot, Statement] = {}
    for score, slot, statement in sorted(scored):
        if score < -0.4 and slot not in paired and statement not in paired.values():
            paired[slot] = statement
    return paired

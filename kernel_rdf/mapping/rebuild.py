"""The records of one subject, rebuilt from triples that this package wrote and anyone may have edited."""

from collections import Counter
from collections.abc import Iterator

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.problems import excerpt, printable
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.mapping import crosswalk, kernel, layout
from kernel_rdf.mapping.derived_conflicts import derived_from, reconcile
from kernel_rdf.mapping.layout import Layout
from kernel_rdf.mapping.layout_matching import Matching
from kernel_rdf.mapping.rdf_objects import Nodes, to_values
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, part_term, with_meanings
from kernel_rdf.model.namespaces import LABEL, short_name
from kernel_rdf.model.outline import BATCH_HEADER, DialectName
from kernel_rdf.model.statement import LAYOUT, Statement
from kernel_rdf.model.terms import EXTRA_PART, HEADER_IDENTIFIER, IDENTIFIER, SHADOW_IDENTIFIER, WHERE, Term
from kernel_rdf.model.value import EMPTY, Peers, Value, atom, changed, from_parts, trimmed
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.editing import with_added
from kernel_rdf.syntax.items import Item

_Addition = tuple[Term, Peers]


class Rebuilder:
    """Rebuilds the subjects of one input, and counts the properties that have no place in a record."""

    def __init__(
        self, source: str | None, reporter: Reporter, nodes: Nodes, unplaced: Counter[str], namespace: str | None
    ) -> None:
        self._source = source
        self._reporter = reporter
        self._nodes = nodes
        self._unplaced = unplaced
        self._namespace = namespace
        self._given_namespaces = (namespace, LABEL) if namespace else (LABEL,)
        self._subject = ""

    def is_ours(self, statements: list[Statement]) -> bool:
        """Whether a subject without a layout still has a triple of the Kernel layer."""
        return any(kernel.own_term(predicate, self._given_namespaces) for predicate, _, _ in statements)

    def rebuild(
        self, subject: str, statements: list[Statement], positions: list[int]
    ) -> list[tuple[int | None, Entry]]:
        """Each record, with the position of its layout in the input if it has one."""
        self._subject = subject
        layouts = self._layouts(statements, positions)
        namespaces = tuple({it.namespace: None for it in layouts.values()} | dict.fromkeys(self._given_namespaces))
        terms: dict[str, Term | None] = {}
        told: list[Statement] = []
        others: list[Statement] = []
        for statement in dict.fromkeys(statements):
            predicate = statement[0]
            if predicate not in terms:
                terms[predicate] = _term_of(predicate, namespaces)
            if terms[predicate]:
                told.append(statement)
            elif predicate != LAYOUT:
                others.append(statement)
        if derived := self._derived_among(told, list(layouts.values()), others):
            told, others = [it for it in told if it not in derived], [*others, *sorted(derived)]
        matching = Matching(list(layouts.values()), told, others)
        if matching.is_guess:
            self._warn("ambiguous-edit", "several values changed at once, so they may have swapped places")
        added = [(term, self._values(term, it)) for it in matching.added if (term := terms[it[0]])]
        entries = [self._fill(one, found, added) for one, found in zip(layouts.values(), matching.found, strict=True)]
        if not entries:
            entries, added = [self._without_layout(added)], []
        entries[0] = self._append(entries[0], added)
        entries[0] = self._append(entries[0], self._reconcile(entries, others, matching))
        return list(zip(layouts, entries, strict=True)) if layouts else [(None, entries[0])]

    def _derived_among(self, told: list[Statement], layouts: list[Layout], others: list[Statement]) -> set[Statement]:
        """A map's property may be in the namespace of the labels, and then its triples look like the Kernel layer's."""
        mapped = {meaning.property for one in layouts for meaning in one.outline.meanings}
        if not (doubtful := {statement for statement in told if statement[0] in mapped}):
            return set()
        labels = {kernel.predicate_of(field.term, one.namespace) for one in layouts for field in one.outline.fields}
        derived = {statement for statement in doubtful if statement[0] not in labels}
        matching = Matching(layouts, [it for it in told if it not in derived], others)
        trial = Rebuilder(None, SILENT, self._nodes, Counter(), self._namespace)
        entries = [trial._fill(one, found, []) for one, found in zip(layouts, matching.found, strict=True)]
        return derived | (doubtful.intersection(matching.added) & derived_from(self._subject, entries))

    def _warn(self, code: str, message: str, _: int = 0) -> None:
        self._reporter.fault(code, f"<{printable(self._subject, 100)}>: {message}", self._source)

    def _layouts(self, statements: list[Statement], positions: list[int]) -> dict[int, Layout]:
        first_seen: dict[str, int] = {}
        for text, position in zip((text for name, text, _ in statements if name == LAYOUT), positions, strict=True):
            first_seen.setdefault(text, position)
        layouts = {}
        for text, position in first_seen.items():
            try:
                layouts[position] = layout.parse(text)
            except layout.DamagedLayout as damage:
                self._warn("bad-layout", f"the layout {excerpt(text)} {damage}, so values come in vocabulary order")
        return layouts

    def _values(self, term: Term, statement: Statement) -> Peers:
        values = crosswalk.borrowed_values(term, statement, self._nodes)
        if not values and statement[1].strip():
            self._unplaced[statement[0]] += 1
        return values

    def _assemble(self, items: list[Item], dialect: DialectName, namespace: str | None) -> Entry:
        entry = DIALECTS[dialect].assemble(items, self._warn)
        return Entry(entry.outline, entry.values, self._source, (), self._subject, namespace)

    def _fill(self, arrangement: Layout, found: list[Statement | None], added: list[_Addition]) -> Entry:
        """Put values in a layout's places. What no longer fits its place goes to `added`."""
        if sum(len(statement[1]) for statement in found if statement) > limits.RECORD_BYTES:
            raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
        statements = iter(found)
        items = []
        for field, references in zip(arrangement.outline.fields, arrangement.references, strict=True):
            parts = []
            for position, part in enumerate(references):
                term = part_term(field.parts, position) if field.parts else field.term
                values = list(self._part(term, part, statements))
                if field.parts and any(value.subvalues for value in values):
                    added += [(term, (value,)) for value in values if value.subvalues]
                    values = [value for value in values if not value.subvalues]
                parts.append(trimmed(values))
            deleted = not any(parts) and any(references)
            if not deleted or (field.parts and not field.is_header):
                items.append(Item(field.name, () if deleted else from_parts(parts), field.embedded, field.is_header))
        namespace = arrangement.namespace if arrangement.namespace != LABEL else None
        entry = self._assemble(items or [Item("erc", ())], arrangement.outline.dialect, namespace)
        return with_meanings(entry, arrangement.outline.meanings)

    def _part(
        self, term: Term, references: list[layout.Reference], found: Iterator[Statement | None]
    ) -> Iterator[Value]:
        for flags, mark in references:
            statement = next(found) if mark else None
            for value in self._values(term, statement) if statement else () if mark else (EMPTY,):
                if flags and not value.subvalues:
                    inverted = value.text != "" and (value.inverted or layout.INVERTED in flags)
                    value = changed(value, inverted=inverted, hints=flags.removeprefix(layout.INVERTED))
                yield value

    def _without_layout(self, added: list[_Addition]) -> Entry:
        added = sorted((it for it in added if it[1]), key=lambda it: crosswalk.vocabulary_order(it[0]))
        terms = {term for term, _ in added}
        if HEADER_IDENTIFIER in terms:
            header = [
                next((it for it in added if it[0] is term), None) for term in (HEADER_IDENTIFIER, SHADOW_IDENTIFIER)
            ]
            start = Item(BATCH_HEADER, from_parts(it[1] for it in header if it), is_header=True)
            added = [it for it in added if it not in header]
            return self._append(self._assemble([start], "ezid", self._namespace), added)
        if not terms & {WHERE, IDENTIFIER} and not self._subject.startswith(("urn:uuid:", "_:")):
            # Nothing else in the record would say what it is about.
            added = sorted([*added, (WHERE, (atom(self._subject),))], key=lambda it: crosswalk.vocabulary_order(it[0]))
        return self._append(self._assemble([Item("erc", ())], "erc", self._namespace), added)

    def _append(self, entry: Entry, added: list[_Addition]) -> Entry:
        if not added:
            return entry
        dialect = entry.outline.dialect
        new = [Item(_name_for(term, dialect), values) for term, values in added if values]
        made = self._assemble(with_added(entry, new), dialect, entry.label_namespace)
        return with_meanings(made, entry.outline.meanings)

    def _reconcile(self, entries: list[Entry], others: list[Statement], matching: Matching) -> list[_Addition]:
        """Warn of the other triples that contradict the records, and return the elements that only RDF has."""
        conflicts, extras = reconcile(
            self._subject, entries, others, set(matching.changed.values()), bool(matching.found)
        )
        for predicate, text, kind in conflicts:
            shown = excerpt(text) + (printable(kind, 40) if kind.startswith("@") else "")
            message = f"{short_name(predicate)} {shown} disagrees with the Kernel layer, which wins"
            self._warn("derived-conflict", message)
        additions: list[_Addition] = []
        for predicate, text, kind in extras:
            term = crosswalk.ELEMENT_OF.get(crosswalk.dublin_core_name(predicate) or "")
            if term and (values := to_values(term, text, kind, self._nodes, respell_dates=True)):
                additions.append((term, values))
            else:
                self._unplaced[predicate] += 1
        return sorted(additions, key=lambda it: crosswalk.vocabulary_order(it[0]))


def _term_of(predicate: str, namespaces: tuple[str, ...]) -> Term | None:
    return kernel.own_term(predicate, namespaces) or kernel.borrowed_term(predicate)


def _name_for(term: Term, dialect: DialectName) -> str:
    if term in (HEADER_IDENTIFIER, SHADOW_IDENTIFIER):
        return DIALECTS[dialect].name_for(IDENTIFIER)
    name = DIALECTS[dialect].name_for(term)
    # A local predicate such as label:who must not turn into the Kernel term, nor label:erc open a second record.
    return f"local-{name}" if term is not EXTRA_PART and not term.iri and label.resolve(name).term.iri else name

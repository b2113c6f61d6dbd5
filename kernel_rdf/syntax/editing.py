"""Changing a record's dialect, and adding or replacing elements without changing what the others mean."""

from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, groups_of, with_elements, with_meanings
from kernel_rdf.model.outline import DialectName
from kernel_rdf.model.value import from_parts, parts_of
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.items import Item, items_of
from kernel_rdf.syntax.mapped_values import mapped_values


def in_dialect(entry: Entry, name: DialectName | None, reporter: Reporter) -> Entry:
    """Rewrite an entry in a dialect, if one is asked for. Stories are unfolded: their labels do not carry over."""
    if name is None or entry.outline.dialect == name:
        return entry

    def warn(code: str, message: str, _: int) -> None:
        about = f"<{printable(entry.subject, 100)}>: " if entry.subject and not entry.lines else ""
        reporter.notice(code, about + message, entry.source, entry.line_of())

    dialect = DIALECTS[name]
    told = [
        Item(dialect.name_for(term), mapped_values(term, values, entry.outline.dialect) if term.meaning else values)
        for term, values, _ in groups_of(entry, everything=True)
    ]
    made = dialect.assemble(dialect.inserted([*dialect.opening], 1, told) or [Item("erc", ())], warn)
    # A label that the new dialect cannot hold is respelled, and its meaning follows it.
    terms = (field.term for field in entry.outline.fields)
    respelled = [it.meaning._replace(key=label.map_key(dialect.name_for(it))) for it in terms if it.meaning]
    meanings = {meaning.key: meaning for meaning in (*respelled, *entry.outline.meanings)}
    return with_meanings(with_elements(entry, made), frozenset(meanings.values()))


def with_added(entry: Entry, new: list[Item]) -> list[Item]:
    """New elements go at the end, or before a closing stretch in which their labels would mean something else."""
    fields = entry.outline.fields
    end = len(fields)
    if (fields[-1].segment or not fields[-1].primary) and not fields[-1].embedded:
        end = next(index for index, field in enumerate(fields) if field.segment or not field.primary)
    return DIALECTS[entry.outline.dialect].inserted(items_of(entry), end, new)


def with_replaced(entry: Entry, new: Item) -> tuple[list[Item], bool]:
    """Put values in the first place that their term has, and empty its others. Say whether there was a place."""
    wanted = label.resolve(new.name).term
    left = new.values
    items = []
    for field, item in zip(entry.outline.fields, items_of(entry), strict=True):
        parts = list(parts_of(item.values))
        if field.primary and wanted in field.parts[: len(parts)] and item.values:
            fits = not any(value.subvalues for value in left)
            parts[field.parts.index(wanted)], left = (left, ()) if fits else ((), left)
            items.append(item._replace(values=from_parts(parts)))
        elif field.primary and label.same_term(field.term, wanted):
            items += [item._replace(values=left)] if left or field.parts else []
            left = ()
        else:
            items.append(item)
    return items or [Item("erc", ())], not left

"""Adding and replacing elements without changing what the others mean."""

from collections import defaultdict

from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.value import Value, from_parts, parts_of
from kernel_rdf.syntax.assembly import Item, items_of
from kernel_rdf.syntax.detection import detect
from kernel_rdf.syntax.ezid_values import is_listed


def with_added(entry: Entry, new: list[Item]) -> list[Item]:
    """New elements go at the end, or before a closing stretch in which their labels would mean something else."""
    dialect, fields = entry.outline.dialect, entry.outline.fields
    end = len(fields)
    if (fields[-1].segment or not fields[-1].primary) and not fields[-1].embedded:
        end = next(index for index, field in enumerate(fields) if field.segment or not field.primary)
    items = items_of(entry)
    items[end:end] = _without_repeated_names(items, new) if dialect == "ezid" else new
    if dialect == "erc" and detect(tuple(it.name for it in items), ["-" * len(it.values) for it in items]) != "erc":
        # An added label such as _target would make the text read back as EZID's.
        items.insert(0, Item("erc", ()))
    return items


def _without_repeated_names(items: list[Item], new: list[Item]) -> list[Item]:
    """In EZID, further names join their element in silence: nothing about them changes."""
    places = {item.name: index for index, item in enumerate(items) if not item.embedded}
    names: dict[str, list[Value]] = defaultdict(list)
    rest = []
    for item in new:
        if is_listed(item.name):
            names[item.name] += item.values
        else:
            rest.append(item)
    for name in names.keys() & places.keys():
        items[places[name]] = items[places[name]]._replace(values=(*items[places[name]].values, *names.pop(name)))
    return [Item(name, tuple(values)) for name, values in names.items()] + rest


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

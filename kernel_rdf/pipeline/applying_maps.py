"""Giving records the meanings of a map, or those that their export noted."""

from functools import lru_cache

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.mapping.meanings import are_sound
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, with_meanings
from kernel_rdf.model.label_map import LabelMap, meanings_of
from kernel_rdf.model.meaning import Meanings


class Mapper:
    """A row of the map wins over what a record has brought with it. Other labels keep their meanings."""

    def __init__(self, label_map: LabelMap | None) -> None:
        label_map = label_map or LabelMap()
        self._meanings = meanings_of(label_map)
        self._keys = {label.map_key(rule.label) for rule in label_map.rules}
        self._merged = lru_cache(maxsize=256)(self._merge)

    def _merge(self, brought: Meanings) -> Meanings:
        return self._meanings | {meaning for meaning in brought if meaning.key not in self._keys}

    def mapped(self, entry: Entry, reporter: Reporter) -> Entry:
        """The same labels and values."""
        brought = entry.outline.meanings
        if entry.origin and entry.origin.meanings:
            if are_sound(entry.origin.meanings):
                brought = entry.origin.meanings
            else:
                message = "the export's note names a property that no map can have, so its labels are not mapped"
                reporter.fault("bad-origin", message, entry.source, entry.line_of())
        return with_meanings(entry, self._merged(brought))

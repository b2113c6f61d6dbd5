"""Keeping the records that match a pattern, and the elements that are asked for."""

import re
import unicodedata
from collections.abc import Iterable, Iterator

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.formats.base import Choice
from kernel_rdf.formats.tables.headings import is_label_of
from kernel_rdf.mapping.citation import retold_hs
from kernel_rdf.mapping.retelling import as_erc
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, groups_of, with_elements
from kernel_rdf.model.terms import FOUR_HS, Term
from kernel_rdf.model.value import Peers, atoms, from_parts, parts_of
from kernel_rdf.syntax.dialects import DIALECTS
from kernel_rdf.syntax.items import Item, items_of


def checked_pattern(pattern: str) -> re.Pattern[str]:
    """Case does not count, nor whether an accent is typed as part of its letter."""
    try:
        return re.compile(unicodedata.normalize("NFC", pattern), re.IGNORECASE)
    except (re.error, TypeError, OverflowError, RecursionError) as error:
        advice = "put a backslash before a character such as ( or * that is meant as it is"
        raise UsageError(
            f"the pattern {excerpt(str(pattern))} is not a regular expression: {error}; {advice}"
        ) from None


def _lacking(entry: Entry, names: Iterable[str]) -> dict[str, list[str]]:
    """The names that a record has no element for, by the Dublin Core element that may stand in for each."""
    present = {term for term, _, _ in groups_of(entry)}
    lacking: dict[str, list[str]] = {}
    for name in names:
        term = label.resolve(name).term
        if term.dublin_core and term not in present and (term in FOUR_HS or term.story == "dublin-core"):
            lacking.setdefault(term.dublin_core, []).append(name)
    return lacking


class Chooser:
    """Applies a choice to one record after another, and notes which of its labels it has met."""

    def __init__(self, choice: Choice) -> None:
        self._choice = choice
        self._pattern = None if choice.match is None else checked_pattern(choice.match)
        self.met: set[str] = set()

    def chosen(self, entry: Entry) -> Entry | None:
        """What goes on of a record. It keeps its subject, whatever it loses."""
        if self._pattern:
            texts = (str(value) for values in self._searched(entry) for value in atoms(values))
            if not any(self._pattern.search(unicodedata.normalize("NFC", text)) for text in texts):
                return None
        entry = as_erc(entry) if self._choice.as_erc else entry
        return self._narrowed(entry) if self._choice.labels else entry

    def _searched(self, entry: Entry) -> Iterator[Peers]:
        name = self._choice.match_label
        names = [] if name is None else [name]
        lacking = _lacking(entry, names)
        for term, values, index in groups_of(entry, everything=True):
            if name is None or self._is_among(term, names, lacking, entry.outline.names[index]):
                yield values
        if name is not None and (wanted := label.resolve(name).term) in FOUR_HS:
            self.met.add(name)
            yield from retold_hs(entry)[wanted]

    def _is_among(self, term: Term, names: Iterable[str], lacking: dict[str, list[str]], typed: str = "") -> bool:
        found = {it for it in names if label.same_term(term, label.resolve(it).term) or is_label_of(it, typed)}
        found.update(lacking.get(term.dublin_core, ()))
        self.met |= found
        return bool(found)

    def _narrowed(self, entry: Entry) -> Entry:
        """The line that opens a record always stays."""
        items, names = [], self._choice.labels
        lacking = _lacking(entry, names)
        for index, (field, item) in enumerate(zip(entry.outline.fields, items_of(entry), strict=True)):
            if field.is_header or self._is_among(field.term, names, lacking, field.name):
                items.append(item)
            elif field.parts:
                told = zip(field.parts, parts_of(item.values), strict=False)
                parts = [part if self._is_among(term, names, lacking) else () for term, part in told]
                holds_others = index == 0 or field.segment or index + 1 in entry.outline.embedded or not field.primary
                if any(parts) or holds_others:
                    items.append(item._replace(values=from_parts(parts) if any(parts) else ()))
        made = DIALECTS[entry.outline.dialect].assemble(items or [Item("erc", ())])
        return with_elements(entry, made)._replace(subject=subject_for(entry))

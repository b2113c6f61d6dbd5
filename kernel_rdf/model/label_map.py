"""What an institution's own labels mean: the rows of its DCTAP profile."""

import re
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.model import label
from kernel_rdf.model.meaning import Meaning, Meanings
from kernel_rdf.model.properties import mapped_term
from kernel_rdf.model.terms import Term


class Rule(NamedTuple):
    """One row. Whatever the row leaves blank is empty or None."""

    label: str
    property: str = ""  # a full IRI
    mandatory: bool | None = None
    repeatable: bool | None = None
    is_iri: bool | None = None
    constraint_type: str = ""  # in lower case
    constraint: str = ""
    note: str = ""
    separator: str = ""


class LabelMap(NamedTuple):
    """It can be sent to another process, and be the key of a cache."""

    rules: tuple[Rule, ...] = ()

    def rule_for(self, name: str) -> Rule | None:
        """The row of a label or a heading."""
        return rules_by_key(self).get(label.map_key(name))


@lru_cache(maxsize=16)
def rules_by_key(label_map: LabelMap) -> dict[str, Rule]:
    """The first row of each label, by its `map_key`."""
    return {label.map_key(rule.label): rule for rule in reversed(label_map.rules)}


def term_of(rule: Rule) -> Term:
    """The term that a row is about. It has a meaning if the row gives a local label a property."""
    name = label.from_heading(rule.label)
    term = label.resolve(name or "_").term
    if not (rule.property and label.is_mappable(term)):
        return term
    return mapped_term(term, Meaning(label.map_key(name), rule.property, bool(rule.is_iri), rule.separator))


@lru_cache(maxsize=16)
def meanings_of(label_map: LabelMap) -> Meanings:
    """All that a map adds to records."""
    return frozenset(filter(None, (term_of(rule).meaning for rule in label_map.rules)))


def choices_of(rule: Rule) -> list[str]:
    """The items of a pick list, which may hold spaces, or the stems of IRIs.

    >>> choices_of(Rule("Medium", constraint_type="picklist", constraint="glass plate | film, colour"))
    ['glass plate', 'film, colour']
    """
    if not rule.constraint_type:
        return [rule.constraint]
    mark = next((it for it in "\n|;," if it in rule.constraint), "\n")
    items = re.split(r"[\s|;,]+", rule.constraint) if rule.constraint_type == "iristem" else rule.constraint.split(mark)
    return [item.strip() for item in items if item.strip()]

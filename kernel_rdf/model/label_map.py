"""What an institution's own labels mean: the rows of its DCTAP profile."""

from typing import NamedTuple

from kernel_rdf.model import label


class Rule(NamedTuple):
    """One row. Whatever the row leaves blank is empty or None."""

    label: str
    property: str = ""  # a full IRI
    mandatory: bool | None = None
    repeatable: bool | None = None
    is_iri: bool | None = None
    constraint_type: str = ""
    constraint: str = ""
    note: str = ""
    separator: str = ""


class LabelMap(NamedTuple):
    """It can be sent to another process, and be the key of a cache."""

    rules: tuple[Rule, ...] = ()

    def rule_for(self, name: str) -> Rule | None:
        """The row of a label or a heading."""
        return next((rule for rule in self.rules if label.normalize(rule.label) == label.normalize(name)), None)

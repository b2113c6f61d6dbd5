"""The labels in a site's records that are not Kernel terms. No value is looked at, since values may be private."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.opening import Source
from kernel_rdf.formats.base import Reading
from kernel_rdf.mapping.kernel import predicate_of
from kernel_rdf.model.label import tidy
from kernel_rdf.model.label_map import Rule, term_of
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.pipeline.road import Road

# What XML or HTML cannot hold, and what would reorder the text around it. str.isprintable varies with Python.
_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class LocalLabel(NamedTuple):
    """A label's predicate, in two parts, and each way in which the records spell it."""

    namespace: str
    name: str
    spellings: tuple[str, ...]
    note: str = ""  # these two come from a map
    broader: str = ""

    @property
    def iri(self) -> str:
        """The predicate that the converter writes."""
        return self.namespace + self.name

    @property
    def definition(self) -> str:
        """The site's own, or else all that can be said without asking."""
        stock = f'The value of the element labelled "{self.spellings[0]}", a local label that is not a Kernel term.'
        return self.note or stock


def labels_in(sources: Source | Iterable[Source], reading: Reading, reporter: Reporter) -> tuple[LocalLabel, ...]:
    """The local labels of all the records and of the map, in an order that does not depend on theirs."""
    road = Road(reading, reporter)
    seen = {
        (reading.label_namespace or entry.label_namespace or LABEL, field.term.label, field.name): field.term
        for entry in road.run(road.parts(sources))
        for field in entry.outline.fields
        if not field.term.iri
    }
    spellings: dict[tuple[str, str], set[str]] = {}
    for (namespace, _, spelling), term in seen.items():
        spellings.setdefault((namespace, predicate_of(term, "")), set()).add(showable(spelling))
    terms = {term_of(rule): rule for rule in (reading.map.rules if reading.map else ())}
    rules = {predicate_of(term, ""): rule for term, rule in terms.items() if not term.iri}
    for name in rules:
        spellings.setdefault((reading.label_namespace or LABEL, name), set())
    return tuple(_described(*key, sorted(spellings[key]), rules.get(key[1])) for key in sorted(spellings))


def _described(namespace: str, name: str, spellings: list[str], rule: Rule | None) -> LocalLabel:
    if rule is None:
        return LocalLabel(namespace, name, tuple(spellings))
    broader = rule.property if rule.property != namespace + name else ""
    spelled = tuple(dict.fromkeys([showable(rule.label), *spellings]))
    return LocalLabel(namespace, name, spelled, showable(tidy(rule.note)), broader)


def showable(text: str) -> str:
    """A user's text as a page or an XML file can hold it."""
    return _UNSHOWABLE.sub(lambda found: f"\\u{ord(found[0]):04X}", text)

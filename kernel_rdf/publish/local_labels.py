"""The labels in a site's records that are not Kernel terms. No value is looked at, since values may be private."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.opening import Source
from kernel_rdf.formats.base import Reading
from kernel_rdf.mapping.kernel import predicate_of
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.pipeline.road import Road

# What XML or HTML cannot hold, and what would reorder the text around it. str.isprintable varies with Python.
_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class LocalLabel(NamedTuple):
    """A label's predicate, in two parts, and each way in which the records spell it."""

    namespace: str
    name: str
    spellings: tuple[str, ...]

    @property
    def iri(self) -> str:
        """The predicate that the converter writes."""
        return self.namespace + self.name

    @property
    def definition(self) -> str:
        """All that can be said without asking the site."""
        return f'The value of the element labelled "{self.spellings[0]}", a local label that is not a Kernel term.'


def labels_in(sources: Source | Iterable[Source], reading: Reading, reporter: Reporter) -> tuple[LocalLabel, ...]:
    """The local labels of all the records, in an order that does not depend on theirs."""
    road = Road(reading, reporter)
    seen = {
        (reading.label_namespace or entry.label_namespace or LABEL, field.term.label, field.name): field.term
        for entry in road.run(road.parts(sources))
        for field in entry.outline.fields
        if not field.term.iri
    }
    spellings: dict[tuple[str, str], set[str]] = {}
    for (namespace, _, spelling), term in seen.items():
        shown = _UNSHOWABLE.sub(lambda found: f"\\u{ord(found[0]):04X}", spelling)
        spellings.setdefault((namespace, predicate_of(term, "")), set()).add(shown)
    return tuple(LocalLabel(*key, tuple(sorted(spellings[key]))) for key in sorted(spellings))

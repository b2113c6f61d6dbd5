"""Drafting a map from the labels that occur: what `kernel-rdf map` does."""

import csv
import io
from collections import Counter
from collections.abc import Iterable
from typing import Unpack

from kernel_rdf.errors.problems import printable
from kernel_rdf.files.opening import Source
from kernel_rdf.library.records import Record
from kernel_rdf.library.sources import parts_from
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.label_map import Rule, term_of
from kernel_rdf.model.namespaces import short_name
from kernel_rdf.model.terms import Term
from kernel_rdf.pipeline.options import ReadOptions, reading_from
from kernel_rdf.pipeline.road import Road

_HEADINGS = (
    *("propertyLabel", "propertyID", "mandatory", "repeatable", "valueNodeType", "valueConstraint"),
    *("valueConstraintType", "separator", "note", "records", "sample"),
)
_TRUTH = {None: "", True: "true", False: "false"}
_NODE_TYPES = {None: "", True: "IRI", False: "literal"}


def draft_map(
    source: Source | Iterable[Source] | Record | Iterable[Record],
    format: str | None = None,
    **options: Unpack[ReadOptions],
) -> str:
    """Return a map as CSV, with a row for each label, the number of records that have it and a sample value.

    It takes the options of `read`. The rows of a `map` that is given are kept, so a draft can be brought up to date.
    """
    road = Road(*reading_from(format, options))
    rules = {_key(term_of(rule)): rule for rule in (road.reading.map.rules if road.reading.map else ())}
    counts: Counter[str] = Counter()
    samples: dict[str, str] = {}
    for entry in road.run(parts_from(source, road)):
        keys = set()
        for term, values, index in groups_of(entry):
            if term.synonym or not term.iri:
                keys.add(key := _key(term))
                if key not in rules:
                    rules[key] = _first_rule(entry, term, index)
                if key not in samples and not all(value.is_missing for value in values):
                    samples[key] = printable("; ".join(map(str, values)), 80)
        counts.update(keys)
    text = io.StringIO()
    # Quoted, since some spreadsheets also divide at a semicolon, and what follows that could be a formula.
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    text.write(",".join(_HEADINGS) + "\n")
    writer.writerows([*_cells(rule), counts[key], _guarded(samples.get(key, ""))] for key, rule in rules.items())
    return text.getvalue()


def _key(term: Term) -> str:
    return label.map_key(term.label)


def _first_rule(entry: Entry, term: Term, index: int) -> Rule:
    name = term.label if term.iri else entry.outline.names[index]
    name = label.from_heading(name) or "_"
    if meaning := term.meaning:
        return Rule(name, meaning.property, is_iri=meaning.is_iri or None, separator=meaning.separator)
    return Rule(name, f"dcterms:{term.dublin_core}" if term.dublin_core else "")


def _cells(rule: Rule) -> list[str]:
    named = short_name(rule.property).strip("<>") if "/" in rule.property else rule.property
    facts = (_TRUTH[rule.mandatory], _TRUTH[rule.repeatable], _NODE_TYPES[rule.is_iri])
    texts = (rule.label, named, *facts, rule.constraint, rule.constraint_type, rule.separator, rule.note)
    return list(map(_guarded, texts))


def _guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running the cell."""
    return "'" + text if text.lstrip().startswith(("=", "+", "-", "@")) else text

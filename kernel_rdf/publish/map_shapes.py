"""A map's rows as SHACL. They judge the Kernel layer, as validation/map_checks.py does."""

import re
from collections.abc import Iterator

from kernel_rdf.formats.rdf.writer import escape_string
from kernel_rdf.mapping.kernel import predicate_of
from kernel_rdf.mapping.meanings import IRI_PATTERN
from kernel_rdf.model.label_map import Rule, choices_of, term_of
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.publish.edition import Edition


def map_shape(edition: Edition) -> list[str]:
    """The block of Turtle, if the site has a map."""
    if not edition.rules:
        return []
    name = f"<{edition.base}shapes.ttl#Record>" if edition.base else "shape:MappedRecord"
    lines = [f"{name} a sh:NodeShape", "    sh:targetSubjectsOf kr:layout"]
    about = {"rdfs:label": edition.title, "dcterms:publisher": edition.publisher}
    lines += [f"    {predicate} {_quoted(text)}" for predicate, text in about.items() if text]
    lines += [f"    dcterms:license <{edition.license}>"] if edition.license else []
    for rule in edition.rules:
        path = predicate_of(term_of(rule), edition.label_namespace or LABEL)
        facts = " ;\n        ".join([f"sh:path <{path}>", *_facts(rule)])
        lines.append(f"    sh:property [\n        {facts}\n    ]")
    return [" ;\n".join(lines) + " ."]


def _quoted(text: str) -> str:
    return '"' + escape_string(text).replace("\0", "\\u0000") + '"'


def _facts(rule: Rule) -> Iterator[str]:
    yield f"sh:name {_quoted(rule.label)}"
    if rule.note:
        yield f"sh:description {_quoted(rule.note)}"
    if rule.mandatory:
        yield "sh:minCount 1"
    # One title may be several triples, and one triple several values with a separator. Only `validate` sees that.
    if rule.separator or term_of(rule).kind in ("title", "prose"):
        return
    if rule.repeatable is False:
        yield "sh:maxCount 1"
    for constraint in _constraints(rule):
        # A code such as (:unav) has another datatype, and is not held to it.
        yield f"sh:or ( [ sh:not [ sh:datatype xsd:string ] ] [ {constraint} ] )"


def _constraints(rule: Rule) -> Iterator[str]:
    if rule.is_iri:
        yield f'sh:pattern {_quoted(IRI_PATTERN)} ; sh:flags "i"'
    if rule.constraint_type == "pattern":
        yield f"sh:pattern {_quoted(rule.constraint)}"
    elif rule.constraint_type == "iristem":
        stems = "|".join(re.sub(r"[][\\.?*+(){}^$]", r"\\\g<0>", stem) for stem in choices_of(rule))
        yield f"sh:pattern {_quoted(f'^({stems})')}"
    elif rule.constraint_type.endswith("length"):
        yield f"sh:{rule.constraint_type[:3]}Length {int(rule.constraint)}"
    elif rule.constraint:
        yield f"sh:in ( {' '.join(map(_quoted, choices_of(rule)))} )"

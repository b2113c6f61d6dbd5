"""SHACL Core shapes for what the converter writes, in any profile.

Several records may share a subject, so no property has a maximum count, and no two properties are compared.
"""

from collections.abc import Iterable
from textwrap import fill

from kernel_rdf.dates import literals
from kernel_rdf.mapping import links, serials
from kernel_rdf.mapping.kernel import OWN_PREDICATES
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.dcmi import TERM_NAMES
from kernel_rdf.model.label_map import LabelMap, meanings_of
from kernel_rdf.model.namespaces import short_name
from kernel_rdf.model.properties import role_of
from kernel_rdf.model.statement import TYPE, URL
from kernel_rdf.model.terms import FOUR_HS, Term
from kernel_rdf.publish.edition import Edition
from kernel_rdf.publish.map_shapes import map_shape
from kernel_rdf.publish.namespaces import SHAPE_PREFIXES, turtle_prefixes

_PREDICATES = [short_name(iri) for iri, term in OWN_PREDICATES.items() if term.kind != "story"]
_DATE_TYPES = (literals.YEAR, literals.YEAR_MONTH, literals.DATE, literals.DATE_TIME, literals.EDTF)


def shapes_turtle(edition: Edition = Edition()) -> str:  # noqa: B008
    """The text of shapes.ttl."""
    blocks = [
        "# SHACL shapes for the RDF that kernel-rdf writes. A stub gives a warning; anything else is a violation.",
        turtle_prefixes(SHAPE_PREFIXES).rstrip(),
        _record(edition),
        *map(_complete, FOUR_HS),
        _STUB,
        *map(_kernel_property, _PREDICATES),
        *_helpers(),
        *map_shape(edition),
    ]
    return "\n\n".join(blocks) + "\n"


def _wrapped(words: Iterable[str], separator: str = " ") -> str:
    indent = " " * 8
    text = fill(separator.join(words), 110, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)
    return "\n" + text


def _any_datatype(names: Iterable[str]) -> str:
    return "sh:or (" + "".join(f"\n        [ sh:datatype {name} ]" for name in names) + "\n    )"


def _record(edition: Edition) -> str:
    rules = {
        "kr:completeness": "sh:in ( kr:complete kr:stub )",
        "kr:layout": 'sh:datatype xsd:string ; sh:pattern "^v[0-9]+ "',
        "kr:earliestYear": "sh:datatype xsd:integer",
        "kr:latestYear": "sh:datatype xsd:integer",
    }
    targets = _wrapped([*rules, *_PREDICATES], ", ")
    rules |= {f"dcterms:{name}": "sh:nodeKind sh:IRIOrLiteral" for name in TERM_NAMES}
    rules |= {short_name(predicate): "sh:nodeKind sh:IRI" for predicate in links.PREDICATES if predicate != TYPE}
    rules |= {
        "dcterms:title": "sh:nodeKind sh:Literal",
        "dcterms:identifier": "sh:datatype xsd:string",
        "dcterms:date": "sh:node shape:Date",
        "schema:url": 'sh:nodeKind sh:IRI ; sh:pattern "^https?://"',
        "bibo:issn": 'sh:datatype xsd:string ; sh:pattern "^[0-9]{4}-[0-9]{3}[0-9X]$"',
        "bibo:isbn": 'sh:datatype xsd:string ; sh:pattern "^[0-9]{13}$"',
    }
    rules |= {f"bibo:{name}": "sh:datatype xsd:string" for name in serials.PROPERTIES}
    for meaning in meanings_of(LabelMap(edition.rules)):
        # The map gives this property other values than a Kernel term would.
        if meaning.property in links.PREDICATES or (not role_of(meaning).is_element and meaning.property != URL):
            rules.pop(short_name(meaning.property), None)
    properties = " ;\n".join(f"    sh:property [ sh:path {path} ; {rule} ]" for path, rule in rules.items())
    return f"""\
shape:Record a sh:NodeShape ;
    rdfs:comment "A subject with a Kernel or kr: property. Other data in the graph is not judged."@en ;
    sh:targetSubjectsOf{targets} ;
    sh:nodeKind sh:IRI ;
{properties} ."""


def _complete(term: Term) -> str:
    return f"""\
shape:CompleteHas{term.label.title()} a sh:NodeShape ;
    sh:targetSubjectsOf kr:completeness ;
    sh:message "The record is marked complete, but {term.label} ({term.synonym}) is absent or missing."@en ;
    sh:or (
        [ sh:path {short_name(term.iri)} ; sh:qualifiedValueShape shape:Answer ; sh:qualifiedMinCount 1 ]
        [ sh:not [ sh:path kr:completeness ; sh:hasValue kr:complete ] ]
        shape:NoKernelLayer
    ) ."""


_STUB = """\
shape:Stub a sh:NodeShape ;
    sh:targetSubjectsOf kr:completeness ;
    sh:severity sh:Warning ;
    sh:message "The record is a stub: it does not answer all of who, what, when and where."@en ;
    sh:not [ sh:path kr:completeness ; sh:hasValue kr:stub ] ."""


def _kernel_property(name: str) -> str:
    return f"""\
shape:{name.replace(":", "-")} a sh:PropertyShape ;
    sh:targetSubjectsOf {name} ; sh:path {name} ; sh:node shape:KernelValue ;
    sh:message "{name} takes a string with no language tag, a value code or a kr:Value."@en ."""


def _helpers() -> list[str]:
    codes = [f"kr:{name}" for name in VALUE_CODES]
    answers = [f"kr:{name}" for name, code in VALUE_CODES.items() if not code.missing]
    return [
        f"""\
shape:KernelValue a sh:NodeShape ;
    rdfs:comment "One value, as the record gives it."@en ;
    {_any_datatype(["xsd:string ; sh:minLength 1", "kr:Value", *codes])} .""",
        f"""\
shape:Answer a sh:NodeShape ;
    rdfs:comment "A value that no code marks as missing."@en ;
    {_any_datatype(["xsd:string ; sh:minLength 1", "kr:Value", *answers])} .""",
        f"""\
shape:Date a sh:NodeShape ;
    rdfs:comment "A date that could be read, or the text of one that could not."@en ;
    {_any_datatype(["xsd:string", *map(short_name, _DATE_TYPES)])} .""",
        f"""\
shape:NoKernelLayer a sh:NodeShape ;
    rdfs:comment "The dc profile says that a record is complete, but leaves out the values that make it so."@en ;
    sh:property [ sh:maxCount 0 ; sh:path [ sh:alternativePath ({_wrapped(["kr:layout", *_PREDICATES])}
    ) ] ] .""",
    ]

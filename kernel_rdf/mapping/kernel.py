"""The Kernel layer: one triple for each value, and the way back from it."""

import re
from collections.abc import Container

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.mapping.xml_names import from_xml_name, to_xml_name
from kernel_rdf.model import label
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.namespaces import DC, KR, LABEL, PREFIXES, PURL_KERNEL, RDF
from kernel_rdf.model.statement import PLAIN, STRUCTURED, Statement
from kernel_rdf.model.terms import BY_LABEL, BY_SYNONYM, EXTRA_PART, HEADER_IDENTIFIER, SHADOW_IDENTIFIER, TERMS, Term
from kernel_rdf.model.value import SPACED, TIGHT, Peers, Value, atom, changed, hints_of
from kernel_rdf.syntax.value_reader import read_values
from kernel_rdf.syntax.value_writer import write_values

_DATATYPE_OF_CODE = {code: KR + code for code in VALUE_CODES}
_CODE_OF_DATATYPE = {datatype: code for code, datatype in _DATATYPE_OF_CODE.items()}
OWN_PREDICATES = {term.iri: term for term in (*TERMS, HEADER_IDENTIFIER, SHADOW_IDENTIFIER, EXTRA_PART)}
_OTHER_H_NUMBER = re.compile(r"https?://n2t\.(?:info|net)/ark:/?99152/(h[0-9]+)")


def checked_namespace(namespace: str, more_prefixes: Container[str] = ()) -> str:
    """Refuse a namespace for local labels whose predicates could not be written, or told from other terms."""
    if not is_iri(namespace) or not namespace.endswith(("#", "/")):
        raise UsageError(f'the label namespace {excerpt(namespace)} must be an absolute IRI that ends in "#" or "/"')
    taken = {*PREFIXES.values(), RDF, DC, PURL_KERNEL, "http://www.w3.org/2000/xmlns/"} - {LABEL}
    if namespace in taken or _OTHER_H_NUMBER.fullmatch(namespace + "h1"):
        raise UsageError(f"the label namespace {excerpt(namespace)} belongs to another vocabulary")
    scheme = namespace.partition(":")[0]
    if scheme in PREFIXES or scheme in BY_LABEL or scheme in more_prefixes:
        raise UsageError(f"JSON-LD would take the scheme of the label namespace {excerpt(namespace)} for a prefix")
    return namespace


def predicate_of(term: Term, namespace: str) -> str:
    """A Kernel term's h-number, or a local label in the given namespace."""
    return term.iri or namespace + to_xml_name(term.label)


def statement_of(predicate: str, value: Value) -> Statement:
    """The triple of a value that is not empty. Its word-order mark and hints are left to the layout."""
    text, codes = value.text, value.codes
    if not (value.subvalues or value.alternates or "\0" in text):
        if not codes:
            return predicate, text, PLAIN
        if len(codes) == 1 and codes[0] in _DATATYPE_OF_CODE:
            return predicate, text, _DATATYPE_OF_CODE[codes[0]]
    hints = hints_of(value).replace(SPACED, "").replace(TIGHT, "")
    spelled = write_values((changed(value, inverted=False, hints=hints),))
    # The leading space stays where it keeps what follows from being an initial mark.
    return predicate, spelled if spelled[1:2] in ",;|" else spelled.removeprefix(" "), STRUCTURED


def values_of(text: str, kind: str) -> Peers | None:
    """The inverse of `statement_of`, or None for an object that the Kernel layer never holds."""
    if kind == PLAIN:
        return (atom(text),) if text else ()
    if kind in _CODE_OF_DATATYPE:
        return (atom(text, (_CODE_OF_DATATYPE[kind],)),)
    return read_values(text) if kind == STRUCTURED else None


def own_term(predicate: str, namespaces: tuple[str, ...]) -> Term | None:
    """The term behind a predicate that this layer writes."""
    if predicate in OWN_PREDICATES:
        return OWN_PREDICATES[predicate]
    for namespace in namespaces:
        name = predicate[len(namespace) :]
        if predicate.startswith(namespace) and name and "/" not in name and "#" not in name:
            return Term(from_xml_name(name))
    return None


def borrowed_term(predicate: str) -> Term | None:
    """The term behind a Kernel predicate as other software spells it."""
    if predicate.startswith(PURL_KERNEL) and predicate != PURL_KERNEL:
        return label.resolve(predicate.removeprefix(PURL_KERNEL)).term
    found = _OTHER_H_NUMBER.fullmatch(predicate)
    return BY_SYNONYM.get(found[1]) if found else None

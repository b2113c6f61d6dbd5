"""Which of who, what, when and where a record leaves unanswered, under whatever labels it has."""

from kernel_rdf.model.codes import BARE_CODES, MISSING_CODES
from kernel_rdf.model.entry import Entry, Group, is_bare_reply
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.statement import URL, Statement
from kernel_rdf.model.terms import FOUR_HS, WHERE, Term
from kernel_rdf.model.value import atoms
from kernel_rdf.syntax.dialects import DIALECTS

_CITED = frozenset(h.dublin_core for h in FOUR_HS)


def describes_object(entry: Entry) -> bool:
    """False for what nobody expects a citation of: a bag's tags, a registry's entry, EZID's bare confirmation."""
    outline = entry.outline
    if not DIALECTS[outline.dialect].has_value_syntax:
        return outline.is_erc
    if outline.is_erc or outline.dialect == "ezid":
        return not is_bare_reply(entry)
    # An empty local label at the top, such as `naa:`, says what else the record is.
    has_own_kind = bool(outline.fields) and not (outline.fields[0].term.iri or entry.values[0])
    return not has_own_kind and any(field.term.dublin_core in _CITED for field in outline.fields)


def expects_codes(entry: Entry) -> bool:
    """Whether a missing value should have a code such as (:unav)."""
    return DIALECTS[entry.outline.dialect].has_value_syntax and describes_object(entry)


def gaps_in(groups: list[Group], derived: list[Statement]) -> dict[Term, str | None]:
    """Each h that the record's citation lacks, with the code that explains the gap if there is one."""
    cited = {predicate for predicate, _, _ in derived}
    gaps = {}
    for h in FOUR_HS:
        if DCTERMS + h.dublin_core in cited or (h is WHERE and URL in cited):
            continue
        stated = [
            values
            for term, values, _ in groups
            if term.dublin_core == h.dublin_core or (h is WHERE and term.kind == "target")
        ]
        # A code such as (:tba) is an answer, though it gives the citation nothing.
        if all(value.is_missing for values in stated for value in values):
            pieces = [value for values in stated for value in atoms(values)]
            codes = [f"(:{code})" for value in pieces for code in value.codes if code in MISSING_CODES]
            gaps[h] = next(iter(codes or (value.text for value in pieces if value.text in BARE_CODES)), None)
    return gaps

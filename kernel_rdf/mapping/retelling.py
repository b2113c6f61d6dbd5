"""Any record as an ERC."""

from kernel_rdf.dates import EDTF, typed_to_temper
from kernel_rdf.mapping.citation import retold_hs, stated_hs
from kernel_rdf.mapping.links.agents import split_names
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model.entry import Entry, Group, groups_of
from kernel_rdf.model.terms import FOUR_HS, WHEN, WHERE, WHO
from kernel_rdf.model.value import Peers, atom, natural_text
from kernel_rdf.syntax.dialects import ERC
from kernel_rdf.syntax.items import Item

_UNAVAILABLE = [(atom("", ("unav",)),)]


def as_erc(entry: Entry) -> Entry:
    """The four h's from the citation, then the record's other Kernel terms. Local labels are left out."""
    groups = groups_of(entry)
    stated, told = stated_hs(groups), retold_hs(entry)
    retold = {h.dublin_core for h in FOUR_HS if told[h] != stated[h]}
    if WHEN.dublin_core in retold:
        told[WHEN] = [tuple(atom(typed_to_temper(it.text, EDTF) or it.text) for it in told[WHEN][0])]
    if WHO.dublin_core in retold:
        identified = _identified_names(groups)
        named = tuple(atom(it.text, alternates=identified.pop(it.text, ())) for it in told[WHO][0])
        told[WHO] = [named + tuple(it for alternates in identified.values() for it in alternates)]
    # The identifier comes first, so that it stays the subject.
    listed = {value.text for values in told[WHERE] for value in values}
    further = [
        (term.kind == "target", (value,))
        for term, values, _ in groups
        if term.kind == "target" or (term.kind == "identifier" and term.dublin_core and not term.synonym)
        for value in values
        if value.text not in listed
    ]
    told[WHERE] = [
        *(values for is_target, values in further if not is_target),
        *(values for values in told[WHERE] if not (further and all(value.is_missing for value in values))),
        *(values for is_target, values in further if is_target),
    ]
    items = [Item("erc", ()), *(Item(h.label, values) for h in FOUR_HS for values in told[h] or _UNAVAILABLE)]
    titles = [values for term, values, _ in groups if term.dublin_core == "title" and term not in FOUR_HS]
    for term, values, _ in groups:
        # Only the first title has become the what.
        is_told = term.dublin_core in retold and (term.dublin_core != "title" or values is titles[0])
        if term.synonym and term not in FOUR_HS and not is_told:
            items.append(Item(term.label, values))
        elif term.meaning and term.dublin_core not in ("", "identifier") and not is_told:
            items.append(Item(term.dublin_core, values))
    made = ERC.assemble(items)
    return entry._replace(outline=made.outline, values=made.values, lines=(), subject=subject_for(entry))


def _identified_names(groups: list[Group]) -> dict[str, Peers]:
    """The identifiers that the citation leaves out, by the name of their creator. Those with no name are under ""."""
    creators = [values for term, values, _ in groups if "creator" in (term.dublin_core, term.dcmi)]
    for term, values, _ in groups:
        if term.kind == "datacite":
            from kernel_rdf.mapping.links.embedded_xml import creators_in

            creators += creators_in("; ".join(value.text for value in values))
    identified: dict[str, Peers] = {}
    for value in (value for values in creators for value in values):
        names, identifiers = split_names((value,))
        name = natural_text(names[0], "name") if names else ""
        identified[name] = tuple(dict.fromkeys([*identified.get(name, ()), *(atom(it.iri) for it in identifiers)]))
    return identified

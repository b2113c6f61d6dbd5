"""Any record as an ERC."""

from kernel_rdf.dates import EDTF, typed_to_temper
from kernel_rdf.mapping.citation import retold_hs, stated_hs
from kernel_rdf.mapping.to_triples import subject_for
from kernel_rdf.model.entry import Entry, groups_of
from kernel_rdf.model.terms import FOUR_HS, WHEN, WHERE
from kernel_rdf.model.value import atom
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

"""The ERC that an ARK's `?info` asks for."""

from kernel_rdf.library.records import Given, Record, entries_in
from kernel_rdf.model.entry import groups_of
from kernel_rdf.model.terms import FOUR_HS
from kernel_rdf.model.value import Value
from kernel_rdf.web.views.summary import summary_of


def erc_of(record: Record) -> Record:
    """The record itself if it is an ERC in Kernel syntax. Any other is retold as one, without its local labels."""
    (entry,) = entries_in(record)
    if record.dialect == "erc" and entry.outline.is_erc:
        return record
    summary = summary_of(record)
    derived = [
        summary.creators,
        [summary.title] * bool(summary.title),
        summary.dates,
        [v.text for v in record.get("::")],
    ]
    unavailable = Value(codes=["unav"])
    elements: list[tuple[str, Given]] = [("erc", ())]
    for term, fallback in zip(FOUR_HS, derived, strict=True):
        stated = [(term.label, values) for other, values, _ in groups_of(entry) if other is term]
        elements += stated or [(term.label, fallback or unavailable)]
    elements += [("where", value) for value in record.get("_target") if value not in record.where]
    elements += [(term.label, values) for term, values, _ in groups_of(entry) if term.synonym and term not in FOUR_HS]
    return Record(elements)

"""The ERC that an ARK's `?info` asks for."""

from kernel_rdf.library.records import Given, Record, entries_in
from kernel_rdf.mapping.citation import retold_hs
from kernel_rdf.model.entry import groups_of
from kernel_rdf.model.terms import FOUR_HS
from kernel_rdf.model.value import Value


def erc_of(record: Record) -> Record:
    """The record itself if it is an ERC in Kernel syntax. Any other is retold as one, without its local labels."""
    (entry,) = entries_in(record)
    if record.dialect == "erc" and entry.outline.is_erc:
        return record
    unavailable = [(Value(codes=["unav"]),)]
    elements: list[tuple[str, Given]] = [("erc", ())]
    elements += [(term.label, values) for term, told in retold_hs(entry).items() for values in told or unavailable]
    elements += [("where", value) for value in record.get("_target") if value not in record.where]
    elements += [(term.label, values) for term, values, _ in groups_of(entry) if term.synonym and term not in FOUR_HS]
    return Record(elements)

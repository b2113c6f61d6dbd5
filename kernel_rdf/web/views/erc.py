"""The ERC that an ARK's `?info` asks for."""

from kernel_rdf.library.records import Record, entries_in, record_of
from kernel_rdf.mapping.retelling import as_erc
from kernel_rdf.model.value import atom
from kernel_rdf.syntax.dialects import ERC
from kernel_rdf.syntax.editing import with_added
from kernel_rdf.syntax.items import Item
from kernel_rdf.web.views.summary import ark_in


def erc_of(record: Record, ark: str) -> Record:
    """The record if it is an ERC in Kernel syntax, or else retold as one. Its `where` has the ARK itself."""
    (entry,) = entries_in(record)
    if not (record.dialect == "erc" and entry.outline.is_erc):
        record = record_of(entry := as_erc(entry))
    if not ark or any(it.text[:4].lower() == "ark:" and ark_in(it.text) == ark for it in record.where):
        return record
    if all(value.is_missing for value in record.where):
        return record.replace(where=ark)
    return record_of(ERC.assemble(with_added(entry, [Item("where", (atom(ark),))])))

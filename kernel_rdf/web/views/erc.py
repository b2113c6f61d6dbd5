"""The ERC that an ARK's `?info` asks for."""

from kernel_rdf.library.records import Record, entries_in, record_of
from kernel_rdf.mapping.retelling import as_erc


def erc_of(record: Record) -> Record:
    """The record itself if it is an ERC in Kernel syntax. Any other is retold as one."""
    (entry,) = entries_in(record)
    return record if record.dialect == "erc" and entry.outline.is_erc else record_of(as_erc(entry))

"""The dialects of ANVL. An outline names one, and its object here does the rest."""

from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import DialectName
from kernel_rdf.syntax.dialects.erc import Dialect
from kernel_rdf.syntax.dialects.ezid import Ezid
from kernel_rdf.syntax.dialects.plain import Plain

__all__ = ["DIALECTS", "ERC", "EZID", "PLAIN_ANVL", "Dialect", "write_entry"]

ERC, EZID, PLAIN_ANVL = Dialect(), Ezid(), Plain()
DIALECTS: dict[DialectName, Dialect] = {dialect.name: dialect for dialect in (ERC, EZID, PLAIN_ANVL)}


def write_entry(entry: Entry) -> str:
    """An entry's canonical text, in its own dialect."""
    return DIALECTS[entry.outline.dialect].write(entry)

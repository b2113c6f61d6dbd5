"""Labels and folding only, as in BagIt's tag files."""

from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import Field, outline_of
from kernel_rdf.model.value import Peers, atom, trimmed
from kernel_rdf.syntax.blanks import BLANKS
from kernel_rdf.syntax.dialects.erc import Dialect
from kernel_rdf.syntax.element_reader import ElementReader
from kernel_rdf.syntax.items import Item, one_line
from kernel_rdf.syntax.lines import Lines


class Plain(Dialect):
    """Each element holds one text."""

    name = "plain"
    has_value_syntax = False
    opening = ()

    def read(self, lines: Lines, has_header: bool, reader: ElementReader) -> Entry:
        entry = Entry(
            outline_of(self.name, tuple(lines.names)), tuple(map(_text, lines.texts)), reader.source, lines.numbers
        )
        for check in reader.plan_for(entry.outline).checks:
            check(entry, reader.reporter)
        return entry

    def write(self, entry: Entry) -> str:
        elements = zip(entry.outline.names, entry.values, strict=True)
        return "".join(f"{name}: {values[0].text}\n" if values else f"{name}:\n" for name, values in elements)

    def fitted(self, field: Field, values: Peers) -> Peers:
        return _text("; ".join(map(str, values)))

    def inserted(self, items: list[Item], at: int, new: list[Item]) -> list[Item]:
        return [*items[:at], *new, *items[at:]]


def _text(text: str) -> Peers:
    return trimmed([atom(one_line(text).strip(BLANKS))])

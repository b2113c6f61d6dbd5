"""EZID's XML download. Each record is read as the lines that the ANVL download has for it."""

from xml.parsers import expat

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Reading
from kernel_rdf.model.entry import Entry
from kernel_rdf.syntax import ezid_values
from kernel_rdf.syntax.dialects import EZID
from kernel_rdf.syntax.element_reader import ElementReader
from kernel_rdf.syntax.lines import read_lines


def entry_of(xml: str, source: str | None, line: int, reading: Reading, reporter: Reporter) -> Entry:
    """The record of one well-formed `record` element."""
    identifier, elements = _contents(xml)
    if not identifier or not all(name for name, _ in elements):
        raise RecordError("the record has no identifier, or one of its elements has no name", "bad-label")
    text = f":: {' '.join(identifier.split())}" + "".join(
        f"\n{ezid_values.encode_name(name)}: {ezid_values.encode(value.strip())}" for name, value in elements
    )
    lines = read_lines(text, line, source, reporter, headers=True)
    lines = lines._replace(numbers=[line] * len(lines.names))
    reader = ElementReader(source, reporter, reading.keep_whole)
    reader.values_left = limits.RECORD_VALUES if len(text) > limits.RECORD_VALUES else None
    return EZID.read(lines, True, reader)


def _contents(xml: str) -> tuple[str, list[tuple[str, str]]]:
    """The identifier, and each name with its value. A value that is XML itself is kept as it was written."""
    data = xml.encode()
    path: list[dict[str, str]] = []
    identifiers: list[str] = []
    elements: list[tuple[str, str]] = []
    texts: list[str] = []
    children: list[int] = []

    def start(_: str, attributes: dict[str, str]) -> None:
        path.append(attributes)
        if len(path) == 1:
            identifiers.append(attributes.get("identifier", "").strip())
        elif len(path) == 2:
            texts.clear()
            children.clear()
        elif len(path) == 3:
            children.append(parser.CurrentByteIndex)

    def end(_: str) -> None:
        if len(path) == 2:
            value = data[children[0] : parser.CurrentByteIndex].decode() if children else "".join(texts)
            elements.append((path[-1].get("name", "").strip(), value))
        path.pop()

    parser = expat.ParserCreate("utf-8")
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, texts.append
    parser.Parse(data, True)
    return identifiers[0], elements

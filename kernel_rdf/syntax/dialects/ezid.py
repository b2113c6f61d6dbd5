"""EZID's dialect: a header, hex escapes, no label twice, and perhaps a whole ERC inside one value."""

import re
from collections.abc import Iterable

from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import BATCH_HEADER, REPLY_HEADER, Field
from kernel_rdf.model.terms import ERC_STORY, Term
from kernel_rdf.model.value import Peers, Value, atom, parts_of, trimmed
from kernel_rdf.syntax import detection, ezid_values
from kernel_rdf.syntax.blanks import BLANKS
from kernel_rdf.syntax.dialects.erc import SHIM, Dialect, flat
from kernel_rdf.syntax.element_reader import ElementReader
from kernel_rdf.syntax.ezid_headers import header_text, read_header
from kernel_rdf.syntax.items import Item, Warn, one_line
from kernel_rdf.syntax.lines import Lines, read_lines
from kernel_rdf.syntax.value_writer import write_values

_LINE_END = re.compile(r"\r\n?")


class Ezid(Dialect):
    """Only names are listed with semicolons. Stories and embedded elements are in Kernel syntax."""

    name = "ezid"
    has_headers = True
    opening = ()

    def read(self, lines: Lines, has_header: bool, reader: ElementReader) -> Entry:
        items: list[Item] = []
        for raw_name, text, number in zip(lines.names, lines.texts, lines.numbers, strict=True):
            if has_header and not items:
                items.append(Item(raw_name.lower(), read_header(text), False, True, number))
                continue
            name = _decode_name(raw_name, number) if "%" in raw_name else raw_name
            term = label.resolve(name).term
            if "%" in text and (garbled := ezid_values.utf8_escape_in(text)):
                reader.reporter.notice("mojibake", garbled, reader.source, number)
            if term.kind == "story":
                items += _read_story(name, ezid_values.decode(text.rstrip(BLANKS)), number, reader)
            else:
                listed = ezid_values.is_listed(name) and not reader.syntax(term).whole
                items.append(Item(name, reader.counted(ezid_values.read_values(text, listed)), False, False, number))
        entry = self.assemble(items, reader.fault)._replace(source=reader.source)
        for check in reader.plan_for(entry.outline).checks:
            check(entry, reader.reporter)
        return entry

    def write(self, entry: Entry) -> str:
        outline = entry.outline
        is_batch = outline.has_header and outline.names[0] == BATCH_HEADER
        names: list[str] = []
        texts: list[str] = []
        for field, values in zip(outline.fields, entry.values, strict=True):
            if field.embedded:
                continue
            name = ezid_values.encode_name(field.name)
            if field.is_header:
                name, text = (
                    ":" if is_batch else REPLY_HEADER,
                    _spaced(header_text([part[0].text if part else "" for part in parts_of(values)])),
                )
            elif field.name.lower() == "erc":
                text = _write_embedded(entry, values)
            elif field.parts:
                text = _encode_kernel(write_values(values))
            else:
                text = ezid_values.write_values(values, ezid_values.is_listed(field.name))
            if not field.is_header and (name.lower() == REPLY_HEADER or (name.lower() == "error" and not is_batch)):
                name = ezid_values.escape_first(name)
            names.append(name)
            texts.append(text)
        if not outline.has_header and detection.detect(tuple(names), texts) != "ezid":
            # Escaped white space changes no story, and is all that is left to show the dialect.
            texts = [text + "%0A" if name.lower() == "erc" else text for name, text in zip(names, texts, strict=True)]
            if outline.fields[0].term is ERC_STORY:
                texts[0] = texts[0] or " %20"
        return "".join(f"{name}:{text}\n" for name, text in zip(names, texts, strict=True))

    def arranged(self, items: Iterable[Item], warn: Warn) -> list[Item]:
        """EZID takes no label twice. It has one `erc`, and the embedded elements follow that."""
        merged: dict[tuple[str, bool], list[Item]] = {}
        embedded: list[Item] = []
        for item in items:
            holds_record = item.name.lower() == "erc" and not item.embedded
            key = ("erc" if holds_record else item.name, item.is_header)
            if item.embedded or (holds_record and key in merged and item.values):
                embedded += super().arranged([item._replace(embedded=True)], warn)
            elif key not in merged:
                merged[key] = [item]
            elif item.values:
                merged[key].append(item)
        listed = []
        for key, (first, *repeats) in merged.items():
            if repeats:
                message = f"EZID takes the label {excerpt(first.name)} only once, so its values are joined"
                doubt = "; if these are two records, put a blank line between them" * first.name.startswith("_")
                warn("repeated-label", f"{message} with semicolons{doubt}", repeats[0].line)
                first = first._replace(values=tuple(value for item in (first, *repeats) for value in item.values))
            listed += [first, *embedded] if key == ("erc", False) else [first]
        return listed

    def fitted(self, field: Field, values: Peers) -> Peers:
        if field.is_header:
            return read_header(header_text([one_line(_joined(part).text) for part in parts_of(values)]))
        if field.embedded or field.parts:
            return super().fitted(field, values)
        if len(values) > 1 and not ezid_values.is_listed(field.name):
            return (_joined(values),)
        return trimmed(map(flat, values))

    def inserted(self, items: list[Item], at: int, new: list[Item]) -> list[Item]:
        """Further names join their element in silence: nothing about them changes."""
        names: dict[str, list[Value]] = {item.name: [] for item in items if not item.embedded}
        fresh = []
        for item in new:
            if ezid_values.is_listed(item.name) and item.name in names:
                names[item.name] += item.values
            else:
                fresh.append(item)
                names.setdefault(item.name, [])
        merged = [*items[:at], *fresh, *items[at:]]
        return [it if it.embedded else it._replace(values=(*it.values, *names.pop(it.name, ()))) for it in merged]

    def name_for(self, term: Term) -> str:
        return f"{'dc' if term.story == 'dublin-core' else 'erc'}.{term.label}" if term.synonym else term.label

    def is_label(self, name: str, embedded: bool) -> bool:
        return label.is_writable(name) if embedded else bool(name.strip())

    def expects_temper(self, term: Term) -> bool:
        """EZID's Dublin Core and DataCite profiles ask for ISO dates."""
        return term.story != "dublin-core"


def _decode_name(raw_name: str, number: int) -> str:
    name = " ".join(filter(None, ezid_values.decode(raw_name).split(" ")))
    if not name.strip() or name.startswith("\ufeff"):
        raise RecordError(f"the label {excerpt(raw_name)} is empty once decoded", "bad-label", line=number)
    return name


def _read_story(name: str, text: str, number: int, reader: ElementReader) -> list[Item]:
    """An abbreviated story in an EZID record, or the whole record that its `erc` embeds."""
    names, texts = [name], [text]
    if name.lower() == "erc":
        text = _LINE_END.sub("\n", "\n" + text.lstrip(BLANKS) if detection.EMBEDDED_LABEL.match(text) else text)
        # Its lines all stand on one line of the file.
        reporter = Reporter(lambda it: reader.fault(it.code, it.message, number))
        try:
            names, texts, _, _ = read_lines(f"{name}:{text}", number, reader.source, reporter, headers=False)
        except RecordError as error:
            error.line = number
            raise
    syntaxes = [reader.syntax(label.resolve(name).term) for name in names]
    values = reader.values(list(map(one_line, texts)), syntaxes, [number] * len(names))
    return [Item(name, values[index], index > 0, False, number) for index, name in enumerate(names)]


def _write_embedded(entry: Entry, own_values: Peers) -> str:
    """The value of `erc`: its own abbreviated story, if any, then the embedded elements."""
    own = write_values(own_values)
    if detection.EMBEDDED_LABEL.match(own):
        own = SHIM + own.lstrip(" ")
    lines = [f"{entry.outline.names[index]}:{write_values(entry.values[index])}" for index in entry.outline.embedded]
    if lines and not own and detection.EMBEDDED_LABEL.match(lines[0]):
        return _encode_kernel(" " + "\n".join(lines))
    return _encode_kernel("\n".join([own or " ", *lines]).rstrip(" "))


def _encode_kernel(text: str) -> str:
    return " " + ezid_values.encode(text[1:]) if text.startswith(" ") else ezid_values.encode(text)


def _spaced(text: str) -> str:
    return text and " " + text


def _joined(values: Peers) -> Value:
    return atom("; ".join(map(str, values)))

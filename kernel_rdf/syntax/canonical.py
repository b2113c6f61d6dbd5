"""Entries to canonical ANVL: one line for each element, in the entry's own dialect."""

import re

from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import BATCH_HEADER, REPLY_HEADER
from kernel_rdf.model.terms import ERC_STORY
from kernel_rdf.model.value import Peers, parts_of
from kernel_rdf.syntax import detection, ezid_values
from kernel_rdf.syntax.assembly import header_text
from kernel_rdf.syntax.value_writer import write_values

_REPLY_VALUE = re.compile(detection.REPLY_VALUE, re.I)
# An escape that stands for nothing, put before a value that would be taken for something else.
_SHIM = " %_"


def write_entry(entry: Entry) -> str:
    """An entry's canonical text, which ends in one newline."""
    outline = entry.outline
    if outline.dialect == "ezid":
        return _write_ezid(entry)
    write = _write_kernel if outline.dialect == "erc" else _write_plain
    return "".join(map(write, outline.names, entry.values))


def _write_plain(name: str, values: Peers) -> str:
    return f"{name}: {values[0].text}\n" if values else f"{name}:\n"


def _write_kernel(name: str, values: Peers) -> str:
    if not values:
        return f"{name}:\n"
    text = write_values(values)
    key = name.lower()
    if key == "erc" and detection.embeds_record(text[-3:]):
        text += "%_"
    if (key == "erc" and detection.embeds_record(text)) or (key == REPLY_HEADER and _REPLY_VALUE.match(text)):
        text = _SHIM + text.lstrip(" ")
    return f"{name}:{text}\n"


def _write_ezid(entry: Entry) -> str:
    outline = entry.outline
    is_batch = outline.has_header and outline.names[0] == BATCH_HEADER
    names: list[str] = []
    texts: list[str] = []
    for field, values in zip(outline.fields, entry.values, strict=True):
        if field.embedded:
            continue
        name = ezid_values.encode_name(field.name)
        if field.is_header:
            name, text = ":" if is_batch else REPLY_HEADER, _write_header(values)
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


def _write_header(values: Peers) -> str:
    text = header_text([part[0].text if part else "" for part in parts_of(values)])
    return text and " " + text


def _write_embedded(entry: Entry, own_values: Peers) -> str:
    """The value of `erc`: its own abbreviated story, if any, then the embedded elements."""
    own = write_values(own_values)
    if detection.EMBEDDED_LABEL.match(own):
        own = _SHIM + own.lstrip(" ")
    lines = [f"{entry.outline.names[index]}:{write_values(entry.values[index])}" for index in entry.outline.embedded]
    if lines and not own and detection.EMBEDDED_LABEL.match(lines[0]):
        return _encode_kernel(" " + "\n".join(lines))
    return _encode_kernel("\n".join([own or " ", *lines]).rstrip(" "))


def _encode_kernel(text: str) -> str:
    return " " + ezid_values.encode(text[1:]) if text.startswith(" ") else ezid_values.encode(text)

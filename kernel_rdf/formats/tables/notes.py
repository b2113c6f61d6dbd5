"""A record as a row of plain cells, with a note of whatever the cells cannot say; and the way back.

Users keep tables, so every later release must read these notes. A note is JSON, with `labels` and any of the rest:

labels     the record's labels, in order
dialect    if it is not erc
header     true if the first label is EZID's header
embedded   the start and the end of the labels that stand inside an EZID record's `erc`
parts      for each abbreviated story and header, by its index, how many parts it has
cells      for each heading whose cell is not simply its values: the cell's checksum, and for each element or part that
           it holds, which of the cell's distinct texts that shows and the shapes of its values (see `spans`)
blank      true if the record fills no cell
replaces   an exported record's origin
subject, namespace   if the record's own text does not give them
"""

import json
import zlib
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from kernel_rdf.errors import RecordError, limits
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.formats.tables.cells import values_of
from kernel_rdf.formats.tables.headings import EZID_IDENTIFIER, NOTE, is_list
from kernel_rdf.formats.tables.rows import row_reader
from kernel_rdf.formats.tables.spans import SpanFinder, length_of, shown, value_from
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.mapping.kernel import checked_namespace
from kernel_rdf.mapping.to_triples import named_subject, subject_for
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry, groups_of, part_term, with_meanings
from kernel_rdf.model.meaning import NO_MEANINGS
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.origin import read_origin
from kernel_rdf.model.outline import BATCH_HEADER, REPLY_HEADER, Outline, outline_of
from kernel_rdf.model.properties import mapped_term
from kernel_rdf.model.size import Size, check_count
from kernel_rdf.model.terms import BY_LABEL, HEADER_IDENTIFIER, Term
from kernel_rdf.model.value import Peers, checked_text, from_parts, is_empty, parts_of
from kernel_rdf.syntax.dialects import DIALECTS, ERC, EZID
from kernel_rdf.syntax.editing import with_added
from kernel_rdf.syntax.items import Item
from kernel_rdf.syntax.value_writer import write_values

_DAMAGE = (ValueError, TypeError, LookupError, AttributeError, RecursionError, OverflowError)


class DamagedNote(ValueError):
    """The row has to be read without its note."""


class _Cell(NamedTuple):
    """The elements, and parts of elements, that share a column."""

    heading: str
    term: Term
    places: list[tuple[int, int]]


def _heading(term: Term, name: str) -> str:
    if term is HEADER_IDENTIFIER:
        return EZID_IDENTIFIER
    qualifier = name.partition("/")[2] if term.iri else ""
    heading = label.from_heading(f"{term.label}/{qualifier}" if qualifier else term.label if term.iri else name) or "_"
    return f"{heading}/local" if label.normalize(heading) == NOTE else heading


@lru_cache(maxsize=256)
def _cells_of(outline: Outline, parts: tuple[tuple[int, int], ...]) -> dict[str, _Cell]:
    counts = dict(parts)
    cells: dict[str, _Cell] = {}
    for index, field in enumerate(outline.fields):
        terms = [part_term(field.parts, at) for at in range(counts.get(index, 0))] if field.parts else [field.term]
        for position, term in enumerate(terms):
            heading = _heading(term, "" if field.parts else field.name)
            cells.setdefault(label.normalize(heading), _Cell(heading, term, [])).places.append((index, position))
    return cells


def _is_same(one: Peers, other: Peers) -> bool:
    return one == other and (not one or write_values(one) == write_values(other))


def _checksum(text: str) -> int:
    return zlib.crc32(text.encode())


def row_of(entry: Entry, with_origin: bool, is_table: bool) -> dict[str, str]:
    """A record's cells by their headings. There is a note only if the cells alone would give another record."""
    if entry.outline.meanings:
        # The cells must read back without the map.
        entry = with_meanings(entry._replace(subject=subject_for(entry)), NO_MEANINGS)
    outline, values = entry.outline, entry.values
    parts = {at: len(parts_of(values[at])) for at, field in enumerate(outline.fields) if field.parts and values[at]}
    row: dict[str, str] = {}
    shaped: dict[str, Any] = {}
    for key, (heading, term, places) in _cells_of(outline, tuple(parts.items())).items():
        held = [parts_of(values[at])[position] if at in parts else values[at] for at, position in places]
        texts = list(map(shown, held))
        distinct = {text: number for number, text in enumerate(dict.fromkeys(filter(None, texts)))}
        if cell := ("; " if is_list(term) else "\n").join(distinct):
            row[heading] = cell
        if len(held) > 1 or not cell or not _is_same(values_of(cell, is_list(term)), held[0]):
            finder = SpanFinder(cell)
            shapes = [[distinct.get(text), *map(finder.shape, it)] for text, it in zip(texts, held, strict=True)]
            shaped[key] = [_checksum(cell), *shapes]
    naming = _naming(entry, with_origin)
    if naming or not row or not _cells_suffice(entry, row, with_origin, is_table):
        note = {
            "labels": outline.names,
            "dialect": outline.dialect != "erc" and outline.dialect,
            "header": outline.has_header,
            "embedded": outline.embedded and [outline.embedded.start, outline.embedded.stop],
            "parts": parts,
            "cells": shaped,
            "blank": not row,
        }
        text = json.dumps(naming | {key: it for key, it in note.items() if it}, separators=(",", ":"))
        row[NOTE] = text.replace("\x7f", "\\u007f")
    return row


def _naming(entry: Entry, with_origin: bool) -> dict[str, str]:
    naming = {}
    if with_origin and entry.origin:
        naming["replaces"] = str(entry.origin)
    elif (entry.subject or entry.origin) and subject_for(entry) != subject_for(Entry(entry.outline, entry.values)):
        naming["subject"] = subject_for(entry)
    if entry.label_namespace not in (None, LABEL):
        naming["namespace"] = str(entry.label_namespace)
    return naming


def _cells_suffice(entry: Entry, row: dict[str, str], is_stored: bool, is_table: bool) -> bool:
    # A stored record must not change at all, and a record with no identifier is named by its exact text.
    is_exact = is_stored or named_subject(entry) is None
    if is_exact and not row.keys() <= BY_LABEL.keys():
        return False
    again = row_reader(tuple(row), is_table).entry(list(row.values()), None, 0, SILENT)
    one, other = entry.outline, again.outline
    if (one.dialect, one.is_erc, one.has_header, one.embedded) != (
        (other.dialect, other.is_erc, other.has_header, other.embedded)
    ):
        return False
    if one.names == other.names and all(map(_is_same, entry.values, again.values)):
        return True
    if is_exact or not is_table or not all(field.primary for field in one.fields):
        return False
    is_renamed = one.dialect == EZID.name and sorted(one.names) != sorted(other.names)
    return not is_renamed and _content(entry) == _content(again) and named_subject(entry) == named_subject(again)


def _content(entry: Entry) -> list[tuple[str, str]]:
    return sorted((term.label, write_values(values)) for term, values, _ in groups_of(entry))


def noted_entry(
    note: str, headings: Iterable[str], cells: Iterable[str], source: str | None, line: int, reporter: Reporter
) -> Entry | None:
    """The record of a row that has a note, or None if its cells were all cleared. Raises DamagedNote or RecordError."""
    gathered: dict[str, tuple[str, list[str]]] = {}
    for heading, cell in zip(headings, cells, strict=False):
        if cell and heading != NOTE:
            name, key = _name_and_key(heading)
            texts = gathered[key][1] if key in gathered else []
            texts.append(cell.replace("\r\n", "\n"))
            gathered[key] = name, texts
    row = {key: (name, "; ".join(texts)) for key, (name, texts) in gathered.items()}
    # A note can put the same text in many places.
    may_be_large = len(note) * (1 + sum(len(text) for _, text in row.values())) > limits.RECORD_VALUES
    try:
        said = json.loads(note)
        if not (row or said.get("blank")):
            return None
        entry = _rebuilt(
            said, row, line, may_be_large, lambda code, text, _: reporter.notice(code, text, source, line or None)
        )
        origin = read_origin(said["replaces"], is_iri) if "replaces" in said else None
        subject = origin.subject if origin and origin.keeps_subject else said.get("subject")
        if subject is not None and not is_iri(checked_text(subject)):
            raise ValueError
        namespace = checked_namespace(said["namespace"]) if "namespace" in said else None
    except RecordError:
        raise
    except _DAMAGE:
        raise DamagedNote(f'the cell under "{NOTE}" is damaged, so the row is read without it') from None
    return Entry(entry.outline, entry.values, source, entry.lines, subject, namespace, origin)


@lru_cache(maxsize=1024)
def _name_and_key(heading: str) -> tuple[str, str]:
    name = label.from_heading(heading) or "_"
    return name, label.normalize(name)


@lru_cache(maxsize=256)
def _checked_outline(dialect: Any, names: tuple[str, ...], has_header: bool, embedded: tuple[int, ...]) -> Outline:
    syntax, inside = DIALECTS[dialect], range(*embedded or (0,))
    labelled = enumerate(map(checked_text, names))
    if not all((has_header and at == 0) or syntax.is_label(name, at in inside) for at, name in labelled):
        raise ValueError
    if (has_header or inside) and not syntax.has_headers:
        raise ValueError
    if has_header and names[0] not in (BATCH_HEADER, REPLY_HEADER):
        raise ValueError
    return outline_of(syntax.name, names, has_header, inside)


def _rebuilt(
    said: Mapping[str, Any], row: dict[str, tuple[str, str]], line: int, may_be_large: bool, warn: Any
) -> Entry:
    check_count(len(said["labels"]))
    outline = _checked_outline(
        said.get("dialect", "erc"), tuple(said["labels"]), "header" in said, tuple(said.get("embedded", ()))
    )
    counts = tuple((int(at), min(count, 2**18)) for at, count in said.get("parts", {}).items())
    if len(dict(counts)) < len(counts) or any(index < 0 or count < 1 for index, count in counts):
        raise ValueError
    check_count(sum(count for _, count in counts))
    parts: list[list[Peers]] = [[()] for _ in outline.fields]
    for index, count in counts:
        parts[index] *= count
    shaped, added = said.get("cells", {}), []
    meanings = {it.key: it for it in read_origin(said["replaces"], is_iri).meanings} if "replaces" in said else {}
    kept_empty: set[int] = set()
    size = Size()
    for key, (heading, term, places) in _cells_of(outline, counts).items():
        cell = row.pop(key, ("", ""))[1]
        checksum, *shapes = shaped.get(key, (None, [0]))
        if shapes != [[0]] and checksum == _checksum(cell):
            if may_be_large:
                Size().add(0, sum(length_of(shape, cell) for it in shapes for shape in it[1:]))
            held = [tuple(value_from(shape, cell) for shape in it[1:]) for it in shapes]
            kept_empty.update(index for index, _ in places)
        else:
            meaning = meanings.get(key) if label.is_mappable(term) else None
            is_one_list = len(places) == 1 and meaning and is_list(mapped_term(term, meaning))
            held = [values_of(cell, True)] if is_one_list else _edited(cell, term, shapes)
            added += [(heading, values) for values in held[len(places) :]]
        if may_be_large:
            size.add_values(held)
        for (index, position), values in zip(places, held, strict=False):
            parts[index][position] = values
    items = [
        Item(field.name, from_parts(held), field.embedded, field.is_header, line)
        for index, (field, held) in enumerate(zip(outline.fields, parts, strict=True))
        if held[0] or field.parts or index in kept_empty
    ]
    for name, cell in row.values():
        added.append((name, values_of(cell, is_list(label.resolve(name).term))))
        size.add_values([added[-1][1]])
    dialect = DIALECTS[outline.dialect]
    if dialect is ERC and not (added or counts) and len(items) == len(parts) and all(map(_fits_a_line, items)):
        return Entry(outline, tuple(item.values for item in items), lines=(line,) * len(items) if line else ())
    entry = dialect.assemble(items or [Item("erc", (), line=line)], warn)
    if added:
        named = [Item(dialect.name_for(BY_LABEL[name]) if name in BY_LABEL else name, values) for name, values in added]
        entry = dialect.assemble(with_added(entry, named), warn)
        entry = entry._replace(lines=(line,) * len(entry.values) if line else ())
    return entry


def _fits_a_line(item: Item) -> bool:
    """Whether assembling an ERC would leave this element as it is."""
    return all(it.text.isprintable() and not (it.subvalues or it.alternates or is_empty(it)) for it in item.values)


def _edited(cell: str, term: Term, shapes: list[list[Any]]) -> list[Peers]:
    """The values of each place, from a cell that is plain text. Any beyond the places are new elements."""
    shows = [it[0] for it in shapes] if any(it[0] is not None for it in shapes) else [0, *[None] * len(shapes[1:])]
    count = max(0, *(number or 0 for number in shows)) + 1
    texts = [it.strip() for it in cell.split("\n") if it.strip()] if count > 1 and not is_list(term) else [cell]
    check_count(len(texts) + (cell.count(";") if len(texts) > 1 else 0))
    was_list = term.kind not in ("title", "prose") and any(len(it) > 2 for it in shapes)
    found: dict[int | None, Peers] = dict(enumerate(values_of(text, is_list(term) or was_list) for text in texts))
    return [found.get(number, ()) for number in (*shows, *range(count, len(texts)))]

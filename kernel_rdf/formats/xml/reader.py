"""The records of an XML document, in pieces that any process can read."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from xml.etree.ElementTree import Element

from kernel_rdf.errors import InputError, RecordError, limits
from kernel_rdf.errors.problems import counted
from kernel_rdf.errors.reporting import Reporter, StrictStop
from kernel_rdf.formats.base import Input, Piece, Reading
from kernel_rdf.formats.xml import ezid, oai
from kernel_rdf.formats.xml.cutting import Cut, Cutter
from kernel_rdf.formats.xml.signatures import has_known_root
from kernel_rdf.mapping.xml_records.draft import Leftovers
from kernel_rdf.mapping.xml_records.kinds import drafts_of
from kernel_rdf.mapping.xml_records.trees import TooDeep, UnreadableXml, parse
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.size import Size, is_too_long

_PIECE_CHARACTERS = 500_000
_SUSPECT = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x([0-9A-Fa-f]{1,8})|([0-9]{1,10}));")


def pieces_of(found: Input, reading: Reading, reporter: Reporter) -> Iterator[Piece]:
    """Look for the first record at once, so that an archive's member that has none can be skipped."""
    cutter = Cutter(found.text, found.name, reporter)
    cuts = iter(cutter)
    try:
        first = list(islice(cuts, 1))
    except InputError as error:
        if found.is_member and not has_known_root(found.start):
            raise InputError(error.message, "unknown-format", found.name, error.line) from None
        raise
    return _pieces(chain(first, cuts), cutter, found.name, reading, reporter)


def _pieces(
    cuts: Iterator[Cut], cutter: Cutter, source: str | None, reading: Reading, reporter: Reporter
) -> Iterator[Piece]:
    held: list[Cut] = []
    size = deleted = 0

    def piece() -> Piece:
        unplaced, cutter.unplaced = cutter.unplaced, Counter()
        return Piece(partial(_read, held, unplaced, source, reading), size // 2, held[0].line if held else None)

    try:
        for cut in cuts:
            if cut.kind == "oai" and oai.is_deleted(cut.xml or ""):
                deleted += 1
                continue
            held.append(cut)
            if (size := size + len(cut.xml or "") + 1) >= _PIECE_CHARACTERS:
                yield piece()
                held, size = [], 0
    except InputError:
        # The records before the damage are sound.
        yield piece()
        raise
    yield piece()
    if deleted:
        message = f"{counted(deleted, 'record is', 'records are')} marked as deleted, and left out"
        reporter.notice("deleted-records", message, source)


def _read(
    cuts: list[Cut], unplaced: Counter[str], source: str | None, reading: Reading, reporter: Reporter
) -> Iterator[Entry]:
    leftovers = Leftovers(unplaced, Counter(), source)
    for cut in cuts:
        try:
            entries = _entries_of(cut, leftovers, source, reading, reporter)
        except StrictStop:
            raise
        except RecordError as error:
            reporter.refuse(RecordError(error.message, error.code, source, error.line or cut.line))
        else:
            yield from entries
    reporter.tally(leftovers)


def _entries_of(
    cut: Cut, leftovers: Leftovers, source: str | None, reading: Reading, reporter: Reporter
) -> list[Entry]:
    xml, tree = _parsed(cut, source, reporter)
    if cut.kind == "ezid":
        return [ezid.entry_of(xml, source, cut.line, reading, reporter)]
    drafts = oai.drafts_in(tree, leftovers) if cut.kind == "oai" else drafts_of(cut.kind, tree, leftovers)
    entries = [draft.entry(source, cut.line) for draft in drafts]
    for entry in entries if len(xml) > limits.RECORD_VALUES else ():
        Size().add_values(entry.values)
    return entries


def _parsed(cut: Cut, source: str | None, reporter: Reporter, is_cleaned: bool = False) -> tuple[str, Element]:
    """A record's XML, less the characters that XML forbids, and its tree."""
    if cut.xml is None or is_too_long(cut.xml):
        raise RecordError(limits.RECORD_TOO_LARGE, "record-too-large")
    if cut.xml.count("<") > 2 * limits.RECORD_VALUES:
        raise RecordError(limits.TOO_MANY_VALUES, "too-many-values")
    try:
        return cut.xml, parse(cut.xml, cut.depth)
    except TooDeep:
        raise InputError(limits.TOO_DEEP, "too-deep", source, cut.line) from None
    except UnreadableXml as error:
        line = cut.line + error.line - 1
        if is_cleaned or (cleaned := _SUSPECT.sub(_if_allowed, cut.xml)) == cut.xml:
            raise RecordError(f"this record is not well-formed XML: {error.reason}", "xml-syntax", line=line) from None
    reporter.fault("control-character", "characters that XML forbids are taken out of this record", source, line)
    return _parsed(cut._replace(xml=cleaned), source, reporter, is_cleaned=True)


def _if_allowed(found: re.Match[str]) -> str:
    point = int(found[1], 16) if found[1] else int(found[2]) if found[2] else ord(found[0])
    if point in (9, 10, 13) or 0x20 <= point < 0xD800 or 0xE000 <= point < 0xFFFE or 0x10000 <= point < 0x110000:
        return found[0]
    # A vertical tab or form feed stands between words.
    return " " if point in (11, 12) else ""

"""Rows of text to entries. The work is planned once for each set of headings and each pattern of filled cells."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.errors import limits
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.tables.cells import pieces_of, value_of
from kernel_rdf.formats.tables.headings import Column, columns_for, with_one_date
from kernel_rdf.mapping.crosswalk import vocabulary_order
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.label_map import LabelMap
from kernel_rdf.model.outline import BATCH_HEADER, REPLY_HEADER, Outline, outline_of
from kernel_rdf.model.size import check_count
from kernel_rdf.model.terms import FOUR_HS
from kernel_rdf.model.value import Peers, atom
from kernel_rdf.syntax import ezid_values
from kernel_rdf.syntax.detection import detect
from kernel_rdf.syntax.dialects import ERC, EZID, Dialect
from kernel_rdf.syntax.element_reader import ElementReader
from kernel_rdf.syntax.items import Item, one_line
from kernel_rdf.syntax.lines import Lines
from kernel_rdf.syntax.value_reader import read_values

_MOST_PLANS = 512
_AUTHORITY = re.compile(r"(?>(.+?)::)(.+)::-?\d{1,3}", re.S)
# EZID's download puts a whole embedded record on one line.
_INNER_LABEL = re.compile(r" (?=(?:who|what|when|where|how) ?:)")
_new = tuple.__new__


class _Plan(NamedTuple):
    """How rows with the same cells filled are read."""

    dialect: Dialect
    opens_erc: bool
    columns: list[tuple[int, Column]]  # in the order of their elements
    outline: Outline
    shortcuts: list[tuple[int, Callable[[str], Peers]]]  # empty if the rows always need the general path


class RowReader:
    """Reads the rows under one set of headings."""

    def __init__(
        self, headings: Sequence[str], is_ours: bool, label_map: LabelMap | None, keep_whole: tuple[str, ...]
    ) -> None:
        whole = [label.resolve(name).term for name in keep_whole]
        self._columns = [
            Column(it.label) if any(label.same_term(label.resolve(it.label).term, term) for term in whole) else it
            for it in columns_for(headings, label_map, is_ours)
        ]
        self._is_ours = is_ours
        self._hs = {at for at, it in enumerate(headings) if label.resolve(it).term in FOUR_HS and "." not in it}
        self._plans: dict[bytes, _Plan] = {}

    def entry(
        self,
        cells: list[str],
        source: str | None,
        line: int,
        reporter: Reporter,
        lists: Mapping[int, list[str]] | None = None,
        is_large: bool = False,
    ) -> Entry:
        """The record of trimmed cells, of which one at least is filled. `lists` has those that are already divided.

        The values of a row that `is_large` are counted before they are made.
        """
        filled = bytes(map(bool, cells))
        if (plan := self._plans.get(filled)) is None:
            if len(self._plans) >= _MOST_PLANS:
                self._plans.clear()
            plan = self._plans[filled] = self._plan(filled)
        if plan.shortcuts and not (lists or is_large):
            values = [read(cells[index]) for index, read in plan.shortcuts]
            if all(values):
                held = ((), *values) if plan.opens_erc else tuple(values)
                return _new(Entry, (plan.outline, held, source, (line,) * len(held) if line else (), None, None, None))
        reader = ElementReader(source, reporter)
        reader.values_left = limits.RECORD_VALUES if is_large else None
        return self._assembled(plan, cells, lists or {}, reader, line)

    def _plan(self, filled: bytes) -> _Plan:
        columns = [(at, it) for at, it in enumerate(self._columns[: len(filled)]) if filled[at] and it.label]
        columns = columns if self._is_ours else with_one_date(columns)
        columns.sort(key=lambda it: (it[1].label != BATCH_HEADER, vocabulary_order(label.resolve(it[1].label).term)[0]))
        names = tuple(it.label for _, it in columns)
        has_header = names[:1] == (BATCH_HEADER,)
        has_h = any(filled[at] for at in self._hs if at < len(filled)) if self._is_ours else bool(self._hs)
        looks_like_ezid = bool(names) and detect(names, ["-"] * len(names)) == "ezid"
        is_ezid = has_header or (looks_like_ezid and not has_h and not any(it.has_authorities for _, it in columns))
        # Without `erc:`, the record's text could read back as something else.
        is_unclear = not names or looks_like_ezid or names[0].lower() in (REPLY_HEADER, "error")
        opens_erc = not is_ezid and (has_h or is_unclear) and not any(name.lower() == "erc" for name in names[:1])
        if is_ezid:
            columns = [(at, _in_ezid(it)) for at, it in columns]
        names = ("erc",) * opens_erc + tuple(it.label for _, it in columns)
        dialect = EZID if is_ezid else ERC
        outline = outline_of(dialect.name, names, has_header)
        is_simple = len(set(map(label.normalize, names))) == len(names) and not any(
            field.term.kind == "story" for field in outline.fields[opens_erc:]
        )
        shortcuts = [(at, _shortcut(it)) for at, it in columns] if is_simple else []
        return _Plan(dialect, opens_erc, columns, outline, shortcuts)

    def _assembled(
        self, plan: _Plan, cells: list[str], lists: Mapping[int, list[str]], reader: ElementReader, line: int
    ) -> Entry:
        """The general path."""
        gathered: dict[str, tuple[str, dict[str, None]]] = {}
        count = 0
        for index, column in plan.columns:
            pieces = lists.get(index) or pieces_of(cells[index], column.separator, column.is_list)
            check_count(count := count + len(pieces))
            for text in pieces:
                named = [(column.label, text)]
                if column.has_authorities and (found := _AUTHORITY.fullmatch(text)):
                    named = [(column.label, found[1].strip()), ("authority", f"{found[1].strip()} = {found[2]}")]
                for name, piece in named:
                    gathered.setdefault(label.normalize(name), (name, {}))[1][piece] = None
        items = [Item("erc", (), line=line)] * (plan.opens_erc or not gathered)
        for name, texts in gathered.values():
            term = label.resolve(name).term
            if name == BATCH_HEADER:
                items.append(Item(name, tuple(map(atom, texts)), is_header=True, line=line))
            elif term.kind == "story":
                items += [item for text in texts for item in _story(name, text, plan.dialect, reader, line)]
            elif term.kind in ("title", "prose"):
                # Within one element, two titles would be read as the halves of one.
                items += [Item(name, (value_of(text),), line=line) for text in texts]
            else:
                items.append(Item(name, tuple(map(value_of, texts)), line=line))
        return plan.dialect.assemble(items, reader.fault)._replace(source=reader.source)


def _in_ezid(column: Column) -> Column:
    """EZID names an element with its profile, and lists only names."""
    term = label.resolve(column.label).term
    name = EZID.name_for(term) if term.kind != "story" and column.label.lower() == term.label else column.label
    return column if column.separator else column._replace(label=name, is_list=ezid_values.is_listed(name))


def _story(name: str, text: str, dialect: Dialect, reader: ElementReader, line: int) -> list[Item]:
    """A cell under `erc` is the one kind that is in Kernel syntax."""
    if dialect is ERC:
        return [Item(name, reader.counted(read_values(" " + one_line(text))), line=line)]
    text = text if "\n" in text else _INNER_LABEL.sub("\n", text)
    entry = EZID.read(Lines([name], [" " + ezid_values.encode(text)], [line], None), False, reader)
    fields = zip(entry.outline.fields, entry.values, strict=True)
    return [Item(field.name, values, field.embedded, line=line) for field, values in fields]


@lru_cache(maxsize=1024)
def _shortcut(column: Column) -> Callable[[str], Peers]:
    """Reads the usual cell. For any other it gives nothing, and the row takes the general path."""
    separator, is_list = column.separator, column.is_list
    rare = "::" if column.has_authorities else "\r"

    def read(text: str) -> Peers:
        if "\n" in text or "\r" in text or rare in text or (separator and separator in text):
            return ()
        if is_list and ";" in text:
            return tuple(map(value_of, dict.fromkeys(pieces_of(text, "", True))))
        return (value_of(text) if text[0] == "(" else atom(text),)

    def read_identifier(text: str) -> Peers:
        return (atom(text),) if text.isprintable() and " " not in text else ()

    return read_identifier if column.label == BATCH_HEADER else read


@lru_cache(maxsize=256)
def row_reader(
    headings: tuple[str, ...], is_ours: bool, label_map: LabelMap | None = None, keep_whole: tuple[str, ...] = ()
) -> RowReader:
    """Readers are kept for the sake of their plans."""
    return RowReader(headings, is_ours, label_map, keep_whole)

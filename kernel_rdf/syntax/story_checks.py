"""Warnings about how a record's stories are put together. An outline tells which of them can apply."""

import re
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.model import label
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.outline import Outline
from kernel_rdf.model.terms import ERC_STORY, FOUR_HS, Term
from kernel_rdf.model.value import parts_of

Check: TypeAlias = Callable[[Entry, Reporter], None]

_KERNEL_LABEL = re.compile(r"[^\W\d_][\w ./-]*")
_SEGMENT_OF = {story: segment for segment, story in label.SEGMENTS.items()}


def checks_for(outline: Outline, checks_labels: bool) -> list[Check]:
    """The checks that records with these labels need."""
    checks: list[Check] = []
    told: set[Term] = set()
    story: int | None = None
    for index, field in enumerate(outline.fields):
        if field.term is ERC_STORY and not field.primary:
            checks.append(partial(_second_erc, index))
        if field.term.kind == "story":
            checks.append(partial(_extra_parts, index))
            story = None if field.segment or field.term is ERC_STORY else index
        elif field.term in FOUR_HS:
            if story is not None and field.term in told and not label.resolve(field.name).has_synonym:
                checks.append(partial(_repeated_h, index, story))
                story = None
            elif story is None:
                told.add(field.term)
        if checks_labels and not _is_kernel_label(field.name):
            checks.append(partial(_bad_label, index))
    if restart := _restart_in(outline):
        checks.append(partial(_run_together, restart))
    return checks


def _restart_in(outline: Outline) -> int | None:
    """Where a record's labels start over, title and all, as when two records have no blank line between them."""
    names = [field.term.label for field in outline.fields if field.primary and not field.embedded]
    titles = {field.term.label for field in outline.fields if field.term.kind == "title"}
    if len(names) < 4 or not titles:
        return None
    seen: set[str] = set()
    for index, name in enumerate(names):
        if name in seen and name != names[index - 1]:
            repeated = seen.intersection(names[index:])
            # An ERC in two languages repeats who and what, but has one where.
            is_whole = len(repeated) > 1 + (outline.fields[0].term is ERC_STORY) and not titles.isdisjoint(repeated)
            return index if is_whole else None
        seen.add(name)
    return None


def _run_together(index: int, entry: Entry, reporter: Reporter) -> None:
    message = f"the labels start over at {excerpt(entry.outline.names[index])}; if another record starts here"
    reporter.notice("run-together", f"{message}, put a blank line before it", entry.source, entry.line_of(index))


def _is_kernel_label(name: str) -> bool:
    return bool(_KERNEL_LABEL.fullmatch(name)) or label.resolve(name).has_synonym


def _second_erc(index: int, entry: Entry, reporter: Reporter) -> None:
    message = 'a second "erc:" has no blank line before it, so it stays in this record and gives no Dublin Core'
    reporter.notice("second-erc", message, entry.source, entry.line_of(index))


def _extra_parts(index: int, entry: Entry, reporter: Reporter) -> None:
    if entry.values[index]:
        field = entry.outline.fields[index]
        if extra := [value for part in parts_of(entry.values[index])[len(field.parts) :] for value in part]:
            message = (
                f"{excerpt(field.name)} has {len(field.parts)} parts; {excerpt(str(extra[0]))} is kept as an extra"
            )
            reporter.fault("extra-part", message, entry.source, entry.line_of(index))


def _repeated_h(index: int, story: int, entry: Entry, reporter: Reporter) -> None:
    if not entry.values[story]:
        name, opener = entry.outline.fields[index].term.label, entry.outline.fields[story].term.label
        message = f'"{name}" after "{opener}:" still describes the object; write "{opener.removesuffix("erc")}{name}"'
        if opener in _SEGMENT_OF:
            message += f', or open the story with "{_SEGMENT_OF[opener]}:"'
        reporter.notice("repeated-h", message, entry.source, entry.line_of(index))


def _bad_label(index: int, entry: Entry, reporter: Reporter) -> None:
    message = f"the label {excerpt(entry.outline.names[index])} is not a letter followed by letters, digits, - and _"
    reporter.fault("bad-label", message, entry.source, entry.line_of(index))

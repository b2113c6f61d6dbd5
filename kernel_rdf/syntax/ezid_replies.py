"""EZID's answer to `?info`, which indents each profile's fields under its name."""

import re

from kernel_rdf.model import label
from kernel_rdf.syntax.blanks import BLANK, BLANKS
from kernel_rdf.syntax.detection import is_ezid_label

_HEADING = re.compile(rf"({BLANK}*)([A-Za-z]\w*){BLANK}*:{BLANK}*")
_FIELD = re.compile(rf"({BLANK}+)([^\s<#:][^:]{{0,79}}):(?:{BLANK}|\Z)")
_PROFILES = ("dc", "datacite")


def flattened(lines: list[str]) -> list[str]:
    """The same lines as EZID's other replies would have them, each in its place. Other lines are left as they are."""
    headings = [
        (index, heading)
        for index, line in enumerate(lines[:-1])
        if line.rstrip(BLANKS)[-1:] == ":" and (heading := _HEADING.fullmatch(line))
        if (field := _FIELD.match(lines[index + 1])) and len(field[1]) > len(heading[1])
    ]
    if not headings or not _is_reply(lines, {heading[2].lower() for _, heading in headings}, headings[0][1][1]):
        return lines
    lines = lines.copy()
    for start, heading in headings:
        margin, profile = heading.groups()
        indent = _FIELD.match(lines[start + 1])
        if indent is None or not lines[start]:
            continue
        lines[start] = ""
        for index in range(start + 1, len(lines)):
            if not lines[index].startswith(indent[1]):
                break
            if (field := _FIELD.match(lines[index])) and field[1] == indent[1]:
                lines[index] = margin + _prefix(profile, field[2]) + lines[index].lstrip(BLANKS)
    return lines


def _is_reply(lines: list[str], headings: set[str], margin: str) -> bool:
    if headings.intersection(_PROFILES):
        return True
    names = {line.removeprefix(margin).partition(":")[0] for line in lines}
    has_bookkeeping = any(name.startswith("_") and is_ezid_label(name) for name in names)
    return has_bookkeeping and ("erc" in headings or "id created" in names)


def _prefix(profile: str, name: str) -> str:
    """An ERC's local labels have no prefix, and a field that already has one gets no second."""
    if profile.lower() == "erc" and not label.resolve(f"erc.{name}").term.iri:
        return ""
    return "" if name.lower().startswith(f"{profile.lower()}.") else f"{profile}."

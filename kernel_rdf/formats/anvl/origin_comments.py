"""The comment by which an exported record says which stored record it is."""

import re

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.origin import Origin, read_origin
from kernel_rdf.syntax.blanks import BLANK

OPENING = "# kernel-rdf replaces "

_COMMENT = re.compile(f"^{BLANK}*{OPENING}(.*)", re.M)


def with_origin(text: str, entry: Entry) -> str:
    """The comment is the record's second line, so that it goes with the record wherever that is cut out or pasted."""
    if not entry.origin:
        return text
    origin = entry.origin._replace(is_plain=entry.outline.dialect == "plain")
    return text.replace("\n", f"\n{OPENING}{origin}\n", 1)


def origin_in(block: str, line: int, source: str | None, reporter: Reporter) -> Origin | None:
    """The origin that a record's text states, if it states a sound one."""
    found = _COMMENT.search(block)
    try:
        return read_origin(found[1], is_iri) if found else None
    except ValueError as error:
        reporter.fault("bad-origin", str(error), source, line + block.count("\n", 0, found.start() if found else 0))
        return None

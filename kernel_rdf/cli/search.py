"""`kernel-rdf search`."""

import json
import shutil
import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from kernel_rdf import formats
from kernel_rdf.catalog import SearchPage
from kernel_rdf.catalog.catalog import DEFAULT_LIMIT
from kernel_rdf.catalog.origins import export_part
from kernel_rdf.catalog.terminal_table import table_of
from kernel_rdf.cli.arguments import count_from
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.formats.base import Piece, Reading, Writing
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.citation import retold_hs
from kernel_rdf.model.value import is_empty
from kernel_rdf.pipeline.road import Part, Road

_COLUMNS = ("subject", "who", "what", "when")


def add_arguments(parser: ArgumentParser) -> None:
    add, count = parser.add_argument, partial(count_from, 0)
    add("words", metavar="WORD", nargs="*", help="words that a record must all have, in any order and any case")
    add("--who", metavar="TEXT", help="words that its who or creator must have")
    add("--when", metavar="YEARS", help="a year or a range that its dates overlap: 1958, 1950-1960, 1950- or ..1960")
    add("--format", choices=("table", "anvl", "json"), default="table", help="how records are shown (default: table)")
    add("--limit", metavar="N", type=count, help=f"0 for no limit (default: {DEFAULT_LIMIT} on a terminal, else none)")
    add("--offset", metavar="N", type=count, default=0, help="how many records to skip")
    add_store_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    limit = DEFAULT_LIMIT if options.limit is None and sys.stdout.isatty() else options.limit or None
    with open_catalog(options) as catalog:
        page = catalog.search(options.words, who=options.who, when=options.when, limit=limit, offset=options.offset)
    if options.format == "anvl":
        part = Part(None, [Piece(lambda _: entries_in(page))])
        export_part(Road(Reading(), SILENT), part, Writing(formats.ANVL), "-")
    else:
        sys.stdout.write((_json if options.format == "json" else _table)(page))
    sys.stdout.flush()
    if page.has_more:
        console.say(f"there are more: --offset {options.offset + len(page)} shows the next, and --limit 0 all of them")
    elif not page:
        console.say("no record matches")
    return 0


def _hs_of(record: Record) -> dict[str, list[str]]:
    (entry,) = entries_in(record)
    return {
        term.label: [str(it) for peers in told for it in peers if not is_empty(it)]
        for term, told in retold_hs(entry).items()
    }


def _json(page: SearchPage) -> str:
    listed = [{"subject": record.subject, **_hs_of(record)} for record in page]
    return json.dumps(listed, indent=2, ensure_ascii=False) + "\n"


def _table(page: SearchPage) -> str:
    cited = ((record.subject, _hs_of(record)) for record in page)
    rows = [[subject, *("; ".join(citation[name]) for name in _COLUMNS[1:])] for subject, citation in cited]
    if rows and sys.stdout.isatty():
        room = max(50, shutil.get_terminal_size().columns - max(len(row[0]) for row in rows) - 6)
        widths = (room * 3 // 10, room - room * 3 // 10 - 12, 12)
        rows = [[row[0], *map(_cut, row[1:], widths)] for row in rows]
    return table_of(_COLUMNS, rows) if rows else ""


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"

"""`kernel-rdf search`."""

import json
import shutil
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from kernel_rdf.catalog import SearchPage
from kernel_rdf.catalog.catalog import DEFAULT_LIMIT
from kernel_rdf.catalog.origins import for_export
from kernel_rdf.catalog.search.citation import citation_of
from kernel_rdf.catalog.terminal_table import table_of
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.formats.anvl.origin_comments import with_origin
from kernel_rdf.library.records import entries_in
from kernel_rdf.syntax.canonical import write_entry

_COLUMNS = ("subject", "who", "what", "when")


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a number from 0 up")
    return int(text)


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("words", metavar="WORD", nargs="*", help="words that a record must all have, in any order and any case")
    add("--who", metavar="TEXT", help="words that its who or creator must have")
    add("--when", metavar="YEARS", help="a year or a range that its dates overlap: 1958, 1950-1960, 1950- or ..1960")
    add("--format", choices=("table", "anvl", "json"), default="table", help="how records are shown (default: table)")
    add("--limit", metavar="N", type=_count, help=f"0 for no limit (default: {DEFAULT_LIMIT} on a terminal, else none)")
    add("--offset", metavar="N", type=_count, default=0, help="how many records to skip")
    add_store_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    limit = DEFAULT_LIMIT if options.limit is None and sys.stdout.isatty() else options.limit or None
    with open_catalog(options) as catalog:
        page = catalog.search(options.words, who=options.who, when=options.when, limit=limit, offset=options.offset)
    sys.stdout.write({"anvl": _anvl, "json": _json, "table": _table}[options.format](page))
    sys.stdout.flush()
    if page.has_more:
        console.say(f"there are more: --offset {options.offset + len(page)} shows the next, and --limit 0 all of them")
    elif not page:
        console.say("no record matches")
    return 0


def _anvl(page: SearchPage) -> str:
    return "\n".join(with_origin(write_entry(entry), entry) for entry in for_export(entries_in(page)))


def _json(page: SearchPage) -> str:
    listed = [{"subject": record.subject, **citation_of(record)} for record in page]
    return json.dumps(listed, indent=2, ensure_ascii=False) + "\n"


def _table(page: SearchPage) -> str:
    cited = ((record.subject, citation_of(record)) for record in page)
    rows = [[subject, *("; ".join(citation[name]) for name in _COLUMNS[1:])] for subject, citation in cited]
    if rows and sys.stdout.isatty():
        room = max(50, shutil.get_terminal_size().columns - max(len(row[0]) for row in rows) - 6)
        widths = (room * 3 // 10, room - room * 3 // 10 - 12, 12)
        rows = [[row[0], *map(_cut, row[1:], widths)] for row in rows]
    return table_of(_COLUMNS, rows) if rows else ""


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"

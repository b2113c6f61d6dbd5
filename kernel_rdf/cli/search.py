"""`kernel-rdf search`."""

import json
import shutil
import sys
from argparse import ArgumentParser, Namespace
from functools import partial

from kernel_rdf import formats
from kernel_rdf.catalog import Match, SearchPage
from kernel_rdf.catalog.catalog import DEFAULT_LIMIT
from kernel_rdf.catalog.origins import export_part
from kernel_rdf.catalog.search.fields import TEXT_FACETS
from kernel_rdf.catalog.search.ordering import SORTS
from kernel_rdf.catalog.terminal_table import table_of
from kernel_rdf.cli.arguments import count_from
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import counted
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files import output
from kernel_rdf.formats.base import Format, Piece, Reading, Writing
from kernel_rdf.library.records import Record, entries_in
from kernel_rdf.mapping.citation import retold_hs
from kernel_rdf.model.value import is_empty
from kernel_rdf.pipeline.options import output_format
from kernel_rdf.pipeline.road import Part, Road

_COLUMNS = ("subject", "who", "what", "when")
_LISTS = ("table", "json")


def add_arguments(parser: ArgumentParser) -> None:
    add, count = parser.add_argument, partial(count_from, 0)
    add("words", metavar="WORD", nargs="*", help="words that a record must all have; 'photogr*' is the start of one")
    add("--who", metavar="TEXT", help="words that its who or creator must have")
    add("--when", metavar="YEARS", help="a year or a range that its dates overlap: 1958, 1950-1960, 1950- or ..1960")
    for name in TEXT_FACETS:
        add(f"--{name}", metavar="VALUE", action="append", help=f"a whole {name}, as --facets lists it (repeatable)")
    add("--decade", metavar="YEAR", action="append", help="a decade that its dates overlap: 1950 or 1950s (repeatable)")
    add = parser.add_argument_group("showing").add_argument
    add("--sort", choices=SORTS, default="relevance", help="the order of the records (default: relevance)")
    add("--facets", action="store_true", help="count the creators, subjects, types and decades of all the matches")
    add("--why", action="store_true", help="show where each record has the words")
    names = (*_LISTS, *(form.name for form in formats.WRITTEN))
    add("--format", metavar="FORMAT", choices=names, help=f"{', '.join(names)} (default: by OUT's name, else table)")
    add("-o", "--output", metavar="OUT", default="-", help="the file to write, whole or not at all (default: stdout)")
    add("--limit", metavar="N", type=count, help=f"0 for no limit (default: {DEFAULT_LIMIT} on a terminal, else none)")
    add("--offset", metavar="N", type=count, default=0, help="how many records to skip")
    add_store_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    shown = _format_for(options)
    if isinstance(shown, Format) and (options.facets or options.why):
        raise UsageError(f"{shown.name} holds only records; --facets and --why need --format table or json")
    on_terminal = options.output == "-" and sys.stdout.isatty()
    with open_catalog(options) as catalog:
        page = catalog.search(
            options.words,
            **{name: getattr(options, name) for name in ("who", "when", *TEXT_FACETS, "decade", "sort", "facets")},
            limit=DEFAULT_LIMIT if options.limit is None and on_terminal else options.limit or None,
            offset=options.offset,
        )
    if isinstance(shown, Format):
        part = Part(None, [Piece(lambda _: entries_in(page))])
        export_part(Road(Reading(), Reporter(console.report, console.report)), part, Writing(shown), options.output)
    else:
        if shown == "json":
            text = _json(page, options.why, options.facets)
        else:
            text = _table(page, options.why, on_terminal) + _facets(page)
        with output.opened(options.output) as write:
            write(text.encode(errors="backslashreplace"))
    sys.stdout.flush()
    _sum_up(page, options, console)
    return 0


def _format_for(options: Namespace) -> Format | str:
    if options.format in _LISTS:
        return str(options.format)
    if options.format is None and options.output.lower().removesuffix(".gz").endswith(".json"):
        return "json"
    return output_format(options.format, options.output) or "table"


def _sum_up(page: SearchPage, options: Namespace, console: Console) -> None:
    if page.total == 0:
        console.say("no record matches")
    elif page.total is not None and (page.total != len(page) or options.facets or sys.stderr.isatty()):
        console.say("about " * (not page.total_is_exact) + counted(page.total, "record matches", "records match"))
    if page.has_more:
        console.say(f"there are more: --offset {options.offset + len(page)} shows the next, and --limit 0 all of them")
    for note in page.notes:
        console.say(note)


def _hs_of(record: Record) -> dict[str, list[str]]:
    (entry,) = entries_in(record)
    return {
        term.label: [str(it) for peers in told for it in peers if not is_empty(it)]
        for term, told in retold_hs(entry).items()
    }


def _json(page: SearchPage, with_why: bool, with_facets: bool) -> str:
    listed = [
        {"subject": record.subject, **_hs_of(record)}
        | ({"why": [match._asdict() for match in page.why(record)]} if with_why else {})
        for record in page
    ]
    facets = {name: [{"value": it.value, "count": it.count} for it in values] for name, values in page.facets.items()}
    whole = {name: getattr(page, name) for name in ("total", "total_is_exact", "has_more", "notes", "facets_are_exact")}
    shown = whole | {"facets": facets, "records": listed} if with_facets else listed
    return json.dumps(shown, indent=2, ensure_ascii=False) + "\n"


def _table(page: SearchPage, with_why: bool, on_terminal: bool) -> str:
    cited = ((record.subject, _hs_of(record)) for record in page)
    rows = [[subject, *("; ".join(citation[name]) for name in _COLUMNS[1:])] for subject, citation in cited]
    if not rows:
        return ""
    if on_terminal:
        room = max(50, shutil.get_terminal_size().columns - max(len(row[0]) for row in rows) - 6)
        widths = (room * 3 // 10, room - room * 3 // 10 - 12, 12)
        rows = [[row[0], *map(_cut, row[1:], widths)] for row in rows]
    return table_of(_COLUMNS, rows, [[*map(_marked, page.why(record))] for record in page] if with_why else ())


def _marked(match: Match) -> str:
    text = match.text
    for start, end in reversed(match.spans):
        text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
    return f"{match.label}: {text}"


def _facets(page: SearchPage) -> str:
    about = "" if page.facets_are_exact else "about "
    return "".join(
        "\n"
        + table_of(
            ("records", name), [(f"{about}{it.count:,}", f"{it.value}{'s' * (name == 'decade')}") for it in values]
        )
        for name, values in page.facets.items()
        if values
    )


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"

"""`kernel-rdf check-links`. The report is this command's data, so it goes to standard output."""

import json
import warnings
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import asdict

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import counted
from kernel_rdf.library.reading_and_writing import read
from kernel_rdf.library.records import Record
from kernel_rdf.links import Link, LinkCheck, LinkedRecord, check_links
from kernel_rdf.links.checking import PER_HOST, TIMEOUT
from kernel_rdf.links.hosts import DELAY

_RECORDS_SHOWN = 5


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="*", help="a file in any format, also in gzip or zip; - is stdin")
    add("--format", choices=("text", "json"), default="text", help="the form of the report")
    add("--allow-private", action="store_true", help="also check private and loopback addresses")
    add("--timeout", metavar="SECONDS", type=float, default=TIMEOUT, help=f"for each request (default: {TIMEOUT:g})")
    add("--per-host", metavar="N", type=int, default=PER_HOST, help=f"requests to a host at once (default: {PER_HOST})")
    delay_help = f"between requests to a host (default: {DELAY:g}, and 0 for this machine)"
    add("--delay", metavar="SECONDS", type=float, help=delay_help)
    add("--ignore-robots", action="store_true", help="do not read robots.txt; for checking your own site")
    add_store_arguments(parser, required=False)
    arguments.add_input_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    if bool(options.files) == (options.store is not None):
        raise UsageError("give either files or --store")
    if options.public_only and not options.files:
        raise UsageError("--public-only applies to files, not to --store")

    # A signal ends the run at any point, even between the making of a coroutine and its start.
    warnings.filterwarnings("ignore", "coroutine .* was never awaited", RuntimeWarning)

    def show(link: Link) -> None:
        if link.status != "ok":
            print(_text(link, options.verbose), flush=True)

    with ExitStack() as stack:
        records: Iterable[Record]
        if options.files:
            records = read(options.files, options.from_format, **arguments.read_options(options, console))
        else:
            catalog = stack.enter_context(open_catalog(options))
            records = catalog.records(on_warning=console.report, on_error=console.report)
        found = check_links(
            records,
            allow_private=options.allow_private,
            timeout=options.timeout,
            per_host=options.per_host,
            delay=options.delay,
            ignore_robots=options.ignore_robots,
            on_link=show if options.format == "text" else None,
        )
    console.close()
    print(_summary(found) if options.format == "text" else _json(found))
    return 1 if found.broken else 0


def _text(link: Link, verbose: bool) -> str:
    target = f" -> {link.final_url}" if link.final_url else ""
    shown = link.records if verbose else link.records[:_RECORDS_SHOWN]
    lines = [f"{link.status}: {link.url}{target}: {link.message} [{link.code}]", *map(_record_line, shown)]
    if rest := len(link.records) - len(shown):
        lines.append(f"    and {rest:,} more; --verbose shows them")
    return "\n".join(lines)


def _record_line(record: LinkedRecord) -> str:
    place = ":".join(str(part) for part in (record.source, record.line) if part)
    return f"    {record.subject}" + (f" ({place})" if place else "")


def _summary(found: LinkCheck) -> str:
    links, records = counted(len(found.links), "link"), counted(found.records, "record")
    return f"{links} in {records}: " + ", ".join(f"{count:,} {status}" for status, count in found.counts.items()) + "."


def _json(found: LinkCheck) -> str:
    links = [
        asdict(link) | {"records": [{"subject": it.subject, "file": it.source, "line": it.line} for it in link.records]}
        for link in found.links
    ]
    return json.dumps({"records": found.records, "counts": found.counts, "links": links}, indent=2, ensure_ascii=False)

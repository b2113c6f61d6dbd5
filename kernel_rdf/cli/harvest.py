"""`kernel-rdf harvest`."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import nullcontext
from typing import Any

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.errors.problems import counted
from kernel_rdf.harvest.harvesting import DEFAULT_TIMEOUT, Harvest, harvest
from kernel_rdf.harvest.request import DEFAULT_PREFIX


class _Terminal:
    """Standard output, when progress is shown there too. Records come only once the list has ended."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._has_begun = False

    def write(self, data: bytes) -> None:
        if not self._has_begun:
            self._console.close()
            self._has_begun = True
        sys.stdout.buffer.write(data)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("url", metavar="URL", help="the repository's base URL, such as https://example.org/oai")
    add = parser.add_argument_group("asking").add_argument
    add("--set", metavar="SPEC", help="take only this set")
    add("--prefix", help=f"the metadata format to ask for (default: {DEFAULT_PREFIX})")
    add("--since", metavar="DATE", help="take only records changed on or after this date, as in 2024-03-01")
    add("--until", metavar="DATE", help="take only records changed on or before this date")
    add("--full", action="store_true", help="with --store, take everything again, and remove what is no longer there")
    words = f"how long the repository may be silent (default: {DEFAULT_TIMEOUT:g})"
    add("--timeout", metavar="SECONDS", type=float, default=DEFAULT_TIMEOUT, help=words)
    add = parser.add_argument_group("reading").add_argument
    add("--subject", metavar="TEMPLATE", help="make subjects from a template such as 'https://example.org/{meta-what}'")
    add("--context", metavar="FILE", help="a JSON-LD context for the output")
    add("--label-namespace", metavar="IRI", help="the namespace of labels that are not Kernel terms")
    add("--map", metavar="FILE", help="a table (DCTAP) that says what your own labels mean")
    add("--strict", action="store_true", help="stop at the first fault")
    arguments.add_choice_arguments(parser)
    arguments.add_output_arguments(parser, default="ANVL")
    add_store_arguments(parser, required=False)
    arguments.add_verbose_argument(parser)


def run(options: Namespace, console: Console) -> int:
    is_stored = options.store is not None
    if is_stored and options.output != "-":
        options.parser.error("give either -o or --store")
    if not is_stored and (options.graph or options.update_url or options.graph_store_url):
        options.parser.error("--graph, --update-url and --graph-store-url need --store")
    file: Any = _Terminal(console) if options.output == "-" and sys.stdout.isatty() else options.output
    with open_catalog(options) if is_stored else nullcontext(file) as target:
        done = harvest(
            options.url,
            target,
            options.to_format,
            set=options.set,
            prefix=options.prefix,
            since=options.since,
            until=options.until,
            full=options.full,
            profile=options.profile,
            timeout=options.timeout,
            on_progress=console.progress,
            subject=options.subject,
            map=options.map,
            strict=options.strict,
            context=options.context,
            label_namespace=options.label_namespace,
            on_warning=console.report,
            on_error=console.report,
            **arguments.choice_options(options),
        )
    console.close()
    console.say(_summary(done, is_stored))
    return 0


def _summary(done: Harvest, is_stored: bool) -> str:
    if is_stored:
        counts = f"{done.added:,} added, {done.replaced:,} replaced" + f", {done.removed:,} removed" * bool(
            done.removed
        )
    else:
        counts = f"{counted(done.records, 'record')} written"
        counts += f", {done.deleted:,} left out as deleted" * bool(done.deleted)
    return counts + f", {done.refused:,} refused" * bool(done.refused) + f" (since {done.since})" * bool(done.since)

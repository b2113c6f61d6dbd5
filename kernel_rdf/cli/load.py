"""`kernel-rdf load`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_files_argument(parser)
    parser.add_argument("--replace", action="store_true", help="keep only these records, if all of them can be read")
    parser.add_argument("--allow-empty", action="store_true", help="let --replace with no record empty the catalogue")
    add_store_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    if options.replace and not options.files:
        options.parser.error("--replace needs a FILE, or - for standard input, so that a slip cannot empty the graph")
    with open_catalog(options) as catalog:
        done = catalog.load(
            options.files or "-",
            options.from_format,
            replace=options.replace,
            allow_empty=options.allow_empty,
            on_progress=console.progress,
            jobs=options.jobs or "auto",
            **arguments.read_options(options, console),
        )
    console.close()
    refused = f", {done.refused:,} refused" if done.refused else ""
    removed = f", {done.removed:,} removed" if done.removed else ""
    console.say(f"{done.added:,} added, {done.replaced:,} replaced{removed}{refused}")
    return 0

"""`kernel-rdf remove`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("identifiers", metavar="IDENTIFIER", nargs="+", help="a record's subject, in any spelling")
    add_store_arguments(parser)
    arguments.add_verbose_argument(parser)


def run(options: Namespace, console: Console) -> int:
    with open_catalog(options) as catalog:
        count = catalog.remove(options.identifiers, on_error=console.report)
    console.close()
    console.say(f"{count:,} removed")
    return 0

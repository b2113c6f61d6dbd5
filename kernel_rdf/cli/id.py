"""`kernel-rdf id`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli.console import Console
from kernel_rdf.errors import IdentifierError
from kernel_rdf.identifiers import normalize


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("identifiers", metavar="IDENTIFIER", nargs="+", help="a DOI, ARK, ISSN, info: URI and so on")


def run(options: Namespace, console: Console) -> int:
    status = 0
    for identifier in options.identifiers:
        try:
            print(normalize(identifier))
        except IdentifierError as error:
            console.fail(error.problem)
            status = 1
    return status

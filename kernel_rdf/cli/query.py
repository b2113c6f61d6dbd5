"""`kernel-rdf query`."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from kernel_rdf import formats
from kernel_rdf.catalog.sparql.result_formats import ROW_FORMATS
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import Problem, printable
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.files.decoding import choose_encoding, decode

_LIKE_A_FILE_NAME = re.compile(r"[^\s{<]+|[^{<\n]+\.(?:rq|ru|sparql|txt)")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("query", metavar="QUERY", help="SPARQL, a file that holds it, or - for standard input")
    add(
        "--format",
        choices=dict.fromkeys(
            [*ROW_FORMATS, *(name for form in formats.RDF_SYNTAXES for name in (form.name, *form.other_names))]
        ),
        metavar="FORMAT",
        help=f"{', '.join(ROW_FORMATS)} (default: table); for CONSTRUCT and DESCRIBE also "
        f"{', '.join(form.name for form in formats.RDF_SYNTAXES)} (default: turtle)",
    )
    add("--raw", action="store_true", help="leave CSV and TSV cells as they are, even if they could run as formulas")
    add("--update", action="store_true", help="run QUERY as a SPARQL update")
    add_store_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    text, source = _read(options.query)
    cut_short: list[Problem] = []
    with open_catalog(options) as catalog:
        try:
            if options.update:
                catalog.update(text)
                return 0
            result = catalog.query(text, on_error=cut_short.append)
        except InputError as error:
            raise InputError(error.message, error.code, source, error.line) from None
    sys.stdout.write(
        result.serialize(options.format or (None if result.kind == "triples" else "table"), raw=options.raw)
    )
    sys.stdout.flush()
    # After the rows, where it will be seen.
    for problem in cut_short:
        console.report(problem)
    return 0


def _read(given: str) -> tuple[str, str]:
    """The SPARQL, and what messages call it."""
    if given != "-" and not os.path.exists(given) and not _LIKE_A_FILE_NAME.fullmatch(given):
        return given, "query"
    name = "query" if given == "-" else printable(given, 4096)
    try:
        data = sys.stdin.buffer.read() if given == "-" else Path(given).read_bytes()
    except OSError as error:
        message = f"this is neither SPARQL nor a file that can be read: {error.strerror}"
        raise InputError(message, "unreadable-input", name) from None
    return "".join(decode(iter([data]), choose_encoding(data, None, name), name, SILENT)), name

"""`kernel-rdf convert`."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.library.conversion import convert


def _job_count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"{text!r} is not a number from 1 up")
    return int(text)


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="ANVL or RDF, also in gzip or zip (default: stdin)")
    arguments.add_output_arguments(parser, default="Turtle from ANVL and ANVL from RDF")
    arguments.add_input_arguments(parser)
    parser.add_argument("--jobs", metavar="N", type=_job_count, help="processes to use (default: by the input's size)")


def run(options: Namespace, console: Console) -> int:
    output_scrolls = options.output == "-" and sys.stdout.isatty()
    convert(
        options.files or "-",
        options.output,
        from_format=options.from_format,
        to_format=options.to_format,
        profile=options.profile,
        jobs=options.jobs or "auto",
        on_progress=None if output_scrolls else console.progress,
        **arguments.read_options(options, console),
    )
    return 0

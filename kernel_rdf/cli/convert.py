"""`kernel-rdf convert`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.library.conversion import convert


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_files_argument(parser)
    arguments.add_output_arguments(parser, default="Turtle from ANVL and tables, and ANVL from the rest")


def run(options: Namespace, console: Console) -> int:
    convert(
        options.files or "-",
        options.output,
        from_format=options.from_format,
        to_format=options.to_format,
        profile=options.profile,
        jobs=options.jobs or "auto",
        on_progress=console.progress_beside(options.output),
        **arguments.read_options(options, console),
    )
    return 0

"""`kernel-rdf map`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.files import output
from kernel_rdf.files.opening import is_same_file
from kernel_rdf.library.map_drafts import draft_map


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="*", help="records in any format, or a folder (default: stdin)")
    parser.add_argument("-o", "--output", metavar="OUT", default="-", help="the CSV file to write (default: stdout)")
    arguments.add_input_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    if options.output != "-" and any(is_same_file(file, options.output) for file in options.files):
        raise UsageError(f"the draft would replace the records in {excerpt(options.output)}")
    if options.output.lower().endswith((".xlsx", ".xls", ".ods", ".tsv")):
        raise UsageError(f"{excerpt(options.output)} would not be what its name says; a draft is written as .csv")
    draft = draft_map(options.files or "-", options.from_format, **arguments.read_options(options, console))
    with output.opened(options.output) as sink:
        sink(draft.encode())
    return 0

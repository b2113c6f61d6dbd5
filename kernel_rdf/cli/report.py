"""`kernel-rdf report`. Problems are part of what it describes, so they do not change the exit status."""

from argparse import ArgumentParser, Namespace
from pathlib import PurePath

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments
from kernel_rdf.cli.validate import collection_in
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.files import output
from kernel_rdf.files.opening import is_same_file
from kernel_rdf.reporting import report, title_of

_FORMS = {".html": "html", ".htm": "html", ".json": "json", ".txt": "text"}


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_files_argument(parser)
    add_store_arguments(parser, required=False)
    add = parser.add_argument
    add("-o", "--output", metavar="OUT", default="-", help="the file to write, such as report.html (default: stdout)")
    add("--format", choices=("text", "html", "json"), help="the form of the report (default: by OUT's name, else text)")
    add("--title", metavar="TEXT", help="what the report calls the collection (default: the name of its file)")


def run(options: Namespace, console: Console) -> int:
    suffix = PurePath(options.output.lower().removesuffix(".gz")).suffix
    if not (form := options.format or (_FORMS.get(suffix) if suffix else "text")):
        raise UsageError(f"{excerpt(options.output)} would not be what its name says; use .html, .json or .txt")
    if any(is_same_file(file, options.output) for file in options.files or ["-"]):
        raise UsageError("the report would take the place of its own input; write to another file")
    with collection_in(options) as collection:
        found = report(
            collection,
            options.from_format,
            title=options.title
            or (options.store and ("Catalogue" if "://" in options.store else title_of(options.store))),
            on_progress=console.progress,
            jobs=options.jobs or "auto",
            **arguments.input_options(options),
        )
    console.close()
    with output.opened(options.output) as sink:
        sink((found.html() if form == "html" else f"{found.json() if form == 'json' else found}\n").encode())
    return 0

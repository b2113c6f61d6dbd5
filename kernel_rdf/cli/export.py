"""`kernel-rdf export`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.syntax.dialects import DIALECTS


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("identifiers", metavar="IDENTIFIER", nargs="*", help="a record, in any spelling (default: all of them)")
    add_store_arguments(parser)
    arguments.add_output_arguments(parser, default="ANVL")
    add("--dialect", choices=DIALECTS, help="write ANVL in this dialect (default: each record's own)")
    add("--public-only", action="store_true", help="leave out EZID records that are not public")
    add("--context", metavar="FILE", help="a JSON-LD context for the output")
    add("--label-namespace", metavar="IRI", help="the namespace of labels that are not Kernel terms")
    arguments.add_choice_arguments(parser)
    arguments.add_verbose_argument(parser)
    arguments.add_jobs_argument(parser)


def run(options: Namespace, console: Console) -> int:
    with open_catalog(options) as catalog:
        written = catalog.export(
            options.output,
            options.to_format,
            identifiers=options.identifiers or None,
            public_only=options.public_only,
            profile=options.profile,
            dialect=options.dialect,
            context=options.context,
            label_namespace=options.label_namespace,
            on_progress=console.progress_beside(options.output),
            jobs=options.jobs or "auto",
            on_warning=console.report,
            on_error=console.report,
            **arguments.choice_options(options),
        )
    if not (written or options.identifiers or options.public_only or options.match or console.errors):
        console.say(f"the graph <{catalog.graph}> holds no records")
    return 0

"""`kernel-rdf vocab build`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.publish import build_vocabulary
from kernel_rdf.syntax.dialects import DIALECTS


def add_arguments(parser: ArgumentParser) -> None:
    parser.usage = "%(prog)s build DIR [--base URL] [--labels FILE...] [--map FILE] [OPTION...]"
    parser.add_argument("action", choices=("build",), help="write the page, the RDF files and the server settings")
    parser.add_argument("directory", metavar="DIR", help="the site's folder; other files in it are left alone")
    parser.add_argument("--base", metavar="URL", help="the address at which the folder will be served")
    parser.add_argument("--force", action="store_true", help="replace files of the same names that it did not write")
    add = parser.add_argument_group("a site's own terms").add_argument
    add("--labels", metavar="FILE", nargs="+", action="extend", default=[], help="describe these records' local labels")
    add("--map", metavar="FILE", help="a table (DCTAP) of your labels, with their definitions and constraints")
    add("--title", metavar="TEXT", help="the site's title")
    add("--publisher", metavar="NAME", help="who publishes it")
    add("--license", metavar="URL", help="the licence of what the site adds")
    add("--label-namespace", metavar="IRI", help="the namespace of those labels, as given to convert")
    add("--encoding", metavar="NAME", help="the records' encoding (default: Unicode, else Windows-1252)")
    add("--dialect", choices=DIALECTS, help="read ANVL as this dialect")
    add("--public-only", action="store_true", help="leave out the labels of EZID records that are not public")
    arguments.add_verbose_argument(parser)


def run(options: Namespace, console: Console) -> int:
    build_vocabulary(
        options.directory,
        base=options.base,
        labels=options.labels,
        label_namespace=options.label_namespace,
        map=options.map,
        title=options.title,
        publisher=options.publisher,
        license=options.license,
        force=options.force,
        dialect=options.dialect,
        encoding=options.encoding,
        public_only=options.public_only,
        on_warning=console.report,
        on_error=console.report,
    )
    return 0

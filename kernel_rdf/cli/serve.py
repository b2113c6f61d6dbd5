"""`kernel-rdf serve`."""

from argparse import ArgumentParser, Namespace

from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.web.api import require_extra, serve
from kernel_rdf.web.settings import HOST, PORT, Settings


def add_arguments(parser: ArgumentParser) -> None:
    add_store_arguments(parser)
    add = parser.add_argument_group("address").add_argument
    add("--host", default=HOST, help=f"the address to listen on (default: {HOST}, this machine only)")
    add("--port", type=int, default=PORT, help=f"the port, or 0 for any free one (default: {PORT})")
    add("--base", metavar="URL", help="the public address, when a proxy stands in front")
    add("--processes", metavar="N", type=int, default=1, help="how many processes answer there (default: 1)")
    add = parser.add_argument_group("site").add_argument
    add("--map", metavar="FILE", help="the map (DCTAP) whose definitions and rules /vocab/ publishes")
    add(
        "--suffix-passthrough",
        action="store_true",
        help="send an ARK with a suffix that names no record to its object's address, with that suffix",
    )
    add = parser.add_argument_group("limits on a query or a conversion").add_argument
    usual, default = Settings(), "(default: %(default)s)"
    add("--time-limit", metavar="SECONDS", type=float, default=usual.time_limit, help=f"its running time {default}")
    add("--memory-limit", metavar="MIB", type=float, default=usual.memory_limit, help=f"its process's memory {default}")
    add("--result-limit", metavar="MIB", type=float, default=usual.result_limit, help=f"its result's size {default}")
    add("--workers", metavar="N", type=int, default=usual.workers, help=f"how many queries run at once {default}")


def run(options: Namespace, console: Console) -> int:
    require_extra()
    # A server runs for months, so its warnings cannot wait to be counted at the end.
    console.verbose = True
    with open_catalog(options) as catalog:
        serve(
            catalog,
            host=options.host,
            port=options.port,
            base=options.base,
            map=options.map,
            processes=options.processes,
            suffix_passthrough=options.suffix_passthrough,
            time_limit=options.time_limit,
            memory_limit=options.memory_limit,
            result_limit=options.result_limit,
            workers=options.workers,
            on_start=lambda url: console.say(f"Serving the catalogue at {url} (Ctrl-C stops it)"),
            on_warning=console.report,
        )
    return 0

"""The arguments of the commands that use a catalogue."""

from argparse import ArgumentParser, Namespace

import kernel_rdf
from kernel_rdf.errors.limits import STORE_SECONDS
from kernel_rdf.model.namespaces import CATALOG_GRAPH


def add_store_arguments(parser: ArgumentParser, required: bool = True) -> None:
    """Which catalogue, and how to reach it."""
    credentials = "A server's login comes from KERNEL_RDF_USER and KERNEL_RDF_PASSWORD,\nor KERNEL_RDF_TOKEN."
    add = parser.add_argument_group("catalogue", credentials).add_argument
    add("--store", required=required, help="a directory, or the query URL of a SPARQL server")
    add("--graph", metavar="IRI", help=f"the named graph that holds the records (default: {CATALOG_GRAPH})")
    add("--update-url", metavar="URL", help="the server's update endpoint (default: by its conventions)")
    add("--graph-store-url", metavar="URL", help="the server's Graph Store endpoint (default: by its conventions)")
    add(
        "--store-timeout",
        metavar="SECONDS",
        type=float,
        default=STORE_SECONDS,
        help=f"how long the server may take over a request (default: {STORE_SECONDS:g})",
    )


def open_catalog(options: Namespace) -> "kernel_rdf.Catalog":
    """The catalogue that `add_store_arguments` parsed."""
    return kernel_rdf.Catalog(
        options.store,
        graph=options.graph,
        create=False,
        update_url=options.update_url,
        graph_store_url=options.graph_store_url,
        timeout=options.store_timeout,
    )

"""`kernel-rdf describe`."""

import sys
from argparse import ArgumentParser, Namespace
from itertools import islice

from kernel_rdf.catalog.description import description_in
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import printable
from kernel_rdf.library.reading_and_writing import read

_PARTS = {
    "title": "Title (what)",
    "summary": "Description (description)",
    "publisher": "Publisher (who)",
    "contact": "Contact (contact)",
    "license": "Licence (rights)",
    "home": "Publisher's site (where)",
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_mutually_exclusive_group().add_argument
    add("file", metavar="FILE", nargs="?", help="one ERC about the catalogue, or - for stdin (default: print it)")
    add("--clear", action="store_true", help="take the description away")
    add_store_arguments(parser)


def run(options: Namespace, console: Console) -> int:
    with open_catalog(options) as catalog:
        if options.clear:
            catalog.describe(None)
            console.say("The catalogue has no description any more")
            return 0
        if options.file:
            records = list(islice(read(options.file, on_warning=console.report), 2))
            if len(records) != 1:
                found = "more" if records else "none"
                raise UsageError(f"a catalogue is described by one ERC, and {printable(options.file, 200)} has {found}")
            catalog.describe(records[0])
        record = catalog.description()
        if record is None:
            # A mistyped store should be an error.
            catalog.query("ASK {}")
            console.say("The catalogue has no description; give a FILE with an ERC about it")
        elif options.file:
            for name, text in description_in(record)._asdict().items():
                console.say(f"{_PARTS[name]}: {printable(text, 80) or 'not given'}")
        else:
            sys.stdout.write(str(record))
    return 0

"""What each command is for, and the example with which its --help ends. The examples run in a clone, in this order."""

from typing import NamedTuple


class Command(NamedTuple):
    """`example` is what follows the command's name."""

    summary: str
    example: str


COMMANDS = {
    "convert": Command("turn records from one format into another", "examples/postcards.csv -o postcards.ttl"),
    "validate": Command("check records before they are published", "examples/books.anvl"),
    "tidy": Command("make the repairs that are certain, and change nothing else", "examples/books.anvl --diff"),
    "report": Command(
        "describe a collection: what is filled in, and what needs work", "examples/books.anvl -o report.html"
    ),
    "id": Command("print identifiers as normalised URIs", "https://doi.org/10.5072/fk2frank"),
    "map": Command("draft a map of the labels that occur, for you to fill in", "examples/postcards.csv -o map.csv"),
    "vocab": Command("publish the Kernel vocabulary as a static site", "build site --map examples/photographs/map.csv"),
    "load": Command("add records to a catalogue, or replace them", "examples/books.anvl --store library"),
    "harvest": Command("take the records of an OAI-PMH repository", "https://repository.example/oai --store library"),
    "query": Command(
        "run a SPARQL query on a catalogue", "--store library 'SELECT ?title { ?s dcterms:title ?title }'"
    ),
    "search": Command("find records in a catalogue by words, author and years", "--store library --who austen"),
    "export": Command("write a catalogue's records in any format", "--store library -o books.xlsx"),
    "remove": Command("take records out of a catalogue", "--store library ark:/99999/fk4emma"),
    "describe": Command(
        "give a catalogue its title, publisher and licence, or print them", "examples/site/about.anvl --store library"
    ),
    "serve": Command("serve a catalogue: resolver, SPARQL endpoint and pages", "--store library --port 8000"),
    "check-links": Command("report broken and redirected locations", "--store library"),
}

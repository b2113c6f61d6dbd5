"""How fast conversion is, next to a bare loop, an rdflib script and any other command."""

import shlex
import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.corpus import write_repeated, write_varied
from benchmarks.timing import KERNEL_RDF, compare, measure

RDFLIB = [sys.executable, "-m", "benchmarks.rdflib_script"]


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=50_000, help="the size of the varied corpus")
    parser.add_argument("--file", type=Path, help="an ANVL file to use instead")
    parser.add_argument("--repeat", type=int, default=1, help="how often to repeat the file, with distinct ARKs")
    parser.add_argument("--peer", help="another converter's command, in which {} stands for the ANVL file")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--rdflib-rounds", type=int, default=3, help="rounds of the slow comparisons; 0 skips them")
    options = parser.parse_args()
    with TemporaryDirectory() as folder:
        anvl, turtle = f"{folder}/corpus.anvl", f"{folder}/corpus.ttl"
        if options.file:
            write_repeated(anvl, options.file, options.repeat)
        else:
            write_varied(anvl, options.records)
        convert = [*KERNEL_RDF, "convert", anvl]
        measure([*convert, "-o", turtle])
        others = {"floor": [sys.executable, "-m", "benchmarks.floor", anvl]}
        if options.peer:
            others["peer"] = [word.replace("{}", anvl) for word in shlex.split(options.peer)]
        ours = {to: [*convert, "--jobs", "1", "--to", to] for to in ("turtle", "json-ld", "rdf-xml", "ntriples")}
        compare(others | ours | {"turtle, 2 jobs": [*convert, "--jobs", "2"]}, options.rounds, [*others, "turtle"])
        if options.rdflib_rounds:
            slow = {"turtle": ours["turtle"], "rdflib script": [*RDFLIB, anvl]}
            back = {"Turtle to ANVL": [*KERNEL_RDF, "convert", turtle], "rdflib parsing": [*RDFLIB, "--parse", turtle]}
            compare(slow | back, options.rdflib_rounds, ["turtle", "Turtle to ANVL"])


if __name__ == "__main__":
    main()

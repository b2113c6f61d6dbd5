"""Whether time per record and memory stay flat, in both directions, and whether everything comes back."""

import random
from argparse import ArgumentParser
from contextlib import ExitStack
from hashlib import blake2s
from itertools import groupby
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.corpus import write_varied
from benchmarks.timing import KERNEL_RDF, measure

_PILES = 64


def shuffle_lines(source: Path, target: Path) -> None:
    """Shuffle a file that is larger than memory: deal its lines into piles, then shuffle each pile."""
    chance = random.Random(0)
    paths = [target.with_suffix(f".{number}") for number in range(_PILES)]
    with ExitStack() as stack:
        piles = [stack.enter_context(path.open("wb")) for path in paths]
        for line in stack.enter_context(source.open("rb")):
            chance.choice(piles).write(line)
    with target.open("wb") as output:
        for path in paths:
            lines = path.read_bytes().splitlines(keepends=True)
            chance.shuffle(lines)
            output.writelines(lines)
            path.unlink()


def digest(anvl: Path) -> int:
    """A sum over a file's records, whatever their order."""
    with anvl.open("rb") as file:
        blocks = (b"".join(lines) for blank, lines in groupby(file, bytes.isspace) if not blank)
        return sum(int.from_bytes(blake2s(block).digest()) for block in blocks)


def report(work: str, records: int, *arguments: object) -> None:
    cost = measure([*KERNEL_RDF, "convert", *map(str, arguments)])
    print(f"| {work} | {records:,} | {cost.seconds / records * 1e6:.0f} | {cost.megabytes:.0f} |", flush=True)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=1_000_000)
    records = parser.parse_args().records
    print("| Work | Records | Microseconds a record | Peak MB |\n|---|--:|--:|--:|")
    with TemporaryDirectory() as name:
        anvl, back = Path(name, "corpus.anvl"), Path(name, "back.anvl")
        for count in (records // 10, records):
            write_varied(anvl, count)
            report("ANVL to Turtle, one core", count, anvl, "--jobs", 1)
        report("ANVL to Turtle, two cores", records, anvl, "--jobs", 2)
        measure([*KERNEL_RDF, "convert", str(anvl), "-o", str(back)])
        expected = digest(back)
        for title, extension in (
            ("Turtle", "ttl"),
            ("JSON-LD", "jsonld"),
            ("RDF/XML", "rdf"),
            ("Shuffled N-Triples", "nt"),
        ):
            rdf = Path(name, f"corpus.{extension}")
            measure([*KERNEL_RDF, "convert", str(anvl), "-o", str(rdf)])
            if extension == "nt":
                shuffle_lines(rdf, rdf)
            report(f"{title} to ANVL", records, rdf, "-o", back)
            if digest(back) != expected:
                raise SystemExit(f"the records did not all come back from {title}")
            rdf.unlink()


if __name__ == "__main__":
    main()

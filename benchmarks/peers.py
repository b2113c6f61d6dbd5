"""Each kind of work next to the program that people would otherwise use for it, or next to our own quickest way."""

import shlex
import shutil
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks import other_formats
from benchmarks.corpus import write_repeated
from benchmarks.timing import KERNEL_RDF, measure

_BARE_PARSE = "import sys, pyoxigraph\nfor _ in pyoxigraph.parse(path=sys.argv[1]): pass"
_ONE_CORE = ["--jobs", "1"]


class Trials:
    """The inputs, made at their first use, and one method for each comparison."""

    def __init__(self, options: Namespace, folder: Path) -> None:
        self._options = options
        self._folder = folder

    def _made(self, name: str, write: Callable[[Path], object]) -> str:
        if not (self._folder / name).exists():
            write(self._folder / name)
        return str(self._folder / name)

    def _ercs(self) -> str:
        return self._made(
            "erc.anvl", lambda it: write_repeated(it, self._options.ercs, round(32 * self._options.scale))
        )

    def _turtle(self) -> str:
        return self._made("erc.ttl", lambda it: measure([*KERNEL_RDF, "convert", self._ercs(), "-o", str(it)]))

    def _file_anvl(self, path: str) -> list[str]:
        return [word.replace("{}", path) for word in shlex.split(self._options.file_anvl)]

    def _compare(self, work: str, ours: list[str], peer: str, theirs: list[str]) -> None:
        runs = []
        for _ in range(self._options.rounds):
            shutil.rmtree(self._folder / "scratch", ignore_errors=True)
            (self._folder / "scratch").mkdir()
            runs.append((measure([*KERNEL_RDF, *ours]), measure(theirs)))
        costs = [
            f"{median(it.seconds for it in side):.1f} s, {max(it.megabytes for it in side):,.0f} MB"
            for side in zip(*runs, strict=True)
        ]
        ratio = median(mine.seconds / other.seconds for mine, other in runs)
        print(f"| {work} | {costs[0]} | {peer} | {costs[1]} | {ratio:.2f} |", flush=True)

    def erc(self) -> None:
        path = self._ercs()
        self._compare("ERC to Turtle, one core", ["convert", path, *_ONE_CORE], "File::ANVL", self._file_anvl(path))

    def ezid(self) -> None:
        path = self._made(
            "ezid.anvl", lambda it: write_repeated(it, self._options.batch, round(40 * self._options.scale))
        )
        self._compare("EZID to Turtle, one core", ["convert", path, *_ONE_CORE], "File::ANVL", self._file_anvl(path))

    def csv(self) -> None:
        path = self._made("table.csv", lambda it: other_formats.write_table(it, round(200_000 * self._options.scale)))
        ours = ["convert", path, "--to", "ntriples", "--profile", "dc", *_ONE_CORE]
        theirs = other_formats.morph_command(self._options.morph_python, Path(path))
        self._compare("CSV to N-Triples, one core", ours, "Morph-KGC", theirs)

    def oai(self) -> None:
        path = self._made("oai.xml", lambda it: other_formats.write_oai(it, round(10_000 * self._options.scale)))
        theirs = other_formats.catmandu_command(Path(path))
        self._compare("`oai_dc` to N-Triples", ["convert", path, "--to", "ntriples"], "Catmandu", theirs)

    def back(self) -> None:
        theirs = [sys.executable, "-c", _BARE_PARSE, self._turtle()]
        self._compare("Turtle to ANVL", ["convert", self._turtle()], "pyoxigraph, only parsing", theirs)

    def export(self) -> None:
        store = self._made("store", lambda it: measure([*KERNEL_RDF, "load", self._ercs(), "--store", str(it)]))
        self._compare(
            "`export`", ["export", "--store", store], "Turtle to ANVL", [*KERNEL_RDF, "convert", self._turtle()]
        )

    def load(self) -> None:
        scratch, oxigraph = self._folder / "scratch", str(Path(sys.executable).with_name("oxigraph"))
        theirs = [oxigraph, "load", "--location", f"{scratch}/theirs", "--file", self._turtle(), "--graph", "urn:x:g"]
        self._compare("`load`", ["load", self._ercs(), "--store", f"{scratch}/ours"], "`oxigraph load`", theirs)


def main() -> None:
    trials = [name for name in vars(Trials) if not name.startswith("_")]
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=trials, default=trials)
    parser.add_argument("--ercs", type=Path, required=True, help="a file of ERCs, which is repeated 32 times")
    parser.add_argument("--batch", type=Path, required=True, help="an EZID download, which is repeated 40 times")
    parser.add_argument("--file-anvl", default="anvl -m turtle {}", help="File::ANVL's command; {} is the file")
    parser.add_argument("--morph-python", default=sys.executable, help="the Python of Morph-KGC's own environment")
    parser.add_argument("--scale", type=float, default=1, help="a factor for the size of every input")
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    print("| Work | kernel-rdf | Peer | The peer's cost | Our time / the peer's |\n|---|--:|---|--:|--:|")
    with TemporaryDirectory() as folder:
        for name in options.only:
            getattr(Trials(options, Path(folder)), name)()


if __name__ == "__main__":
    main()

"""Whether a directory stays small when all of its records are changed and loaded again, time after time."""

import sys
from argparse import ArgumentParser
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.corpus import write_varied
from benchmarks.timing import KERNEL_RDF, measure

_MOST_GROWTH = 2


def _megabytes(folder: Path) -> float:
    """Generations share files by hard links, which are counted once."""
    return sum({(stat := path.stat()).st_ino: stat.st_size for path in folder.rglob("*")}.values()) / 1e6


def main() -> int:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=10_000)
    parser.add_argument("--loads", type=int, default=6)
    options = parser.parse_args()
    print("| Load | Seconds | MB on disk |\n|--:|--:|--:|")
    sizes = []
    with TemporaryDirectory() as folder:
        anvl, store = Path(folder, "records.anvl"), Path(folder, "catalog")
        write_varied(anvl, options.records)
        original = anvl.read_bytes()
        for number in range(1, options.loads + 1):
            anvl.write_bytes(original.replace(b"\nwhat: ", b"\nwhat: Edition %d: " % number))
            cost = measure([*KERNEL_RDF, "load", str(anvl), "--store", str(store)])
            sizes.append(_megabytes(store))
            print(f"| {number} | {cost.seconds:.1f} | {sizes[-1]:.0f} |", flush=True)
    return 0 if max(sizes) <= _MOST_GROWTH * sizes[0] else 1


if __name__ == "__main__":
    sys.exit(main())

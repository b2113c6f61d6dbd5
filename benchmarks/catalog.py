"""The embedded catalogue: a first load beside Oxigraph's own bulk load, then look-ups and searches.

python -m benchmarks.catalog [RECORDS...]
"""

import argparse
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.corpus import identifier, write_varied
from kernel_rdf.catalog import Catalog
from kernel_rdf.catalog.catalog import DEFAULT_GRAPH
from kernel_rdf.catalog.search.words import words_in
from kernel_rdf.library.conversion import convert

_SAMPLES, _UPDATES = 400, 40
_MOST_UPDATE_MS = 1000
_MOST_LOAD_RATIO, _MOST_MEGABYTES, _MOST_LOOKUP_MS, _MOST_SEARCH_MS = 2, 2000, 10, 300
_BULK_LOAD = """
import sys, pyoxigraph
store = pyoxigraph.Store(sys.argv[2])
store.bulk_load(path=sys.argv[1], to_graph=pyoxigraph.NamedNode(sys.argv[3]))
store.flush()
"""


def _measured(what: str, *arguments: object) -> tuple[float, float]:
    """The seconds and the peak megabytes of a Python process."""
    start = time.perf_counter()
    child = os.posix_spawn(sys.executable, [sys.executable, *map(str, arguments)], os.environ)
    _, status, usage = os.wait4(child, 0)
    if status:
        raise SystemExit(f"{what} failed")
    seconds, megabytes = time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"  {what}: {seconds:.1f} s, {usage.ru_utime + usage.ru_stime:.1f} s of CPU, {megabytes:,.0f} MB", flush=True)
    return seconds, megabytes


def _percentile_95(calls: Iterable[Callable[[], object]]) -> float:
    """In milliseconds. Each call must find something."""
    times = []
    for call in calls:
        start = time.perf_counter()
        if not call():
            raise SystemExit(f"nothing was found by {call}")
        times.append(1000 * (time.perf_counter() - start))
    return sorted(times)[len(times) * 95 // 100]


def _searches(catalog: Catalog, identifiers: list[str]) -> dict[str, list[Callable[[], object]]]:
    """Searches with totals and facets. They are made from sampled records, so that common words come often."""
    random = Random(1)
    kinds: dict[str, list[Callable[[], object]]] = {}

    def add(kind: str, words: list[str], **options: Any) -> None:
        kinds.setdefault(kind, []).append(partial(catalog.search, words, facets=True, **options))

    for name in identifiers:
        (record,) = catalog.get(name)
        title = words_in(str(record.what))
        add("one word", [random.choice(title)])
        add("two words", random.sample(title, min(2, len(title))))
        add("word start", [random.choice(title)[:4] + "*"])
        add("by year", [random.choice(title)], sort="year")
        add("by title", [random.choice(title)], sort="title")
        for creator in record.citation.creators[:1]:
            add("who", [], who=random.choice(words_in(creator)))
            add("creator", [], creator=creator)
        if (year := str(record.when)[:4]).isdecimal():
            add("years", [], when=(int(year), int(year) + 10))
            add("word and years", [random.choice(title)], when=(int(year), int(year) + 10))
    return kinds


def _update_and_search(catalog: Catalog, name: str) -> object:
    (record,) = catalog.get(name)
    catalog.update(f'INSERT DATA {{ <{record.subject}> erc:h601 "benchmarked" }}')
    return catalog.search("benchmarked")


def _report(what: str, figure: float, unit: str, target: float) -> bool:
    print(
        f"  {what:<30}{figure:>9,.2f} {unit:<3} (target {target:,}){'' if figure <= target else '  MISSED'}", flush=True
    )
    return figure <= target


def run(count: int, folder: Path) -> bool:
    """Measure at one size, and say whether every target was met."""
    anvl, turtle, store = folder / "records.anvl", folder / "records.ttl", folder / "catalog"
    write_varied(anvl, count)
    print(f"{count:,} records", flush=True)
    seconds, memory = _measured("load", "-m", "kernel_rdf", "load", anvl, "--store", store)
    print(f"  on disk: {sum(path.stat().st_size for path in store.rglob('*')) / 1e6:,.0f} MB")
    met = [_report("load, peak memory", memory, "MB", _MOST_MEGABYTES)]
    identifiers = [identifier(number) for number in Random(0).choices(range(count), k=_SAMPLES)]
    with Catalog(store) as catalog:
        lookups = [partial(catalog.get, name) for name in identifiers]
        met.append(_report("look-up, p95", _percentile_95(lookups), "ms", _MOST_LOOKUP_MS))
        for kind, searches in _searches(catalog, identifiers).items():
            met.append(_report(f"search, {kind}, p95", _percentile_95(searches), "ms", _MOST_SEARCH_MS))
        updates = [partial(_update_and_search, catalog, name) for name in identifiers[:_UPDATES]]
        met.append(_report("update and search, p95", _percentile_95(updates), "ms", _MOST_UPDATE_MS))
    convert(anvl, turtle, jobs="auto")
    bare_seconds, _ = _measured("Oxigraph's bulk load", "-c", _BULK_LOAD, turtle, folder / "bare", DEFAULT_GRAPH)
    met.append(_report("load, against Oxigraph's", seconds / bare_seconds, "x", _MOST_LOAD_RATIO))
    return all(met)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", metavar="RECORDS", type=int, nargs="*", default=[100_000])
    met = []
    for count in parser.parse_args().counts:
        with tempfile.TemporaryDirectory() as folder:
            met.append(run(count, Path(folder)))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())

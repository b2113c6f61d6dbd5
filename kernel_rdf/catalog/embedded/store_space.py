"""Winning back the space of deleted triples. Oxigraph never drops their texts, so only a new store is rid of them."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import pyoxigraph as ox

from kernel_rdf.catalog.embedded.directory import STORE

_WASTE = "waste.txt"
_MOST_WASTED_SHARE = 0.25
# RocksDB now and then reorganises a store, which may make it half as large again. That is no waste.
_MOST_WASTE_OF_A_SUBJECT = 50_000
LEAST_WASTE = 2_000_000
FEWEST_SUBJECTS_RENEWED = 500
_LONGEST_LOG = 200_000


def _size_of(generation: Path, pattern: str = "*.sst") -> int:
    return sum(path.stat().st_size for path in (generation / STORE).glob(pattern))


def settle(generation: Path, base: Path | None, waste_per_byte: float, subjects: int | None) -> None:
    """Tidy a closed store that was cloned from `base`.

    Each byte that it has grown by stands for so much waste. `subjects` is how many may have lost triples, if known.
    """
    if _size_of(generation, "*.log") > _LONGEST_LOG:
        # The log of a write outlives the flush, until the store is next opened for writing.
        ox.Store(generation / STORE)
    if base is None:
        return
    size, waste = _size_of(generation), 0
    with suppress(OSError, ValueError):
        waste = int((base / _WASTE).read_text())
    added = round(waste_per_byte * (size - _size_of(base)))
    waste = max(0, waste + (added if subjects is None else min(added, subjects * _MOST_WASTE_OF_A_SUBJECT)))
    if waste > max(LEAST_WASTE, _MOST_WASTED_SHARE * size):
        renew(generation)
    elif waste:
        (generation / _WASTE).write_text(f"{waste}\n")


def would_be_renewed(removed: int, records: int) -> bool:
    """Whether deleting so many of a store's records would end in a new store anyway."""
    return removed > max(FEWEST_SUBJECTS_RENEWED, _MOST_WASTED_SHARE * records)


def renew(generation: Path, keeps: Callable[[ox.Quad], bool] | None = None) -> None:
    """Put a copy in the place of a closed store, with all of its triples or those that `keeps` chooses."""
    worn = (generation / STORE).rename(generation / "worn")
    _copy(worn, generation / STORE, keeps)
    shutil.rmtree(worn)


def _copy(source: Path, target: Path, keeps: Callable[[ox.Quad], bool] | None) -> None:
    old, new = ox.Store.read_only(str(source)), ox.Store(target)
    new.bulk_extend(filter(keeps, old) if keeps else old)
    for name in old.named_graphs():
        new.add_graph(name)
    new.flush()

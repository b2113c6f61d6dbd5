"""From what a caller gives to `load` to batches of parcels."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing, contextmanager

from kernel_rdf.catalog.parcels import Parcel, parcels_of
from kernel_rdf.errors import CatalogError, RecordError
from kernel_rdf.pipeline.options import Reading
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.reporting import Refusals, Reporter
from kernel_rdf.sources import RecordSource, entries_from

_BYTES_IN_A_BATCH = 500_000


class Intake:
    """Reads the input of one load, and counts the records that it refuses."""

    def __init__(self, reading: Reading, reporter: Reporter, on_progress: Callable[[Progress], object] | None) -> None:
        self._reading = reading
        self.refusals = Refusals(reporter)
        self._reporter = self.refusals.reporter
        self._on_progress = on_progress

    @contextmanager
    def opened(self, given: RecordSource, must_be_whole: bool) -> Iterator[Iterator[list[Parcel]]]:
        """The parcels. If the input must be whole and a record was refused, an error follows the last of them."""
        failures: list[Exception] = []

        def watched() -> Generator[list[Parcel], None, None]:
            try:
                yield from self._batches(given, must_be_whole)
            except Exception as error:
                failures.append(error)
                raise

        try:
            with closing(watched()) as batches:
                yield batches
        except CatalogError:
            if not failures:
                raise
        if failures:
            # An OSError of the caller's own code has passed through the store, which took it for one of its own.
            raise failures[0]

    def _batches(self, given: RecordSource, must_be_whole: bool) -> Iterator[list[Parcel]]:
        entries, meter = entries_from(given, self._reading, self._reporter, self._on_progress)
        records = 0
        for batch in batched(parcels_of(entries, self._reading.label_namespace, self._reporter)):
            yield batch
            records += len(batch)
            meter.set_records(records)
        if must_be_whole and (refused := self.refusals.count):
            counted = "1 record was" if refused == 1 else f"{refused:,} records were"
            raise RecordError(f"{counted} refused, so the catalogue was not replaced and is unchanged", "not-replaced")


def batched(parcels: Iterable[Parcel]) -> Iterator[list[Parcel]]:
    """Parcels in lists of a bounded size."""
    batch: list[Parcel] = []
    size = 0
    for parcel in parcels:
        batch.append(parcel)
        size += len(parcel.turtle)
        if size >= _BYTES_IN_A_BATCH:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch

"""Converting whole files: what `kernel-rdf convert` does."""

from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass
from itertools import chain, islice
from typing import TYPE_CHECKING, Literal, Unpack

from kernel_rdf import formats
from kernel_rdf.files import output
from kernel_rdf.files.opening import Source
from kernel_rdf.files.output import Target
from kernel_rdf.formats.base import Writing
from kernel_rdf.pipeline.documents import write_document
from kernel_rdf.pipeline.options import ReadOptions, checked_profile, output_format, reading_from
from kernel_rdf.pipeline.overwriting import OverwriteGuard
from kernel_rdf.pipeline.progress import Progress
from kernel_rdf.pipeline.road import Road, listed

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(frozen=True, slots=True)
class Conversion:
    """How many records were written, and how many were refused."""

    written: int
    refused: int


def convert(
    source: Source | Iterable[Source],
    target: Target,
    *,
    from_format: str | None = None,
    to_format: str | None = None,
    profile: Literal["full", "kernel", "dc"] = "full",
    jobs: int | Literal["auto"] = 1,
    executor: "Executor | None" = None,
    on_progress: Callable[[Progress], object] | None = None,
    **options: Unpack[ReadOptions],
) -> Conversion:
    """Convert one or more files into one, in flat memory. A path is replaced whole or not at all.

    Unless `to_format` or the target's name says otherwise, ANVL becomes Turtle and RDF becomes ANVL. ANVL input is
    shared among `jobs` processes, or among the workers of `executor`, with the same output and problems as on one core.
    """
    reading, reporter = reading_from(from_format, options)
    form, profile = output_format(to_format, target), checked_profile(profile)
    sources = list(listed(source))
    guard = OverwriteGuard(sources, target)
    road = Road(reading, guard.watching(reporter), on_progress, jobs, executor)
    road.on_withheld = guard.withhold
    with output.opened(target) as sink, closing(road.parts(sources, target)) as parts:
        first = list(islice(parts, 1))
        form = form or formats.by_name(
            first[0].format.becomes if first and first[0].format else "turtle", formats.WRITTEN
        )
        writing = Writing(form, profile, None, reading.context_json, reading.label_namespace)
        written = write_document(road, chain(first, parts), writing, sink)
        guard.check(reading, writing)
    return Conversion(written, road.refused)

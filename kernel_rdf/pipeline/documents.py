"""The sink that is a file."""

from collections.abc import Callable, Iterable
from contextlib import closing
from functools import partial

from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.writing import render, writer_for
from kernel_rdf.pipeline.road import Part, Road
from kernel_rdf.pipeline.tasks import Step


def write_document(
    road: Road, parts: Iterable[Part], writing: Writing, sink: Callable[[bytes], object], step: Step | None = None
) -> int:
    """Write the records of all the parts, and count them. A `step` of the caller's must end by rendering them."""
    with closing(road.run(parts, step or partial(render, writing))) as rendered:
        return writer_for(writing).write(rendered, sink, road.reporter)

"""Reading and writing records, as text, files and rdflib graphs."""

import io
from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Literal, Unpack

from kernel_rdf import formats
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import ProblemHandler
from kernel_rdf.files import output
from kernel_rdf.files.opening import Source
from kernel_rdf.files.output import Target
from kernel_rdf.formats.base import Piece
from kernel_rdf.formats.writing import writer_for
from kernel_rdf.library.records import Record, entries_in, record_of
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.pipeline.options import ReadOptions, WriteOptions, output_format, reading_from, writing_from
from kernel_rdf.pipeline.road import Part, Road

if TYPE_CHECKING:
    import rdflib


def read(
    source: Source | Iterable[Source], format: str | None = None, **options: Unpack[ReadOptions]
) -> Iterator[Record]:
    """Lazily read the records of a path or an open file, or of several, in any format.

    A record that cannot be read raises `RecordError`, unless `on_error` is given: then it is told, and reading goes on.
    The other options are `on_warning`, `dialect`, `encoding`, `subject` (a template), `keep_whole`, `strict`,
    `public_only`, `context` and `label_namespace`.
    """
    road = Road(*reading_from(format, options))
    return (record_of(entry) for entry in road.run(road.parts(source)))


def parse(text: str | bytes, format: str | None = None, **options: Unpack[ReadOptions]) -> list[Record]:
    """Read the records of a text in any format, with the options of `read`, which takes file names.

    >>> str(parse("erc: Abara, B | Tides | 2001 | doi:10.5072/fk2t")[0].who)
    'Abara, B'
    """
    if not isinstance(text, str | bytes):
        raise UsageError(f"parse() takes text, not {type(text).__name__}; use read() for a path or a file")
    return list(read(io.StringIO(text, newline="") if isinstance(text, str) else io.BytesIO(text), format, **options))


def write(
    records: Record | Iterable[Record], target: Target, format: str | None = None, **options: Unpack[WriteOptions]
) -> int:
    """Write records to a path or an open file, and return how many. A path is replaced whole or not at all.

    Without `format`, the target's extension decides, and failing that it is Turtle. The options are `profile`,
    `context`, `label_namespace`, `dialect`, `on_warning` and `on_error`.
    """
    writing, reporter = writing_from(output_format(format, target) or formats.TURTLE, options)
    with output.opened(target) as sink:
        writer = writer_for(writing)
        return writer.write(writer.render(entries_in(records), reporter), sink, reporter)


def serialize(records: Record | Iterable[Record], format: str = "turtle", **options: Unpack[WriteOptions]) -> str:
    """Return records as the text of one document, with the options of `write`."""
    buffer = io.StringIO(newline="")
    write(records, buffer, format, **options)
    return buffer.getvalue().removeprefix("\ufeff")


def to_graph(
    records: Record | Iterable[Record],
    graph: "rdflib.Graph | None" = None,
    *,
    profile: Literal["full", "kernel", "dc"] = "full",
    label_namespace: str | None = None,
    on_warning: ProblemHandler | None = None,
) -> "rdflib.Graph":
    """Add records to an rdflib graph, a new one unless one is given, and return it."""
    from kernel_rdf.formats.rdf import rdflib_graphs

    options = WriteOptions(profile=profile, label_namespace=label_namespace, on_warning=on_warning)
    writing, reporter = writing_from(formats.TURTLE, options)
    graph = rdflib_graphs.with_prefixes(graph, writing.label_namespace)
    for entry in entries_in(records):
        rdflib_graphs.add(graph, *describe(entry, writing.profile, writing.label_namespace, reporter))
    return graph


def from_graph(graph: "rdflib.Graph", **options: Unpack[ReadOptions]) -> list[Record]:
    """Return the records of an rdflib graph or dataset, ordered by subject."""
    from kernel_rdf.formats.rdf import rdflib_graphs
    from kernel_rdf.mapping.from_triples import entries_of

    road = Road(*reading_from(None, options))
    triples, reading = rdflib_graphs.triples_of(graph), road.reading
    piece = Piece(partial(entries_of, triples, None, namespace=reading.label_namespace, label_map=reading.map))
    return list(map(record_of, road.run([Part(None, [piece])])))

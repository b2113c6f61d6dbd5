"""Making the repairs that are certain: what `kernel-rdf tidy` does."""

import io
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from difflib import unified_diff
from typing import Unpack, cast

from kernel_rdf import formats
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.files import output
from kernel_rdf.files.decoding import choose_encoding, decode
from kernel_rdf.files.folders import is_folder
from kernel_rdf.files.opening import Source, Stream, name_of, streams_of
from kernel_rdf.files.output import Target
from kernel_rdf.formats.base import Format, Reading, Writing, loaded
from kernel_rdf.formats.recognition import recognize
from kernel_rdf.formats.writing import render
from kernel_rdf.library.records import Record, record_of
from kernel_rdf.model.entry import Entry
from kernel_rdf.pipeline.documents import write_document
from kernel_rdf.pipeline.options import ReadOptions, output_format, reading_from
from kernel_rdf.pipeline.overwriting import OverwriteGuard
from kernel_rdf.pipeline.road import Part, Road
from kernel_rdf.syntax.dialects import write_entry
from kernel_rdf.tidying.anvl import blocks_in, tidy_anvl
from kernel_rdf.tidying.mender import QUIET, Mender
from kernel_rdf.validation import validate

__all__ = ["Tidying", "tidy"]


@dataclass(frozen=True, slots=True)
class Tidying:
    """What was mended, by kind of repair, and what `validate` still finds, by problem code.

    `pinned` counts the records with no identifier that were given a comment to keep their subjects.
    """

    records: int
    changed: int
    pinned: int
    mended: Mapping[str, int]
    left: Mapping[str, int]
    diff: str = field(repr=False)


def tidy(
    source: Source,
    target: Target | None = None,
    *,
    from_format: str | None = None,
    dates: bool = True,
    placeholders: bool = True,
    mojibake: bool = True,
    titles: bool = True,
    **options: Unpack[ReadOptions],
) -> Tidying:
    """Mend one file into `target`, which may be the same file. With no target, only find out what would change.

    In ANVL only the mended lines change. Any other format is written afresh, in the format that the target's name
    shows, else in its own, else as ANVL.
    """
    reading, reporter = reading_from(from_format, options)
    if reading.choice or reading.public_only:
        raise UsageError("tidy keeps all of every record, so it takes no option that chooses among them")
    asked = output_format(None, target)
    stream, data = _whole(source)
    reading = reading._replace(encoding="utf-8") if stream.was_text else reading
    own = recognize(stream._replace(blocks=blocks_in(data)), reading, SILENT).format
    form = asked or (own if own.writer else formats.ANVL)
    wanted = {"dates": dates, "placeholders": placeholders, "mojibake": mojibake, "titles": titles}
    mender = Mender([kind for kind, is_on in wanted.items() if is_on], reading, reporter)
    result: io.BytesIO | list[Record]
    if own is form is formats.ANVL:
        # A refused record stays in the file, so it need not stop the run.
        lenient = replace(reporter, on_error=reporter.on_error or QUIET.on_error)
        file = tidy_anvl(data, stream.name, mender, reading, lenient)
        data, diff = file.data(), file.diff(stream.name or "records")
        result = io.BytesIO(data)
        result.name = stream.name
        if isinstance(target, io.TextIOBase) or hasattr(target, "encoding"):
            data = "".join(decode([data], choose_encoding(data, reading.encoding, None), None, SILENT)).encode()
    else:
        guard = OverwriteGuard([source], target or "-")
        stream = stream._replace(blocks=blocks_in(data))
        data, diff, result = _rewritten(stream, form, mender, reading, guard.watching(reporter))
        guard.check(reading, Writing(form))
    left = validate(
        result,
        "anvl",
        on_problem=lambda _: None,
        dialect=reading.dialect,
        encoding=reading.encoding,
        subject=reading.subject,
        keep_whole=reading.keep_whole,
        # The map's file may be a pipe, which cannot be read again.
        map=cast("Source", reading.map),
    )
    if target is not None:
        with output.opened(target) as sink:
            sink(data)
    return Tidying(mender.records, mender.changed, mender.pinned, dict(mender.mended.most_common()), left.counts, diff)


def _whole(source: Source) -> tuple[Stream, bytes]:
    for stream in () if is_folder(source) else streams_of(source):
        if not stream.is_member:
            return stream, b"".join(stream.blocks)
    raise UsageError("tidy takes one file at a time, not a folder or an archive of several", source=name_of(source))


def _rewritten(
    stream: Stream, form: Format, mender: Mender, reading: Reading, reporter: Reporter
) -> tuple[bytes, str, list[Record]]:
    """The new document, the changes to its records as ANVL, and those records."""
    found = recognize(stream, reading, reporter)
    part = Part(found.name, loaded(found.format.reader)(found, reading, reporter), found.format)
    writing = Writing(form, "full", None, reading.context_json, reading.label_namespace, form is formats.ANVL)
    records: list[Record] = []
    diff: list[str] = []

    def mended(entries: Iterable[Entry]) -> Iterator[Entry]:
        for entry in entries:
            new = mender.in_values(entry, can_pin=form.keeps_all)
            if new is not entry:
                old_lines, new_lines = (write_entry(it).splitlines(keepends=True) for it in (entry, new))
                diff.extend(unified_diff(old_lines, new_lines, mender.subject(entry), mender.subject(new)))
            records.append(record_of(new))
            yield new

    document = io.BytesIO()
    road = Road(reading, reporter)
    write_document(road, [part], writing, document.write, lambda entries, to: render(writing, mended(entries), to))
    return document.getvalue(), "".join(diff), records

"""From a path or a file to streams of bytes, through gzip and zip."""

import io
import os
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from functools import partial
from itertools import chain
from typing import IO, Any, NamedTuple, TypeAlias, cast

from kernel_rdf.errors import InputError, UsageError
from kernel_rdf.errors.problems import printable

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

BLOCK_SIZE = 2**16
_MOST_WRAPPINGS = 3
_NOT_FETCHED = "an address is not fetched; download the file first, or use harvest for an OAI-PMH repository"
_OFFICE_MEMBERS = {"[Content_Types].xml": "a Word or Excel file", "META-INF/manifest.xml": "an OpenDocument file"}


class Stream(NamedTuple):
    """The unpacked bytes of one input, in blocks of a fixed size so that every run cuts them alike."""

    name: str | None
    blocks: Iterator[bytes]
    was_text: bool = False  # so it is UTF-8 now, whatever it declares
    is_member: bool = False  # one of several in an archive or a folder
    in_folder: bool = False
    workbook: str = ""  # xlsx or ods, if this is a zip file that is left packed


def name_of(source: Source) -> str | None:
    """How messages call an input."""
    name = os.fspath(source) if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    return "<stdin>" if name == "-" else printable(name, 4096) if isinstance(name, str) else None


def streams_of(source: Source, on_read: Callable[[int], object] | None = None) -> Iterator[Stream]:
    """Open an input. Each stream must be used before the next is asked for. `on_read` is told of bytes as stored."""
    name = name_of(source)
    with ExitStack() as stack:
        file: Any
        if source == "-":
            file = sys.stdin.buffer
        elif isinstance(source, str | os.PathLike):
            file = stack.enter_context(_open(source, name))
        elif hasattr(source, "read"):
            file = source
        else:
            raise UsageError(f"an input is a path or a file, not {type(source).__name__}")
        if isinstance(file.read(0), str):
            yield Stream(name, _blocks(lambda size: file.read(size).encode(), name, on_read), was_text=True)
        else:
            # A buffered read() waits for the rest of a block without noticing a signal that came with its start.
            read = file.read1 if type(file) is io.BufferedReader else file.read
            yield from _unpacked(Stream(name, _blocks(read, name, on_read)), _MOST_WRAPPINGS)


def _open(path: str | os.PathLike[str], name: str | None) -> IO[bytes]:
    try:
        return open(path, "rb")
    except (OSError, ValueError) as error:
        if "\n" in os.fspath(path):
            raise UsageError("this is text, not the name of a file; use parse() for text") from None
        cause = _NOT_FETCHED if os.fspath(path).startswith(("http:/", "https:/")) else getattr(error, "strerror", error)
        raise InputError(f"cannot open it: {cause}", "unreadable-input", name) from None


def _blocks(
    read: Callable[[int], bytes], name: str | None, on_read: Callable[[int], object] | None = None
) -> Iterator[bytes]:
    while True:
        block = b""
        try:
            while len(block) < BLOCK_SIZE and (more := read(BLOCK_SIZE - len(block))):
                block += more
        except UnicodeError as error:
            raise InputError(f"this is not Unicode text: {error}", "bad-encoding", name) from None
        except (OSError, EOFError, zlib.error) as error:
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"cannot read it to its end: {cause}", "unreadable-input", name) from None
        if block:
            if on_read:
                on_read(len(block))
            yield block
        if len(block) < BLOCK_SIZE:
            return


class BlockFile:
    """Blocks as a file again, with the one method that gzip and pyoxigraph call."""

    def __init__(self, blocks: Iterable[bytes]) -> None:
        self._blocks = filter(None, blocks)
        self._block = b""
        self._offset = 0

    def read(self, size: int) -> bytes:
        if self._offset >= len(self._block):
            self._block, self._offset = next(self._blocks, b""), 0
        self._offset += size
        return self._block[self._offset - size : self._offset]


def _unpacked(stream: Stream, wrappings_left: int) -> Iterator[Stream]:
    first = next(stream.blocks, b"")
    blocks = chain([first], stream.blocks)
    if wrappings_left and first.startswith(b"\x1f\x8b"):
        from gzip import GzipFile

        unzipped = _blocks(GzipFile(fileobj=cast("Any", BlockFile(blocks)), mode="rb").read, stream.name)
        yield from _unpacked(stream._replace(blocks=unzipped), wrappings_left - 1)
    elif wrappings_left and first.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        for member in _members(blocks, stream.name):
            if member.workbook:
                yield stream._replace(blocks=member.blocks, workbook=member.workbook)
            else:
                yield from _unpacked(member, wrappings_left - 1)
    else:
        yield stream._replace(blocks=blocks)


def _members(blocks: Iterable[bytes], name: str | None) -> Iterator[Stream]:
    import tempfile
    import zipfile

    damage: tuple[type[Exception], ...] = (zipfile.BadZipFile, EOFError, zlib.error)
    with suppress(ImportError):
        from lzma import LZMAError

        damage += (LZMAError,)

    def read_member(file: IO[bytes], size: int) -> bytes:
        try:
            return file.read(size)
        except damage as error:
            raise OSError(str(error)) from None

    faults: tuple[type[Exception], ...] = (*damage, RuntimeError, UnicodeError, OSError)
    # A zip's directory is at its end, and the input may be a pipe.
    with tempfile.TemporaryFile() as copy:
        copy.writelines(blocks)
        try:
            archive = zipfile.ZipFile(copy)
            names = archive.namelist()
            is_ods = "mimetype" in names and b"opendocument.spreadsheet" in archive.open("mimetype").read(100)
            if is_ods or "xl/workbook.xml" in names:
                copy.seek(0)
                yield Stream(name, _blocks(copy.read, name), workbook="ods" if is_ods else "xlsx")
                return
            for marker in _OFFICE_MEMBERS.keys() & names:
                raise InputError(
                    f"this seems to be {_OFFICE_MEMBERS[marker]}; save it as xlsx, CSV or plain text",
                    "unknown-format",
                    name,
                )
            members = [it for it in archive.infolist() if not it.is_dir() and not _is_clutter(it.filename)]
            for member in members:
                inner = f"{name or ''}/{printable(member.filename, 200)}"
                with archive.open(member) as file:
                    yield Stream(inner, _blocks(partial(read_member, file), inner), is_member=len(members) > 1)
        except faults as error:
            raise InputError(f"cannot unpack this zip file: {error}", "unreadable-input", name) from None


def _is_clutter(path: str) -> bool:
    """What macOS adds to an archive."""
    return path.startswith("__MACOSX/") or path.rpartition("/")[2].startswith(".")


def is_same_file(source: Source, target: object) -> bool:
    """Whether an output's path is that of an input, under any name, and also as standard input or an open file."""
    if not isinstance(target, str | os.PathLike) or target == "-" or not os.path.isfile(target):
        return False
    with suppress(OSError, ValueError, AttributeError, TypeError):
        place = 0 if source == "-" else source if isinstance(source, str | os.PathLike) else source.fileno()
        return os.path.samestat(os.stat(place), os.stat(target))
    return False

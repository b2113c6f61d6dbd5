"""Writing text so that a failed or killed run leaves the old file whole."""

import io
import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import IO, Any, TypeAlias

from kernel_rdf.errors import OutputError, UsageError
from kernel_rdf.errors.problems import printable

Target: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]


@contextmanager
def opened(target: Target) -> Iterator[Callable[[bytes], object]]:
    """A function that writes UTF-8 bytes to a path (gzipped if it ends in `.gz`), a file, or `-`."""
    if target == "-":
        target = getattr(sys.stdout, "buffer", sys.stdout)
    is_path = isinstance(target, str | os.PathLike)
    name = os.fspath(target) if isinstance(target, str | os.PathLike) else getattr(target, "name", None)
    with ExitStack() as stack:
        if is_path:
            with _as_output_error(name):
                file: IO[Any] = stack.enter_context(_replacing(str(name)))
        elif hasattr(target, "write"):
            file = target  # type: ignore[assignment]
        else:
            raise UsageError(f"an output is a path or a file, not {type(target).__name__}")
        is_text = isinstance(file, io.TextIOBase) or hasattr(file, "encoding")

        def write(data: bytes) -> None:
            with _as_output_error(name):
                written = file.write(data.decode() if is_text else data)
                # An unbuffered file may take only a part.
                while isinstance(file, io.RawIOBase) and (data := data[written or 0 :]):
                    written = file.write(data)

        yield write
        with _as_output_error(name):
            if hasattr(file, "flush") and not is_path:
                file.flush()
            stack.close()


@contextmanager
def _as_output_error(name: object) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        shown = printable(name, 4096) if isinstance(name, str) else None
        raise OutputError(f"cannot write it: {error.strerror or error}", "unwritable-output", shown) from None


@contextmanager
def _replacing(path: str) -> Iterator[IO[bytes]]:
    """Write beside the target, and rename over it on success. A device or a pipe is written directly."""
    mode = os.stat(path).st_mode if os.path.exists(path) else None
    if mode is not None and (not stat.S_ISREG(mode) or path.startswith(("/dev/std", "/dev/fd/"))):
        with open(path, "wb") as device:
            yield device
        return
    final = os.path.realpath(path)
    folder, base = os.path.split(final)
    temporary = os.path.join(folder, f".{base[:50]}.{os.urandom(4).hex()}.tmp")
    file = open(temporary, "xb")  # noqa: SIM115 (closing a full disk's file raises again, and must not hide the cause)
    try:
        if mode is not None:
            os.chmod(temporary, stat.S_IMODE(mode))
        if path.lower().endswith(".gz"):
            from gzip import GzipFile

            # No name and no time, so that the same input gives the same bytes.
            with GzipFile("", "wb", 6, file, mtime=0) as packed:
                yield packed  # type: ignore[misc]
        else:
            yield file
        file.flush()
        os.fsync(file.fileno())
        file.close()
        os.replace(temporary, final)
    except BaseException:
        with suppress(OSError):
            file.close()
        with suppress(OSError):
            os.unlink(temporary)
        raise

"""The rows of one sheet of an xlsx, xls or ods workbook.

calamine takes whatever memory a file's numbers ask for, and aborts its process if it cannot have it. One wrong byte is
enough for that, so it runs in a process of its own.
"""

import json
import os
import sys
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from itertools import chain
from typing import IO, TYPE_CHECKING

from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import Problem, printable
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Input
from kernel_rdf.formats.tables.sheet_survey import NO_MEMORY, TOO_LARGE, UNPACKED_BYTES

if TYPE_CHECKING:
    from kernel_rdf.formats.tables.sheets import Event, Request


def rows_of(found: Input, wanted: str | None, reporter: Reporter) -> Iterator[tuple[int, list[str]]]:
    """The sheet that is asked for, or else the first that is neither hidden nor empty."""
    import tempfile

    from kernel_rdf.formats.tables.sheets import Request

    with tempfile.TemporaryFile() as copy:
        _keep(found, copy)
        has_begun = False
        request = Request(found.name, found.format.name, None if wanted is None else str(wanted))
        with closing(_batches(copy, request)) as batches:
            for event in chain.from_iterable(batches):
                if isinstance(event, InputError):
                    raise event
                if not isinstance(event, Problem):
                    has_begun = has_begun or any(event[1])
                    yield event
                elif event.code == "bad-cell":
                    reporter.fault(event.code, event.message, event.source, event.line)
                elif event.severity == "error" and not has_begun:
                    raise InputError(
                        f"the headings cannot be read: {event.message}", event.code, found.name, event.line
                    )
                else:
                    reporter.replay(event)


def _keep(found: Input, copy: IO[bytes]) -> None:
    import zipfile

    for block in found.blocks:
        copy.write(block)
        if copy.tell() > UNPACKED_BYTES:
            raise InputError(TOO_LARGE, "workbook-too-large", found.name)
    copy.seek(0)
    try:
        members = zipfile.ZipFile(copy).infolist() if copy.read(2) == b"PK" else []
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError) as error:
        message = f"cannot read this workbook: {printable(str(error), 200)}"
        raise InputError(message, "unreadable-input", found.name) from None
    if sum(it.file_size for it in members) > UNPACKED_BYTES:
        raise InputError(TOO_LARGE, "workbook-too-large", found.name)


def _batches(copy: IO[bytes], request: "Request") -> Generator["list[Event]", None, None]:
    import pickle
    from subprocess import DEVNULL, PIPE, Popen

    from kernel_rdf.formats.tables import sheets

    command = [sys.executable, "-P", "-m", sheets.__name__, json.dumps(request)]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, sys.path))}
    process, has_started = None, False
    # The other process must find the file at its start, whatever is buffered here.
    os.lseek(copy.fileno(), 0, os.SEEK_SET)
    if sys.executable and not getattr(sys, "frozen", False):
        with suppress(OSError):
            process = Popen(command, stdin=copy, stdout=PIPE, stderr=DEVNULL, env=environment)
    if process and process.stdout:
        with process, suppress(EOFError, pickle.UnpicklingError):
            try:
                while (batch := pickle.load(process.stdout)) is not None:
                    has_started = True
                    yield batch
                return
            finally:
                process.kill()
    if has_started:
        raise InputError(NO_MEMORY, "workbook-too-large", request.source)
    # Python is part of another program, and cannot be started by itself.
    with open(copy.fileno(), "rb", closefd=False) as file:
        yield from sheets.batches_of(file, request)

"""The files that a folder stands for when it is given as an input."""

import os
from collections.abc import Iterator
from typing import TypeGuard

from kernel_rdf.errors import InputError
from kernel_rdf.files.opening import name_of


def is_folder(source: object) -> TypeGuard[str | os.PathLike[str]]:
    """Whether a source is the path of a directory."""
    return isinstance(source, str | os.PathLike) and source != "-" and os.path.isdir(source)


def files_in(folder: str | os.PathLike[str]) -> list[str]:
    """The files at any depth, in the order of their names, without hidden ones or links to other folders."""
    top = os.fspath(folder)
    if os.path.exists(os.path.join(top, "catalog.json")) and os.path.exists(os.path.join(top, "writer.lock")):
        raise InputError("this is a catalogue; export gives its records", "unknown-format", name_of(top))
    if not (files := list(_walk(top))):
        raise InputError("cannot open it: it is a folder with no file in it", "unreadable-input", name_of(top))
    return files


def _walk(folder: str) -> Iterator[str]:
    try:
        entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
    except OSError as error:
        raise InputError(f"cannot open it: {error.strerror}", "unreadable-input", name_of(folder)) from None
    for entry in entries:
        # Office programs keep a lock file named ~$… beside a workbook that is open.
        if entry.name.startswith((".", "~$")) or entry.name == "__MACOSX":
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _walk(entry.path)
        elif entry.is_file():
            yield entry.path

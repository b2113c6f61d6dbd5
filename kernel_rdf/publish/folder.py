"""Writing a site into a folder that may hold other people's files.

A list of checksums, kept beside the files, tells what an earlier build wrote. Nothing is ever deleted.
"""

import os
import re
from collections.abc import Iterable
from hashlib import file_digest, sha256
from pathlib import Path

from kernel_rdf.errors import OutputError, UsageError
from kernel_rdf.errors.problems import printable
from kernel_rdf.files import output

MANIFEST = ".kernel-rdf.sha256"
_LINE = re.compile(r"([0-9a-f]{64})  (\S+)")

# A file's name, and the digest of its bytes.
_Checksum = tuple[str, str]


def checked_directory(directory: str | os.PathLike[str]) -> Path:
    """Refuse what cannot name a folder. An empty name is more likely an unset variable than the current folder."""
    if not isinstance(directory, str | os.PathLike):
        raise UsageError(f"the site's folder is a path, not {type(directory).__name__}")
    name = os.fspath(directory)
    if name in ("", "-") or "\0" in name:
        raise UsageError(f'a site is several files, and "{printable(name)}" does not name a folder for them')
    return Path(name)


def write_files(directory: Path, files: dict[str, bytes], force: bool) -> None:
    """Write each file that differs, whole or not at all, once it is certain that none of them is somebody else's."""
    wanted = {(name, sha256(data).hexdigest()) for name, data in files.items()}
    try:
        directory.mkdir(parents=True, exist_ok=True)
        present = {(name, _digest(directory / name)) for name in files if os.path.lexists(directory / name)}
        listed = _listed(directory / MANIFEST)
        foreign = sorted(name for name, _ in present - wanted - (listed or set())) + [MANIFEST] * (listed is None)
        if foreign and not force:
            raise _refusal(directory, foreign)
        if changed := sorted(name for name, _ in wanted - present):
            # Until the last file is in place, old and new are both ours, so an interrupted build can be run again.
            _write(directory / MANIFEST, _manifest(wanted | (present & (listed or set()))))
            for name in changed:
                _write(directory / name, files[name])
        if changed or listed != wanted:
            _write(directory / MANIFEST, _manifest(wanted))
    except FileExistsError as error:
        raise _unwritable(error.filename, "it is not a folder") from None
    except OSError as error:
        raise _unwritable(error.filename or directory, error.strerror or str(error)) from None


def _digest(path: Path) -> str:
    """Empty for a symbolic link, since no build makes one."""
    if path.is_symlink():
        return ""
    if not path.is_file():
        raise _unwritable(path, "it is not a regular file")
    with path.open("rb") as file:
        return file_digest(file, "sha256").hexdigest()


def _listed(manifest: Path) -> set[_Checksum] | None:
    """What earlier builds wrote, or None if something else has the manifest's name."""
    if not os.path.lexists(manifest):
        return set()
    if not _digest(manifest):
        return None
    lines = [_LINE.fullmatch(line) for line in manifest.read_text("ascii", "replace").splitlines()]
    return {(line[2], line[1]) for line in lines if line} if all(lines) else None


def _manifest(checksums: Iterable[_Checksum]) -> bytes:
    return "".join(f"{digest}  {name}\n" for name, digest in sorted(checksums)).encode()


def _write(path: Path, data: bytes) -> None:
    if path.is_symlink():
        path.unlink()  # --force replaces the link, not the file outside the site that it points at
    try:
        with output.opened(path) as write:
            write(data)
    except OutputError as error:
        raise _unwritable(path.parent, f"{path.name}: {error.message.partition(': ')[2]}") from None


def _refusal(directory: Path, names: list[str]) -> OutputError:
    message = (
        f"the build would replace {', '.join(names)}, which it did not write or which changed since; "
        "nothing was written: use another folder, or --force"
    )
    return OutputError(message, "foreign-file", printable(str(directory), 4096))


def _unwritable(place: object, cause: str) -> OutputError:
    return OutputError(f"cannot write the site there: {cause}", "unwritable-output", printable(str(place), 4096))

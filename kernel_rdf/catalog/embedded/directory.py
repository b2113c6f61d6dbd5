"""The catalogue directory, format version 1. docs/catalog.md defines it, and every later release must open it."""

import json
import os
import re
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from kernel_rdf.catalog.embedded.locks import make_lock_file, try_lock
from kernel_rdf.errors import CatalogError
from kernel_rdf.errors.problems import printable

VERSION = 1
STORE = "oxigraph"
READERS_LOCK = "readers.lock"
_FORMAT = "kernel-rdf-catalog"
_MANIFEST = "catalog.json"
_NEXT_MANIFEST = "catalog.json.new"
_WRITER_LOCK = "writer.lock"
_GENERATION = re.compile(r"generation-([0-9]{1,18})")


class Directory:
    """A manifest that names the current generation. A writer builds the next one, and then switches the manifest."""

    def __init__(self, path: str) -> None:
        self.path = Path(path).expanduser().absolute()
        self.name = printable(path, 4096)

    def error(self, message: str, code: str) -> CatalogError:
        """An error that names this directory."""
        return CatalogError(message, code, self.name)

    def current(self) -> Path | None:
        """The current generation, or None where a catalogue could be started."""
        try:
            manifest = json.loads((self.path / _MANIFEST).read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            self._check_unused()
            return None
        except OSError as error:
            raise self.error(f"cannot read the catalogue: {error.strerror}", "unreadable-catalog") from None
        except ValueError:
            raise self.error(f"its {_MANIFEST} is damaged, or is not a catalogue's", "not-a-catalog") from None
        if not isinstance(manifest, dict) or manifest.get("format") != _FORMAT:
            raise self.error(f"this is not a catalogue: its {_MANIFEST} is another program's", "not-a-catalog")
        if manifest.get("version") != VERSION:
            found = printable(str(manifest.get("version")))
            message = f"the catalogue has format version {found}, and this release reads {VERSION}; upgrade kernel-rdf"
            raise self.error(message, "catalog-version")
        if not _GENERATION.fullmatch(name := str(manifest.get("generation"))):
            raise self.error(f"its {_MANIFEST} names no generation", "unreadable-catalog")
        return self.path / name

    def existing(self) -> Path:
        """The current generation of a catalogue that must be there."""
        if generation := self.current():
            return generation
        cause = "nothing has been loaded into this directory" if self.path.exists() else "there is no such directory"
        raise self.error(f"no catalogue here: {cause}; check the path, or start one with load", "no-catalog")

    def _check_unused(self) -> None:
        """Allow nothing but what an interrupted first load leaves, or a new file system has."""
        try:
            names = set(os.listdir(self.path)) - {"lost+found", ".DS_Store"}
        except FileNotFoundError:
            return
        except NotADirectoryError:
            raise self.error("this is a file, and a catalogue is a directory", "not-a-catalog") from None
        except OSError as error:
            raise self.error(f"cannot read the directory: {error.strerror}", "unreadable-catalog") from None
        # Generations with neither manifest are somebody's data, which a new load must not clear away.
        if names & {_MANIFEST, _NEXT_MANIFEST}:
            names = {name for name in names if not _GENERATION.fullmatch(name)}
        names -= {_WRITER_LOCK, _MANIFEST, _NEXT_MANIFEST}
        if names:
            message = f'this is not a catalogue: it has no {_MANIFEST}, and holds "{printable(min(names))}"'
            raise self.error(f"{message}; a new catalogue needs a new or empty directory", "not-a-catalog")

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Be the one writer. Whatever is not current afterwards is cleared away, and so is a failed start."""
        is_new = self.current() is None and not self.path.exists()
        try:
            self.path.mkdir(exist_ok=True)
        except FileNotFoundError:
            raise self.error(
                "cannot start a catalogue here: the directory above does not exist", "no-catalog"
            ) from None
        make_lock_file(self.path / _WRITER_LOCK)
        lock = try_lock(self.path / _WRITER_LOCK, exclusive=True)
        if lock is None:
            raise self.error("another process is writing to the catalogue; try again when it is done", "catalog-busy")
        with closing(lock):
            is_first = self.current() is None
            try:
                self._sweep()
                yield
            except BaseException:
                if is_first and (self.path / _MANIFEST).exists():
                    os.replace(self.path / _MANIFEST, self.path / _NEXT_MANIFEST)
                raise
            finally:
                self._sweep()
                if self.current() is None:
                    with suppress(OSError):
                        (self.path / _WRITER_LOCK).unlink()
                        if is_new:
                            self.path.rmdir()

    def start_generation(self) -> Path:
        """Make the folder of the next generation."""
        generation = self.path / f"generation-{max(map(_number_of, self._generations()), default=0) + 1}"
        (self.path / _NEXT_MANIFEST).touch()
        generation.mkdir()
        make_lock_file(generation / READERS_LOCK)
        return generation

    def switch_to(self, generation: Path) -> None:
        """Make a finished generation the current one, in one step that survives a power cut."""
        for folder in (generation / STORE, generation):
            for path in (*folder.iterdir(), folder):
                if path.name != READERS_LOCK:
                    sync(path)
        manifest = {"format": _FORMAT, "version": VERSION, "generation": generation.name}
        (self.path / _NEXT_MANIFEST).write_text(json.dumps(manifest, indent=2) + "\n", "utf-8")
        sync(self.path / _NEXT_MANIFEST)
        os.replace(self.path / _NEXT_MANIFEST, self.path / _MANIFEST)
        sync(self.path)

    def _generations(self) -> list[Path]:
        return [path for path in self.path.iterdir() if _GENERATION.fullmatch(path.name)]

    def _sweep(self) -> None:
        """Remove the generations that are not current and that no reader holds."""
        for generation in set(self._generations()) - {self.current()}:
            with suppress(OSError, sqlite3.Error):
                if (generation / READERS_LOCK).exists():
                    if not (lock := try_lock(generation / READERS_LOCK, exclusive=True)):
                        continue
                    lock.close()
                shutil.rmtree(generation)
        if self.current() or not self._generations():
            (self.path / _NEXT_MANIFEST).unlink(missing_ok=True)


def sync(path: Path) -> None:
    """Wait until a file or a folder is on the disk, where the system offers that."""
    if os.name == "posix":
        descriptor = os.open(path, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _number_of(generation: Path) -> int:
    return int(generation.name.removeprefix("generation-"))

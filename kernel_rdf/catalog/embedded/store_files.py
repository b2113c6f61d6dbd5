"""What is relied on about the files of an Oxigraph store: tables never change, and the rest only grow."""

import os
import shutil
from hashlib import blake2b
from pathlib import Path


def _data_files(store: Path) -> list[str]:
    return sorted(name for name in os.listdir(store) if not name.startswith(("LOG", "LOCK", ".")))


def stamp_of(store: Path) -> str:
    """A text that any write to the store changes, whoever makes it, and that copying the directory does not."""
    folder = f"{store}{os.sep}"
    # A server asks at every request, so only the files that grow are measured.
    files = [
        f"{name} {os.path.getsize(folder + name)}" if name.endswith(".log") or name.startswith("MANIFEST") else name
        for name in _data_files(store)
    ]
    return blake2b("\n".join(files).encode(), digest_size=8).hexdigest()


def share(original: Path, copy: Path) -> None:
    """Give a file that never changes a second name, or copy it where the file system has no hard links."""
    try:
        os.link(original, copy)
    except OSError:
        shutil.copyfile(original, copy)


def clone(store: Path, copy: Path) -> None:
    """Copy a store without opening it for writing, as `Store.backup` would, which its readers could not bear."""
    copy.mkdir()
    for name in _data_files(store):
        (share if name.endswith(".sst") else shutil.copyfile)(store / name, copy / name)

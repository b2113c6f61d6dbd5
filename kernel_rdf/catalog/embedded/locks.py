"""Locks on files, which end with their process. SQLite takes them, because it can on every system."""

import sqlite3
from pathlib import Path


def try_lock(path: Path, exclusive: bool) -> sqlite3.Connection | None:
    """Lock an existing empty file until the returned object is closed. None if another holder is in the way."""
    mode = "rw" if exclusive else "ro"
    lock = sqlite3.connect(
        f"{path.as_uri()}?mode={mode}", timeout=0, isolation_level=None, check_same_thread=False, uri=True
    )
    try:
        if exclusive:
            lock.execute("PRAGMA journal_mode = OFF")
        lock.execute("BEGIN EXCLUSIVE" if exclusive else "BEGIN")
        lock.execute("SELECT * FROM sqlite_master").fetchall()
    except sqlite3.Error as error:
        lock.close()
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            return None
        raise
    return lock


def make_lock_file(path: Path) -> None:
    """Create the file unless it is there. Opening one that is would drop this process's lock on it."""
    if not path.exists():
        path.touch()

"""A database for what does not fit in memory."""

import sqlite3


def temporary_database(schema: str) -> sqlite3.Connection:
    """SQLite unlinks a nameless database as soon as it is open, so not even a killed process leaves it behind."""
    database = sqlite3.connect("", check_same_thread=False)
    database.executescript(f"PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -30000; {schema}")
    return database

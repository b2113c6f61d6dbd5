"""The records of one load, held on disk until all are read and then given out by subject."""

import marshal
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import groupby
from operator import itemgetter

from kernel_rdf.catalog.parcels import Parcel
from kernel_rdf.catalog.search.fields import Fields
from kernel_rdf.errors import CatalogError

_SCHEMA = """
PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -60000;
CREATE TABLE parcels (subject TEXT, key INTEGER, turtle BLOB, is_public INTEGER, fields BLOB, UNIQUE (subject, key));
"""


class Staging:
    """A later record may share the subject of an earlier one, so no subject is whole before the input ends."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def __iter__(self) -> Iterator[list[Parcel]]:
        """The distinct records of each subject."""
        rows = self._database.execute("SELECT * FROM parcels ORDER BY subject")
        for _, group in groupby(rows, itemgetter(0)):
            yield [
                Parcel(subject, key, turtle, bool(is_public), Fields(*marshal.loads(fields)))
                for subject, key, turtle, is_public, fields in group
            ]

    def __contains__(self, subject: str) -> bool:
        return self._database.execute("SELECT 1 FROM parcels WHERE subject = ?", (subject,)).fetchone() is not None


@contextmanager
def staged(batches: Iterable[list[Parcel]]) -> Iterator[Staging]:
    """Read all the batches."""
    # SQLite unlinks a nameless database as soon as it is open, so not even a killed process leaves it behind.
    with closing(sqlite3.connect("")) as database:
        try:
            database.executescript(_SCHEMA)
            for batch in batches:
                rows = ((*parcel[:4], marshal.dumps(tuple(parcel.fields))) for parcel in batch)
                database.executemany("INSERT OR IGNORE INTO parcels VALUES (?, ?, ?, ?, ?)", rows)
        except sqlite3.OperationalError as error:
            message = f"cannot hold the records in a temporary file: {error}; TMPDIR chooses another folder"
            raise CatalogError(message, "unwritable-catalog") from None
        yield Staging(database)

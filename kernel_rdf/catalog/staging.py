"""The records of one load, held on disk until all are read and then given out by subject."""

import marshal
import sqlite3
from collections import Counter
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
        for _, group in groupby(self._parcels("subject"), itemgetter(0)):
            yield list(group)

    def in_order(self) -> Iterator[Parcel]:
        """The distinct records, as the input had them."""
        return self._parcels("rowid")

    def _parcels(self, order: str) -> Iterator[Parcel]:
        rows = self._database.execute(f"SELECT * FROM parcels ORDER BY {order}")
        for subject, key, turtle, is_public, fields in rows:
            yield Parcel(subject, key, turtle, bool(is_public), Fields(*marshal.loads(fields)))

    def counts(self) -> Counter[str]:
        """How many distinct records each subject has."""
        return Counter(dict(self._database.execute("SELECT subject, count(*) FROM parcels GROUP BY subject")))

    def add(self, parcels: Iterable[Parcel]) -> None:
        """Hold more records."""
        rows = ((*parcel[:4], marshal.dumps(tuple(parcel.fields))) for parcel in parcels)
        self._database.executemany("INSERT OR IGNORE INTO parcels VALUES (?, ?, ?, ?, ?)", rows)

    def discard(self, subject: str, key: int) -> None:
        """Let one record go."""
        self._database.execute("DELETE FROM parcels WHERE subject = ? AND key = ?", (subject, key))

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
                Staging(database).add(batch)
        except sqlite3.OperationalError as error:
            message = f"cannot hold the records in a temporary file: {error}; TMPDIR chooses another folder"
            raise CatalogError(message, "unwritable-catalog") from None
        yield Staging(database)

"""The records of one load, held on disk until all are read and then given out by subject."""

import marshal
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import groupby
from operator import itemgetter

from kernel_rdf.catalog.prepared_records import Prepared
from kernel_rdf.catalog.search.fields import Fields
from kernel_rdf.errors import CatalogError
from kernel_rdf.files.scratch import temporary_database

_SCHEMA = "CREATE TABLE records (subject, key, turtle, is_public, fields, UNIQUE (subject, key))"


class LoadBuffer:
    """A later record may share the subject of an earlier one, so no subject is whole before the input ends."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def __iter__(self) -> Iterator[list[Prepared]]:
        """The distinct records of each subject."""
        for _, group in groupby(self._prepared("subject"), itemgetter(0)):
            yield list(group)

    def in_order(self) -> Iterator[Prepared]:
        """The distinct records, as the input had them."""
        return self._prepared("rowid")

    def _prepared(self, order: str) -> Iterator[Prepared]:
        rows = self._database.execute(f"SELECT * FROM records ORDER BY {order}")
        for subject, key, turtle, is_public, fields in rows:
            yield Prepared(subject, key, turtle, bool(is_public), Fields(*marshal.loads(fields)))

    def counts(self) -> Counter[str]:
        """How many distinct records each subject has."""
        return Counter(dict(self._database.execute("SELECT subject, count(*) FROM records GROUP BY subject")))

    def add(self, records: Iterable[Prepared]) -> None:
        """Hold more records."""
        rows = ((*record[:4], marshal.dumps(tuple(record.fields))) for record in records)
        self._database.executemany("INSERT OR IGNORE INTO records VALUES (?, ?, ?, ?, ?)", rows)

    def discard(self, subject: str, key: int) -> None:
        """Let one record go."""
        self._database.execute("DELETE FROM records WHERE subject = ? AND key = ?", (subject, key))

    def __contains__(self, subject: str) -> bool:
        return self._database.execute("SELECT 1 FROM records WHERE subject = ?", (subject,)).fetchone() is not None


@contextmanager
def buffered(batches: Iterable[list[Prepared]]) -> Iterator[LoadBuffer]:
    """Read all the batches."""
    with closing(temporary_database(_SCHEMA)) as database:
        try:
            for batch in batches:
                LoadBuffer(database).add(batch)
        except sqlite3.OperationalError as error:
            message = f"cannot hold the records in a temporary file: {error}; TMPDIR chooses another folder"
            raise CatalogError(message, "unwritable-catalog") from None
        yield LoadBuffer(database)

"""The records of a list, held on disk until it ends, and then read as one document."""

import sqlite3
from array import array
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from typing import Any

from kernel_rdf.errors import OutputError
from kernel_rdf.errors.problems import printable
from kernel_rdf.files.opening import BlockFile
from kernel_rdf.files.scratch import temporary_database
from kernel_rdf.harvest.responses import Listed

_SCHEMA = "CREATE TABLE records (identifier TEXT UNIQUE, xml BLOB)"
_HEAD = b'<?xml version="1.0" encoding="UTF-8"?><OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>\n'
_TAIL = b"</ListRecords></OAI-PMH>\n"


class Spool:
    """Each identifier counts once, as the list last had it."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._database = temporary_database(_SCHEMA)
        self._count = 0
        self._first_lines, self._rows = array("q"), array("q")  # of the records in the document

    def __len__(self) -> int:
        return self._count

    def close(self) -> None:
        """Give up the file."""
        self._database.close()

    def clear(self) -> None:
        """Forget a list that is started over."""
        self._database.execute("DELETE FROM records")
        self._count = 0

    def add(self, records: Iterable[Listed]) -> None:
        """Hold the records of a page."""
        try:
            for identifier, xml, _ in records:
                earlier = self._database.execute("DELETE FROM records WHERE identifier = ?", (identifier,)).rowcount
                self._database.execute("INSERT INTO records VALUES (?, ?)", (identifier, xml))
                self._count += not earlier
        except sqlite3.OperationalError as error:
            message = f"cannot hold the records in a temporary file: {error}; TMPDIR chooses another folder"
            raise OutputError(message, "unwritable-output") from None

    def identifiers(self, deleted: bool) -> set[str]:
        """Those of the deleted records, or of the others."""
        rows = self._database.execute("SELECT identifier FROM records WHERE (xml IS NULL) = ?", (deleted,))
        return {identifier for (identifier,) in rows}

    def documents(self) -> list[Any]:
        """A file with one response that has every record but the deleted ones, or no file if there are none."""
        if not self._database.execute("SELECT 1 FROM records WHERE xml IS NOT NULL").fetchone():
            return []
        file: Any = BlockFile(self._blocks())
        file.name = self.name
        return [file]

    def _blocks(self) -> Iterator[bytes]:
        del self._first_lines[:], self._rows[:]
        yield _HEAD
        line = 2
        for row, xml in self._database.execute("SELECT rowid, xml FROM records WHERE xml IS NOT NULL ORDER BY rowid"):
            self._first_lines.append(line)
            self._rows.append(row)
            # XML reads every kind of line end as this one.
            text = xml.replace(b"\r\n", b"\n").replace(b"\r", b"\n") + b"\n"
            line += text.count(b"\n")
            yield text
        yield _TAIL

    def place(self, source: str | None, line: int | None) -> tuple[str | None, int | None]:
        """Users never see the document, so a place in it is told as the OAI identifier of its record."""
        if source != self.name or line is None:
            return source, line
        if not (count := bisect_right(self._first_lines, line)):
            return source, None
        found = self._database.execute("SELECT identifier FROM records WHERE rowid = ?", (self._rows[count - 1],))
        return printable(found.fetchone()[0], 300), None

"""Writing a search index, or the changes to one."""

import json
import shutil
import sqlite3
from array import array
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import TypeAlias

from kernel_rdf.catalog.embedded.index_files import SCHEMA, base_of, read_column, read_only, tags_of_decades
from kernel_rdf.catalog.embedded.store_files import share
from kernel_rdf.catalog.prepared_records import Prepared, digest_of
from kernel_rdf.catalog.search.criteria import UNDATED, span_of
from kernel_rdf.catalog.search.fields import Fields
from kernel_rdf.catalog.search.ordering import length_of, year_of

# Every write indexes the recent changes afresh, so more than this are merged into a copy of the base.
MOST_CHANGES = 2000
# A smaller index is as quickly copied.
SMALLEST_BASE = 1_000_000
_COLUMNS = ("first", "last", "year", "length")

# A subject, a key, the digest of the Turtle if the store has exactly that, whether it is public, and the fields.
Row: TypeAlias = tuple[str, int, int | None, bool, Fields]


def rows_of(records: Iterable[Prepared], as_stored: bool) -> list[Row]:
    """What an index keeps of records. `as_stored`: the store has exactly their triples."""
    return [
        (it.subject, it.key, digest_of(it.turtle) if as_stored else None, it.is_public, it.fields) for it in records
    ]


class IndexWriter:
    """Builds one file, or changes a copy of one. Given a base, its ids follow on from those of that."""

    def __init__(self, path: Path, base: Path | None = None) -> None:
        self._database = database = sqlite3.connect(path.absolute().as_uri(), uri=True, check_same_thread=False)
        settings = "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -60000;"
        try:
            database.executescript(settings + SCHEMA)
            if base:
                database.execute("ATTACH ? AS base", (read_only(base),))
            self._part = "base" if base else "main"
            counts = database.execute(f"SELECT * FROM {self._part}.summary").fetchone()
            self._records, self._not_public, self._next_id = map(int, counts[:3] if counts else (0, 0, 0))
            self._first_id = self._next_id if base else 0
            self._columns = [read_column(database, "main", name) for name in _COLUMNS]
            database.execute("INSERT INTO words (words, rank) VALUES ('hashsize', 16000000)")
        except sqlite3.Error:
            self.close()
            raise

    def add(self, rows: Iterable[Row]) -> int:
        """Index records, and count those that were no repeats."""
        firsts, lasts, years, lengths = self._columns
        records, texts = [], []
        for number, (subject, key, digest, is_public, fields) in enumerate(rows, self._next_id):
            who, what, rest, _, _, joined_who, joined_rest, title, facets, tags, labels = fields
            first, last = span = span_of(fields) or UNDATED
            if span is not UNDATED:
                tags = f"{tags} {tags_of_decades(first // 10, last // 10)}"
            records.append((number, subject, key, digest, int(is_public), title, facets, labels))
            texts.append((number, who, what, rest, joined_who, joined_rest, tags))
            firsts.append(first)
            lasts.append(last)
            years.append(year_of(span))
            lengths.append(length_of(fields))
        run, run_many = self._database.execute, self._database.executemany
        if run_many("INSERT OR IGNORE INTO main.records VALUES (?, ?, ?, ?, ?, ?, ?, ?)", records).rowcount < len(
            texts
        ):
            kept = {number for (number,) in run("SELECT id FROM main.records WHERE id >= ?", (self._next_id,))}
            run_many("INSERT INTO main.gone VALUES (?)", (it[:1] for it in records if it[0] not in kept))
            records = [it for it in records if it[0] in kept]
        columns = "rowid, who, what, rest, joined_who, joined_rest, tags"
        run_many(f"INSERT INTO main.words ({columns}) VALUES (?, ?, ?, ?, ?, ?, ?)", texts)
        self._next_id += len(texts)
        self._records += len(records)
        self._not_public += [it[4] for it in records].count(0)
        return len(records)

    def remove(self, subjects: Iterable[str]) -> None:
        """Forget subjects, or hide them if they are the base's."""
        run = self._database.execute
        for subject in subjects:
            for number, is_public in run(
                f"SELECT id, is_public FROM {self._part}.records WHERE subject = ?", (subject,)
            ):
                run("INSERT INTO main.gone VALUES (?)", (number,))
                self._records -= 1
                self._not_public -= not is_public
            run("DELETE FROM main.records WHERE subject = ?", (subject,))

    @property
    def is_empty(self) -> bool:
        """Whether no record is left."""
        return not self._records

    def finish(self, changes: str = "") -> None:
        """Rank the titles, and write everything out."""
        run = self._database.execute
        ranks = array("i", [2**31 - 1]) * (self._next_id - self._first_id)
        for rank, (number,) in enumerate(run("SELECT id FROM main.records WHERE title != '' ORDER BY title, id")):
            ranks[number - self._first_id] = rank
        for name, numbers in zip((*_COLUMNS, "title"), (*self._columns, ranks), strict=True):
            run("INSERT OR REPLACE INTO main.columns VALUES (?, ?)", (name, numbers.tobytes()))
        if changes:
            run("INSERT INTO main.changes VALUES (?)", (changes,))
        run("DELETE FROM main.summary")
        summary = (self._records, self._not_public, self._next_id, self._first_id)
        run("INSERT INTO main.summary VALUES (?, ?, ?, ?)", summary)
        self._database.commit()
        self.close()

    def close(self) -> None:
        """Give up the file."""
        self._database.close()


class NextIndex:
    """The index that follows `previous`, or a first one. It copies a large file only once many records have changed."""

    def __init__(self, path: Path, previous: Path | None) -> None:
        self._path = path
        self._removed: set[str] = set()
        self._added: list[Row] = []
        self._base = previous
        self._writer = None if previous else IndexWriter(path)
        if previous:
            with closing(sqlite3.connect(read_only(previous), uri=True)) as database:
                for (changes,) in database.execute("SELECT * FROM changes"):
                    self._base = base_of(previous)
                    removed, added = json.loads(changes)
                    self._removed = set(removed)
                    self._added = [(row[0], row[1], row[2], row[3], Fields(*row[4])) for row in added]

    def add(self, rows: list[Row]) -> int:
        """Index records of subjects that it does not have. A first index counts only those that are no repeats."""
        if self._writer:
            return self._writer.add(rows)
        self._added += rows
        self._merge_if_due()
        return len(rows)

    def remove(self, subjects: Iterable[str]) -> None:
        """Forget subjects."""
        if self._writer:
            self._writer.remove(subjects)
        else:
            going = set(subjects)
            self._removed |= going
            self._added = [row for row in self._added if row[0] not in going]
            self._merge_if_due()
        if self._writer and self._writer.is_empty:
            # Starting again sheds the words of the removed records.
            self._writer.close()
            self._path.unlink()
            self._writer = IndexWriter(self._path)

    def _merge_if_due(self) -> None:
        changes = max(len(self._removed), len(self._added))
        if self._base and (changes > MOST_CHANGES or self._base.stat().st_size < SMALLEST_BASE):
            shutil.copyfile(self._base, self._path)
            self._base = None
            self._apply_changes()

    def _apply_changes(self) -> IndexWriter:
        self._writer = IndexWriter(self._path, self._base)
        self._writer.remove(self._removed)
        self._writer.add(self._added)
        return self._writer

    def finish(self) -> None:
        """Write everything out."""
        self._merge_if_due()
        if self._writer:
            self._writer.finish()
        else:
            self._apply_changes().finish(json.dumps([sorted(self._removed), self._added]))

    def rename(self, path: Path) -> None:
        """Give a finished index its name."""
        if self._base:
            share(self._base, base_of(path))
        self._path.rename(path)

    def close(self) -> None:
        """Give up the file."""
        if self._writer:
            self._writer.close()

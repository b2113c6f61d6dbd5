"""The search index of one graph: an SQLite file that never changes once it has its name."""

import sqlite3
from collections.abc import Iterable
from hashlib import blake2b
from pathlib import Path

from kernel_rdf.catalog.prepared_records import Prepared, digest_of
from kernel_rdf.catalog.results import Summary
from kernel_rdf.catalog.search.criteria import Criteria, span_of
from kernel_rdf.catalog.search.words import folded

# Part of the file's name, so that a release that indexes otherwise builds its own.
_VERSION = 1
_SCHEMA = """
CREATE TABLE IF NOT EXISTS records (
    id INTEGER PRIMARY KEY AUTOINCREMENT, subject TEXT, key INTEGER, digest INTEGER, is_public INTEGER,
    first INTEGER, last INTEGER, UNIQUE (subject, key));
CREATE TABLE IF NOT EXISTS summary (records INTEGER, not_public INTEGER);
CREATE VIRTUAL TABLE IF NOT EXISTS words USING fts5(who, what, rest, decades, content='', tokenize='ascii');
"""
# Scoring takes time for each match, so a search that finds more than this is given in the order of loading.
_MOST_RANKED = 1000
_FIRST_DECADE, _LAST_DECADE = 140, 210
_MOST_DECADES_OF_A_RECORD = 12
# No folded word holds this character, so the tokens for years meet no search word.
_DECADE = "§"


def index_name(graph: str, stamp: str) -> str:
    """The name of the index that matches a graph in one state of the store. Either may be `*`, for a pattern."""
    short = graph if graph == "*" else blake2b(graph.encode(), digest_size=8).hexdigest()
    return f"search{_VERSION}-{short}-{stamp}.sqlite"


def _decades(first: int, last: int) -> list[str]:
    start, end = (min(max(year // 10, _FIRST_DECADE), _LAST_DECADE) for year in (first, last))
    return [f"{_DECADE}{decade}" for decade in range(start, end + 1)]


class IndexWriter:
    """Builds an index, or changes a copy of one."""

    def __init__(self, path: Path) -> None:
        self._database = sqlite3.connect(path, check_same_thread=False)
        settings = "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -60000;"
        try:
            self._database.executescript(settings + _SCHEMA)
            self._database.execute("INSERT INTO words (words, rank) VALUES ('hashsize', 16000000)")
        except sqlite3.Error:
            self.close()
            raise

    def add(self, records: Iterable[Prepared], as_stored: bool) -> int:
        """Index records, and count those that were no repeats. `as_stored`: the store has exactly their triples."""
        cursor = self._database.cursor()
        texts = []
        for subject, key, turtle, is_public, fields in records:
            span = span_of(fields)
            row = (subject, key, digest_of(turtle) if as_stored else None, is_public, *(span or (None, None)))
            if cursor.execute("INSERT OR IGNORE INTO records VALUES (NULL, ?, ?, ?, ?, ?, ?)", row).rowcount:
                decades = _decades(*span) if span else []
                listed = " ".join(decades) if len(decades) <= _MOST_DECADES_OF_A_RECORD else _DECADE
                texts.append((cursor.lastrowid, *fields[:3], listed))
        cursor.executemany("INSERT INTO words (rowid, who, what, rest, decades) VALUES (?, ?, ?, ?, ?)", texts)
        return len(texts)

    def remove(self, subjects: Iterable[str]) -> None:
        """Forget subjects. Their words stay behind, under ids that are never used again."""
        self._database.executemany("DELETE FROM records WHERE subject = ?", zip(subjects))

    def finish(self) -> None:
        """Count the records, and write everything out."""
        self._database.execute("DELETE FROM summary")
        self._database.execute(
            "INSERT INTO summary SELECT count(*), count(*) FILTER (WHERE NOT is_public) FROM records"
        )
        self._database.commit()
        self.close()

    def close(self) -> None:
        """Give up the file."""
        self._database.close()


class Index:
    """A finished index. One thread uses it at a time."""

    def __init__(self, path: Path) -> None:
        self._database = sqlite3.connect(f"{path.as_uri()}?mode=ro&immutable=1", uri=True, check_same_thread=False)

    def summary(self) -> Summary:
        """The counts that were taken when the index was written."""
        return Summary(*self._database.execute("SELECT * FROM summary").fetchone())

    def digests(self, subject: str) -> set[int | None]:
        """The digests of the Turtle that a subject was loaded from. An index that was rebuilt has None for each."""
        return {it for (it,) in self._database.execute("SELECT digest FROM records WHERE subject = ?", (subject,))}

    def count(self, subject: str) -> int:
        """How many records a subject has."""
        return int(self._database.execute("SELECT count(*) FROM records WHERE subject = ?", (subject,)).fetchone()[0])

    def is_worth_keeping(self) -> bool:
        """False once the words of removed records far outnumber the others."""
        (ever_held,) = self._database.execute("SELECT coalesce(max(seq), 0) FROM sqlite_sequence").fetchone()
        return bool(ever_held < 4 * self.summary().records + 100_000)

    def search(self, criteria: Criteria, offset: int, count: int) -> list[tuple[str, int]]:
        """The subject and key of a stretch of the records that match."""
        if not any(criteria):
            listing = "SELECT subject, key FROM records ORDER BY subject, key LIMIT ? OFFSET ?"
            return self._database.execute(listing, (count, offset)).fetchall()
        # A folded word holds no quotation mark, so inside two it is never syntax.
        terms = [f'"{folded(word)}"' for word in criteria.words] + [f'who:"{folded(word)}"' for word in criteria.who]
        matches = "FROM words CROSS JOIN records ON id = words.rowid WHERE words MATCH ?"
        if criteria.years:
            terms.append("(" + " OR ".join(f'"{it}"' for it in (_DECADE, *_decades(*criteria.years))) + ")")
            matches += f" AND last >= {criteria.years[0]:d} AND first <= {criteria.years[1]:d}"
        expression = " AND ".join(terms)
        order = "words.rowid"
        if criteria.words:
            probe = f"SELECT 1 {matches} LIMIT 1 OFFSET {_MOST_RANKED}"
            if not self._database.execute(probe, (expression,)).fetchone():
                order = "bm25(words, 3, 3, 1, 0), subject, key"
        found = f"SELECT subject, key {matches} ORDER BY {order} LIMIT ? OFFSET ?"
        return self._database.execute(found, (expression, count, offset)).fetchall()

    def close(self) -> None:
        """Give up the file."""
        self._database.close()

"""The SQLite files of a search index. None changes once it has its name.

An index is one file, or a small file of recent changes that rests on a base. Generations share the base.
"""

import sqlite3
from array import array
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path

from kernel_rdf.catalog.search.fields import TAG

# Part of the file's name, so that a release that indexes otherwise builds its own.
_VERSION = 2
# `columns` holds arrays with a number for each id, since reading a row for each match would be too slow.
# The words of a removed record stay behind, and `gone` has its id, which is never used again.
SCHEMA = """
CREATE TABLE IF NOT EXISTS records (
    id INTEGER PRIMARY KEY, subject TEXT, key INTEGER, digest INTEGER, is_public INTEGER,
    title TEXT, facets TEXT, labels TEXT, UNIQUE (subject, key));
CREATE TABLE IF NOT EXISTS gone (id INTEGER PRIMARY KEY);
CREATE TABLE IF NOT EXISTS columns (name TEXT PRIMARY KEY, numbers BLOB);
CREATE TABLE IF NOT EXISTS summary (records INTEGER, not_public INTEGER, next_id INTEGER, base_ids INTEGER);
CREATE TABLE IF NOT EXISTS changes (json TEXT);
CREATE VIRTUAL TABLE IF NOT EXISTS words USING fts5(
    who, what, rest, joined_who, joined_rest, tags, content='', columnsize=0, tokenize='ascii');
"""
_FIRST_DECADE, _LAST_DECADE = 140, 210
_MOST_DECADES_OF_A_RECORD = 12


def index_name(graph: str, stamp: str) -> str:
    """The name of the index that matches a graph in one state of the store. Either may be `*`, for a pattern."""
    short = graph if graph == "*" else blake2b(graph.encode(), digest_size=8).hexdigest()
    return f"search{_VERSION}-{short}-{stamp}.sqlite"


def base_of(index: Path) -> Path:
    """Where the base of an index is, if it has one."""
    return index.with_suffix(".base")


def clear_stale(index: Path, graph: str) -> None:
    """Remove the files that a newly built index outdates: its graph's others, and all of older versions."""
    patterns = [index_name(graph, "*").removesuffix(".sqlite"), *(f"search{it}-*" for it in range(1, _VERSION))]
    for stale in {path for pattern in patterns for path in index.parent.glob(pattern)} - {index}:
        stale.unlink(missing_ok=True)


def read_only(path: Path) -> str:
    """The URI by which SQLite reads a finished file."""
    return f"{path.as_uri()}?mode=ro&immutable=1"


def read_column(database: sqlite3.Connection, part: str, name: str) -> "array[int]":
    """One of a file's arrays."""
    row = database.execute(f"SELECT numbers FROM {part}.columns WHERE name = ?", (name,)).fetchone()
    return array("i", row[0] if row else b"")


def decade_tags(first: int, last: int) -> list[str]:
    """The tokens of the decades of a span. A record whose span is vast has a bare `TAG` instead."""
    start, end = (min(max(year // 10, _FIRST_DECADE), _LAST_DECADE) for year in (first, last))
    return [f"{TAG}{decade}" for decade in range(start, end + 1)]


@lru_cache(maxsize=4096)
def tags_of_decades(first: int, last: int) -> str:
    """What is indexed for a record's first and last decade."""
    tags = decade_tags(10 * first, 10 * last)
    return " ".join(tags) if len(tags) <= _MOST_DECADES_OF_A_RECORD else TAG

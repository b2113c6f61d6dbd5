"""Reading the search index of one graph."""

import json
import sqlite3
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from heapq import nsmallest
from itertools import filterfalse, islice
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

from kernel_rdf.catalog.embedded.index_files import base_of, read_column, read_only
from kernel_rdf.catalog.embedded.index_queries import expression_for, tiers_for
from kernel_rdf.catalog.results import Counts, Summary
from kernel_rdf.catalog.search.criteria import FAR, Criteria, Span
from kernel_rdf.catalog.search.facets import facets_of
from kernel_rdf.catalog.search.ordering import Sort
from kernel_rdf.catalog.stored_records import in_lists

# Facets of more records than this are estimated from so many. Those of the whole catalogue are counted only once.
MOST_COUNTED, _MOST_COUNTED_OF_ALL = 5_000, 20_000
# Among more matches than this, the length of the title does not break ties.
MOST_RANKED = 50_000
_IDS_IN_A_QUERY = 10_000


class Hits(NamedTuple):
    """The subject and key of a stretch of the records that match, and the counts of them all."""

    records: list[tuple[str, int]]
    counts: Counts


class Index:
    """A finished index. One thread uses it at a time."""

    def __init__(self, path: Path) -> None:
        self._database = sqlite3.connect(read_only(path), uri=True, check_same_thread=False)
        self._columns: dict[str, array[int]] = {}
        try:
            records, not_public, self._next_id, self._base_ids = self._run("SELECT * FROM summary").fetchone()
            self._summary = Summary(records, not_public)
            # Each file, with the test that leaves out its hidden records.
            self._parts = {"main": "1"}
            if self._base_ids:
                self._run("ATTACH ? AS base", read_only(base_of(path)))
                self._parts = {"base": "id NOT IN main.gone", **self._parts}
        except sqlite3.Error:
            self.close()
            raise

    def _run(self, sql: str, *parameters: object) -> sqlite3.Cursor:
        return self._database.execute(sql, parameters)

    def _select(self, columns: str, test: str = "1", joined_by: str = "UNION ALL") -> str:
        selects = (
            f"SELECT {columns} FROM {part}.records WHERE {test} AND {held}" for part, held in self._parts.items()
        )
        return f" {joined_by} ".join(selects)

    def summary(self) -> Summary:
        """The counts that were taken when the index was written."""
        return self._summary

    def digests(self, subject: str) -> set[int | None]:
        """The digests of the Turtle that a subject was loaded from. An index that was rebuilt has None for each."""
        return {it for (it,) in self._run(self._select("digest", "subject = ?1"), subject)}

    def count(self, subject: str) -> int:
        """How many records a subject has."""
        return len(self._run(self._select("id", "subject = ?1"), subject).fetchall())

    def is_worth_keeping(self) -> bool:
        """False once the words of removed records far outnumber the others."""
        return bool(self._next_id < 4 * self._summary.records + 20_000)

    def subjects(self, offset: int, count: int) -> list[str]:
        """A stretch of the subjects that have records, in sorted order."""
        listing = f"{self._select('DISTINCT subject', joined_by='UNION')} ORDER BY 1 LIMIT ? OFFSET ?"
        return [subject for (subject,) in self._run(listing, count, offset)]

    @cached_property
    def labels(self) -> set[str]:
        """The predicates of the local labels in use."""
        return {label for (listed,) in self._run(self._select("DISTINCT labels")) for label in listed.split()}

    @cached_property
    def years(self) -> tuple[int, ...]:
        """The first and last year that any record names, or nothing if none is dated."""
        years = {it for name in ("first", "last") for it in map(self._column(name).__getitem__, self._all_ids())}
        named = [year for year in years if abs(year) < FAR]
        return (min(named), max(named)) if named else ()

    def mentions(self, criteria: Criteria, count: int) -> set[str]:
        """Some subjects that have the words, found without looking at every match."""
        return {
            subject
            for part, held in self._parts.items()
            for (subject,) in self._run(
                f"SELECT subject FROM {part}.words CROSS JOIN {part}.records ON id = words.rowid "
                f"WHERE words MATCH ? AND {held} LIMIT ?",
                *(expression_for(criteria), count),
            )
        }

    def search(self, criteria: Criteria, sort: Sort, offset: int, count: int, with_facets: bool) -> Hits:
        """Find and count the records that match."""
        is_listing = not any(criteria)
        ids = self._matches(criteria) if not is_listing else [] if sort == "relevance" else self._all_ids()
        if is_listing and sort == "relevance":
            listing = f"{self._select('subject, key')} ORDER BY 1, 2 LIMIT ? OFFSET ?"
            records = self._run(listing, count, offset).fetchall()
        else:
            page = self._first(ids, criteria, sort, offset + count)[offset:]
            named = {number: (subject, key) for number, subject, key in self._rows("id, subject, key", page)}
            records = [named[number] for number in page]
        if with_facets:
            return Hits(records, self._counts_of_all if is_listing else self._counts(ids, MOST_COUNTED))
        return Hits(records, Counts(self._summary.records if is_listing else len(ids)))

    @cached_property
    def _gone(self) -> set[int]:
        return {number for part in self._parts for number in self._numbers(f"{part}.gone")}

    def _numbers(self, source: str, *parameters: object) -> list[int]:
        # One text is read several times as fast as a row for each number.
        (listed,) = self._run(f"SELECT group_concat(rowid) FROM {source}", *parameters).fetchone()
        return json.loads(f"[{listed or ''}]")  # type: ignore[no-any-return]

    def _all_ids(self) -> Sequence[int]:
        ids = range(self._next_id)
        return list(filterfalse(self._gone.__contains__, ids)) if self._gone else ids

    def _meeting(self, expression: str) -> list[int]:
        ids: list[int] = []
        for part in self._parts:
            ids += self._numbers(f"{part}.words WHERE words MATCH ?", expression)
        return ids

    def _matches(self, criteria: Criteria) -> list[int]:
        """The ids of all the matches, in the order of loading."""
        ids = self._meeting(expression_for(criteria))
        if self._gone:
            ids = list(filterfalse(self._gone.__contains__, ids))
        for start, end in criteria.years:
            firsts, lasts = self._column("first"), self._column("last")
            ids = [it for it in ids if firsts[it] <= end and lasts[it] >= start]
        return ids

    def _column(self, name: str) -> "array[int]":
        if name not in self._columns:
            self._columns[name] = sum((read_column(self._database, it, name) for it in self._parts), array("i"))
        return self._columns[name]

    def _rows(self, columns: str, ids: Sequence[int]) -> Iterator[Any]:
        for some in in_lists(sorted(ids), _IDS_IN_A_QUERY):
            for part, own in zip(("base", "main"), self._by_file(some), strict=True):
                if own:
                    yield from self._run(
                        f"SELECT {columns} FROM {part}.records WHERE id IN ({','.join(map(str, own))})"
                    )

    def _by_file(self, ids: Sequence[int]) -> tuple[Sequence[int], Sequence[int]]:
        split = bisect_left(ids, self._base_ids)
        return ids[:split], ids[split:]

    def _least(self, count: int, ids: Sequence[int], column: str) -> list[int]:
        return nsmallest(count, ids, key=self._column(column).__getitem__)

    def _first(self, ids: Sequence[int], criteria: Criteria, sort: Sort, count: int) -> list[int]:
        """The first matches in an order. Ties stay in the order of loading."""
        if sort == "year":
            return self._least(count, ids, "year")
        if sort == "title":
            # Ranks compare only within a file.
            firsts = [it for own in self._by_file(ids) for it in self._least(count, own, "title")]
            return [number for *_, number in sorted(self._rows("title = '', title, id", firsts))[:count]]
        found: dict[int, None] = {}
        for expression in (*tiers_for(criteria), None):
            if len(found) >= min(count, len(ids)):
                break
            if criteria.words and len(ids) <= MOST_RANKED:
                tier = sorted(set(self._meeting(expression)).intersection(ids)) if expression else ids
                ranked: Iterable[int] = self._least(count, tier, "length")
            else:
                ranked = self._lazily_meeting(expression, ids) if expression else ids
            found |= dict.fromkeys(islice(filterfalse(found.__contains__, ranked), count - len(found)))
        return list(found)

    def _lazily_meeting(self, expression: str, ids: Sequence[int]) -> Iterator[int]:
        for part in self._parts:
            for (number,) in self._run(f"SELECT rowid FROM {part}.words WHERE words MATCH ?", expression):
                if ids[bisect_left(ids, number, hi=len(ids) - 1)] == number:
                    yield number

    @cached_property
    def _counts_of_all(self) -> Counts:
        return self._counts(self._all_ids(), _MOST_COUNTED_OF_ALL)

    def _counts(self, ids: Sequence[int], most: int) -> Counts:
        # Seeded, so that every page of one search shows the same numbers.
        counted = ids if len(ids) <= most else Random(0).sample(ids, most)
        firsts, lasts = self._column("first"), self._column("last")
        spans: list[Span] = [(firsts[it], lasts[it]) for it in counted]
        scale = len(ids) / len(counted) if ids else 1
        facets = facets_of((values for (values,) in self._rows("facets", counted)), spans, scale)
        if scale == 1:
            return Counts(len(ids), facets=facets)
        note = f"The counts of the facets are estimated from a random {most:,} of the records."
        return Counts(len(ids), facets=facets, facets_are_exact=False, notes=(note,))

    def close(self) -> None:
        """Give up the file."""
        self._database.close()

"""Triples in any order, gathered by subject: in memory while they are few, and in a temporary database after that."""

import marshal
import pickle
import sqlite3
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from itertools import groupby
from operator import itemgetter

from kernel_rdf.files.scratch import temporary_database
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.namespaces import RDF
from kernel_rdf.model.statement import BLANK, COMPLETENESS, IRI, LAYOUT, Statement, Triple

# About 200 MB of Python objects.
MEMORY_BUDGET = 200_000_000
_COST_OF_A_TRIPLE = 150
_COST_OF_A_SUBJECT = 350
# Nearly every record has one of these, and no one asks what points at their values.
_UNTRACKED = (COMPLETENESS, RDF + "type")

# Where in the input the subject first came, its statements, and where each of its layouts came.
Description = tuple[int, list[Statement], list[int]]


class Descriptions:
    """All that an input says of each subject. Any later triple may add to one, so nothing is known before the end."""

    def __init__(self, triples: Iterable[Triple]) -> None:
        self._held: dict[str, Description] = {}
        self._links: dict[str, list[tuple[str, str]]] | None = None
        self._database: sqlite3.Connection | None = None
        try:
            self._gather(triples)
        except BaseException:
            self.close()
            raise

    @property
    def on_disk(self) -> bool:
        """Whether the triples outgrew the memory budget."""
        return self._database is not None

    def _gather(self, triples: Iterable[Triple]) -> None:
        cost = spilled = 0
        current = None
        for position, (subject, statement) in enumerate(triples):
            if subject != current:
                if cost + (position - spilled) * _COST_OF_A_TRIPLE > MEMORY_BUDGET:
                    self._spill()
                    cost, spilled = 0, position
                current = subject
                if (description := self._held.get(subject)) is None:
                    description = self._held[subject] = (position, [], [])
                    cost += _COST_OF_A_SUBJECT
                _, statements, layouts = description
            statements.append(statement)
            cost += len(statement[1])
            if statement[0] == LAYOUT:
                layouts.append(position)
        if self._database:
            self._spill()
            self._database.execute("CREATE INDEX by_subject ON pieces (subject)")

    def _spill(self) -> None:
        self._database = self._database or temporary_database("CREATE TABLE pieces (subject TEXT, piece BLOB)")
        # Sorted, so that reading by subject later moves forward through each spill.
        rows = ((subject, marshal.dumps(self._held.pop(subject))) for subject in sorted(self._held))
        self._database.executemany("INSERT INTO pieces VALUES (?, ?)", rows)

    def _all_links(self) -> Iterator[tuple[str, str, str]]:
        for subject, (_, statements, _) in self:
            for predicate, text, kind in statements:
                if kind in (IRI, BLANK) and text != subject and predicate not in _UNTRACKED:
                    yield text, predicate, subject

    def __iter__(self) -> Iterator[tuple[str, Description]]:
        if not self._database:
            yield from self._held.items()
            return
        rows = self._database.execute("SELECT subject, piece FROM pieces ORDER BY subject, rowid")
        for subject, pieces in groupby(rows, itemgetter(0)):
            first, *later = (marshal.loads(piece) for _, piece in pieces)
            for _, statements, layouts in later:
                first[1].extend(statements)
                first[2].extend(layouts)
            yield subject, first

    def about(self, node: str) -> list[Statement]:
        """The statements about one node."""
        if not self._database:
            return self._held[node][1] if node in self._held else []
        rows = self._database.execute("SELECT piece FROM pieces WHERE subject = ?", (node,))
        return [statement for (piece,) in rows for statement in marshal.loads(piece)[1]]

    def links_to(self, node: str) -> Iterable[tuple[str, str]]:
        """The predicate and subject of each triple that points at a node. Our own RDF seldom needs this index."""
        if self._links is None:
            self._links = {}
            if self._database:
                self._database.execute("CREATE TABLE links (node TEXT, predicate TEXT, subject TEXT)")
                self._database.executemany("INSERT INTO links VALUES (?, ?, ?)", self._all_links())
                self._database.execute("CREATE INDEX by_node ON links (node)")
            else:
                for target, predicate, subject in self._all_links():
                    self._links.setdefault(target, []).append((predicate, subject))
        if self._database:
            return self._database.execute("SELECT predicate, subject FROM links WHERE node = ?", (node,))
        return self._links.get(node, ())

    def close(self) -> None:
        """Give back the memory and the disk."""
        self._held.clear()
        self._links = None
        if self._database:
            self._database.close()


def in_order(entries: Iterable[tuple[int, Entry]], on_disk: bool) -> Generator[Entry, None, None]:
    """Take all the entries, then give them in the order of their positions."""
    if not on_disk:
        yield from map(itemgetter(1), sorted(entries, key=itemgetter(0)))
        return
    with closing(temporary_database("CREATE TABLE entries (position INTEGER, entry BLOB)")) as database:
        database.executemany("INSERT INTO entries VALUES (?, ?)", ((at, pickle.dumps(it)) for at, it in entries))
        for (entry,) in database.execute("SELECT entry FROM entries ORDER BY position"):
            yield pickle.loads(entry)

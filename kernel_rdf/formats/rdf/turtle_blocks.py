"""A shortcut for long Turtle that is still arranged as it was written: prefixes, then a block for each record.

The whole document is checked against a small part of Turtle's grammar before any record is given. If it passes, no
block can say anything about another's subject or values, so any process can read a run of blocks. Only the blocks that
share a subject are read together. Any other document goes to the general path, from its start.
"""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, groupby, repeat
from operator import itemgetter
from tempfile import SpooledTemporaryFile
from typing import IO

from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.formats.base import Piece
from kernel_rdf.formats.rdf.block_grammar import HEAD, block_pattern, read_blocks
from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.mapping.from_triples import positioned_entries
from kernel_rdf.mapping.unedited_records import unedited_entry
from kernel_rdf.model.entry import Entry
from kernel_rdf.model.statement import NO_BASE, Triple

# A shorter document is not worth cutting.
RUN_BYTES = 200_000
_LONGEST_BLOCK = 2**21
_KEPT_IN_MEMORY = 2**24
_BYTES_FOR_A_CHARACTER_OF_ANVL = 3

_BLOCK_START = re.compile(rb"(?=\n<)")


def pieces_of_blocks(
    text: Iterator[str],
    source: str | None,
    namespace: str | None,
    reporter: Reporter,
    read_whole: Callable[[Iterable[str], Reporter], Iterable[Entry]],
) -> Iterator[Piece]:
    """A piece for each run of blocks, or else one piece in which `read_whole` is given all the text."""
    with SpooledTemporaryFile(_KEPT_IN_MEMORY) as copy:
        survey = _Survey(copy)
        if not survey.passes(text):
            passed = (run.decode() for run in chain([survey.head], survey.runs()) if run)
            yield Piece(partial(read_whole, chain(passed, survey.unchecked, text)))
            return
        with closing(_shared_entries(survey, source, namespace, reporter)) as shared:
            waiting = next(shared, None)
            number = 0
            for run in survey.runs():
                stretches: list[bytes | Entry] = []
                for is_shared, blocks in groupby(_blocks_of(run), survey.is_shared) if survey.shared else ():
                    if not is_shared:
                        stretches.append(b"".join(blocks))
                        continue
                    number += len(list(blocks))
                    while waiting and waiting[0] <= number:
                        stretches.append(waiting[1])
                        waiting = next(shared, None)
                work = partial(_read_run, survey.head, stretches if survey.shared else [run], source, namespace)
                yield Piece(work, len(run) // _BYTES_FOR_A_CHARACTER_OF_ANVL)


class _Survey:
    """Checks a document, copies what has passed, and finds the subjects that have several blocks."""

    def __init__(self, copy: IO[bytes]) -> None:
        self._copy = copy
        self._lengths: list[int] = []
        # Hashes, since there may be millions. Two subjects with one hash are only read more slowly.
        self._seen: set[int] = set()
        self.shared: set[int] = set()
        self.head = b""
        self.unchecked: list[str] = []

    def passes(self, text: Iterator[str]) -> bool:
        """Read as far as the first doubt. What was read and has not passed is left in `unchecked`."""
        pattern, size = None, 0
        for stretch in chain(filter(None, text), [""]):
            self.unchecked += filter(None, [stretch])
            size += len(stretch)
            if stretch and size < RUN_BYTES:
                continue
            data = "".join(self.unchecked).encode()
            head = self.head
            if not pattern:
                if not (stretch and (found := HEAD.match(data)) and (pattern := block_pattern(found[0]))):
                    return False
                head, data = found[0], data[found.end() :]
            end = max(0, data.rfind(b"\n<")) if stretch else len(data)
            gaps_and_subjects = pattern.split(data[:end])
            if any(gaps_and_subjects[::2]) or len(data) > _LONGEST_BLOCK:
                return False
            self._keep(data[:end], Counter(map(hash, gaps_and_subjects[1::2])))
            self.head, self.unchecked, size = head, [data[end:].decode()], 0
        self._seen.clear()
        return True

    def _keep(self, run: bytes, subjects: Counter[int]) -> None:
        self.shared.update(subject for subject, count in subjects.items() if count > 1 or subject in self._seen)
        self._seen.update(subjects)
        self._lengths.append(self._copy.write(run))

    def runs(self) -> Iterator[bytes]:
        """The blocks that have passed, many at a time."""
        self._copy.seek(0)
        return map(self._copy.read, filter(None, self._lengths))

    def is_shared(self, block: bytes) -> bool:
        """Whether another block has this one's subject."""
        return hash(block[2 : block.index(b">")]) in self.shared


def _blocks_of(run: bytes) -> list[bytes]:
    return _BLOCK_START.split(run)[1:]


def _shared_entries(
    survey: _Survey, source: str | None, namespace: str | None, reporter: Reporter
) -> Generator[tuple[int, Entry], None, None]:
    """The records of the blocks that share a subject, each with the number of its block among those, from 1."""
    starts: list[int] = []

    def triples() -> Iterator[Triple]:
        position = 0
        for run in survey.runs() if survey.shared else ():
            blocks = [block for block in _blocks_of(run) if survey.is_shared(block)]
            for subject, statements in read_blocks(survey.head, b"".join(blocks)):
                starts.append(position)
                position += len(statements)
                yield from zip(repeat(subject), statements)

    for position, entry in positioned_entries(triples(), source, reporter, namespace, is_whole=False):
        yield bisect_right(starts, position), entry


def _read_run(
    head: bytes, stretches: list[bytes | Entry], source: str | None, namespace: str | None, reporter: Reporter
) -> Iterator[Entry]:
    for stretch in stretches:
        if not isinstance(stretch, bytes):
            yield stretch
            continue
        for subject, statements in read_blocks(head, stretch):
            if (
                is_iri(subject)
                and not subject.startswith(NO_BASE)
                and (entry := unedited_entry(subject, statements, source))
            ):
                yield entry
            else:
                triples = zip(repeat(subject), statements)
                rebuilt = positioned_entries(triples, source, reporter, namespace, is_whole=False)
                yield from map(itemgetter(1), rebuilt)

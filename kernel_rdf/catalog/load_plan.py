"""What a load does to the records that a catalogue holds, worked out and reported before anything changes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator

from kernel_rdf.catalog.harvest_state import StateChange
from kernel_rdf.catalog.load_buffer import LoadBuffer
from kernel_rdf.catalog.load_input import Edit, LoadInput
from kernel_rdf.catalog.origins import combined, text_digest
from kernel_rdf.catalog.prepared_records import Prepared, prepare_all
from kernel_rdf.catalog.search.fields import Fields, fields_of
from kernel_rdf.catalog.stored_records import LENIENT, Graph, entries_about, in_lists
from kernel_rdf.errors import RecordError
from kernel_rdf.errors.problems import counted, printable
from kernel_rdf.identifiers import isbn, issn
from kernel_rdf.identifiers.unicode_forms import comparable
from kernel_rdf.mapping.former_subjects import subject_today
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.model.entry import Entry, is_bare_reply

_SUBJECTS_AT_ONCE = 500
_SUBJECTS_NAMED = 20


class LoadPlan:
    """A back end calls `merge` or `replace_all`, unless its graph is empty. The counts are the load's result."""

    def __init__(self, given: LoadInput, catalog_name: str) -> None:
        self._input = given
        self._name = catalog_name
        self.reporter = given.reporter
        self.added = self.replaced = self.removed = 0
        self._stored: dict[str, dict[int, Entry]] = {}
        # Of the subjects that are changed record by record, the stored records that go.
        self._claimed: dict[str, set[int]] = defaultdict(set)
        self._withdrawn: Counter[str] = Counter()

    @property
    def keeps_stored_records(self) -> bool:
        """Whether `merge` may add stored records to those of the input."""
        return bool(self._input.edits or self._input.former)

    def moves(self) -> dict[str, set[str]]:
        """For each subject that records may leave, the subjects that they go to."""
        moves = {former: set(subjects) for former, subjects in self._input.former.items()}
        for edit in self._input.edits:
            if edit.key is not None and edit.origin.subject != edit.subject:
                moves.setdefault(edit.origin.subject, set()).add(edit.subject)
        return moves

    def state_change(self, graph: Graph, is_whole: bool) -> StateChange | None:
        """What a harvest remembers, once the records are settled. `is_whole`: the store took them all."""
        return None

    def fill_empty(self, count: int) -> None:
        """Note a load into a graph that held nothing."""
        self.added = count
        self._report(Counter(), "", Counter())

    def replace_all(self, graph: Graph, incoming: Counter[str]) -> list[str]:
        """For a load that leaves only its own records, so many of each subject. Return the subjects that go."""
        self._warn_of_dropped_map(graph)
        dropped: Counter[str] = Counter()
        stale = []
        for some in in_lists(graph.subjects(), _SUBJECTS_AT_ONCE):
            for subject, count in graph.record_counts(some).items():
                self.replaced += incoming[subject]
                if count > incoming[subject]:
                    dropped[subject] = count - incoming[subject]
                if subject not in incoming:
                    stale.append(subject)
        for former, subjects in self._input.former.items():
            moved = self._moved_from(graph, former, subjects) if former in dropped else {}
            dropped[former] -= len(moved)
            self.replaced += len({subject for subject in moved.values() if not graph.held([subject])})
        self.added = incoming.total() - self.replaced
        lone_lines = {subject for subject in self._input.bare if incoming[subject] == 1}
        self._report(+dropped, "the input replaces the whole catalogue", self._outweighed(graph, lone_lines))
        return stale

    def merge(self, graph: Graph, buffer: LoadBuffer) -> list[str]:
        """Make `buffer` hold all that its subjects will have. Return the other subjects that lose all records."""
        self._warn_of_dropped_map(graph)
        edits = self._needing_a_search(graph, self._input.edits)
        patched = {edit.subject for edit in edits if edit.key is not None}
        replacing = self._claim_edited(graph, edits, buffer)
        inheriting: set[str] = set()
        for former in graph.held(list(self._input.former)):
            moved = self._moved_from(graph, former, self._input.former[former])
            self._claimed[former].update(moved)
            inheriting.update(moved.values())
            self._withdrawn[former] += sum(subject not in buffer for subject in moved.values())
        emptied = self._withdraw(graph)

        dropped: Counter[str] = Counter()
        lone_lines: set[str] = set()
        added: list[str] = []
        for groups in in_lists(buffer, _SUBJECTS_AT_ONCE):
            counts = graph.record_counts([group[0].subject for group in groups])
            for group in groups:
                subject = group[0].subject
                if subject in patched:
                    self._count_patch(group, replacing)
                    continue
                if subject in counts or subject in inheriting:
                    self.replaced += len(group)
                else:
                    self.added += len(group)
                    added += [subject] * (subject in self._input.listed)
                if subject in counts:
                    moved_away = self._claimed.pop(subject, set())
                    dropped[subject] = self._lost(graph, group, counts[subject], moved_away)
                    lone_lines.update([subject] if len(group) == 1 and subject in self._input.bare else [])

        for subject, claimed in self._claimed.items():
            kept = [entry for digest, entry in self._records(graph, subject).items() if digest not in claimed]
            if claimed or subject in buffer:
                buffer.add(prepare_all(kept, None, LENIENT))
            if claimed and subject not in buffer:
                emptied.append(subject)
        self._report(+dropped, "a record replaces all those with its subject", self._outweighed(graph, lone_lines))
        self._warn_of_copies(graph, buffer, added)
        return emptied

    def _records(self, graph: Graph, subject: str) -> dict[int, Entry]:
        if subject not in self._stored:
            self._stored[subject] = {text_digest(entry): entry for entry in entries_about(graph, [subject])}
        return self._stored[subject]

    def _needing_a_search(self, graph: Graph, edits: list[Edit]) -> list[Edit]:
        """A record that had its subject to itself, and still has, replaces the stored one as any record does."""
        found: list[Edit] = []
        for some in in_lists(edits, _SUBJECTS_AT_ONCE):
            counts = graph.record_counts([edit.subject for edit in some])
            found += (
                edit
                for edit in some
                if edit.origin.others
                or edit.key is None
                or edit.origin.subject != edit.subject
                or counts.get(edit.subject, 0) > 1
            )
        subjects = {edit.subject for edit in found if edit.key is not None}
        return list(dict.fromkeys([*found, *(edit for edit in edits if edit.subject in subjects)]))

    def _claim_edited(self, graph: Graph, edits: list[Edit], buffer: LoadBuffer) -> set[tuple[str, int | None]]:
        """Find the stored record that each edit stands for. Return the records that have one."""
        by_subject: dict[str, list[Edit]] = defaultdict(list)
        unfound: dict[str, list[Edit]] = defaultdict(list)
        replacing = set()
        for edit in edits:
            by_subject[edit.origin.subject].append(edit)
            self._claimed.setdefault(edit.subject, set())
            # The second is what an earlier load of the same file has stored.
            for subject, digest in ((edit.origin.subject, edit.origin.digest), (edit.subject, edit.digest)):
                if digest in self._records(graph, subject):
                    self._claim(subject, [digest], [edit])
                    replacing.add((edit.subject, edit.key))
                    break
            else:
                unfound[edit.subject].append(edit)
        for subject, waiting in unfound.items():
            unclaimed = self._records(graph, subject).keys() - self._claimed[subject]
            for edit in waiting if not unclaimed else ():
                if edit.key is not None and edit.origin.subject != subject:
                    message = f"<{printable(edit.origin.subject, 200)}> no longer holds this record, so it is added"
                    self.reporter.notice("possible-copy", f"{message}; remove any earlier copy", edit.source, edit.line)
            if not unclaimed or (subject in buffer and all(edit.key is None for edit in waiting)):
                continue
            if digests := _changed_since(unclaimed, waiting, by_subject[subject]):
                self._claim(subject, digests, waiting)
                replacing.update((edit.subject, edit.key) for edit in waiting)
            else:
                self._refuse_stale(waiting, buffer)
        return replacing

    def _claim(self, subject: str, digests: Iterable[int], edits: list[Edit]) -> None:
        self._claimed[subject].update(digests)
        self._withdrawn[subject] += sum(edit.key is None for edit in edits)

    def _refuse_stale(self, edits: list[Edit], buffer: LoadBuffer) -> None:
        for edit in edits:
            if edit.key is not None:
                buffer.discard(edit.subject, edit.key)
            message = (
                f"several stored records have the subject <{printable(edit.subject, 200)}>, and this is none of them "
                "as it now stands; export them again, and make the change there"
            )
            self.reporter.refuse(RecordError(message, "stale-export", edit.source, edit.line))

    def _moved_from(self, graph: Graph, former: str, subjects: set[str]) -> dict[int, str]:
        """The records that an earlier release stored under another subject, each with the one that it has today."""
        spelled = {comparable(subject): subject for subject in subjects}
        today = {digest: comparable(subject_today(entry)) for digest, entry in self._records(graph, former).items()}
        return {digest: spelled[subject] for digest, subject in today.items() if subject in spelled}

    def _withdraw(self, graph: Graph) -> list[str]:
        for some in in_lists(sorted(self._input.withheld), _SUBJECTS_AT_ONCE):
            self._withdrawn.update(graph.record_counts(some))
        return [subject for subject in self._input.withheld if self._withdrawn[subject]]

    def _count_patch(self, group: list[Prepared], replacing: set[tuple[str, int | None]]) -> None:
        replaced = sum((record.subject, record.key) in replacing for record in group)
        self.replaced += replaced
        self.added += len(group) - replaced

    def _lost(self, graph: Graph, group: list[Prepared], stored: int, moved_away: set[int]) -> int:
        """How many stored records of a subject no new record takes the place of."""
        subject = group[0].subject
        lost = stored - len(moved_away) - len(group)
        if not subject.startswith((issn.URN_PREFIX, isbn.URN_PREFIX)):
            return lost
        left = (entry for digest, entry in self._records(graph, subject).items() if digest not in moved_away)
        cited = (fields_of(describe(entry)[1]) for entry in left)
        return max(lost, sum(not any(_is_same_work(it, new) for new in group) for it in cited))

    def _warn_of_copies(self, graph: Graph, buffer: LoadBuffer, added: list[str]) -> None:
        """A record that is added may be a stored one that has gained an identifier, or lost its comment's meaning."""
        listed = {other for subject in added for other in self._input.listed.get(subject, ()) if other not in buffer}
        if held := Counter(graph.held(sorted(listed))):
            start = counted(len(held), "stored record is", "stored records are")
            self._warn("possible-copy", f"{start} named in an added record; remove any that it was to replace", held)
        if count := self._input.nameless_withheld:
            start = counted(count, "record that is not public has", "records that are not public have")
            self.reporter.notice("possible-copy", f"{start} no identifier, so any stored copy stays", self._name)

    def _warn_of_dropped_map(self, graph: Graph) -> None:
        stored = entries_about(graph, sorted(self._input.unmapped))
        if mapped := Counter({str(entry.subject) for entry in stored if entry.outline.used_meanings}):
            message = "records that were loaded with a map are replaced without one; load them again with --map"
            self._warn("dropped-map", message, mapped)

    def _outweighed(self, graph: Graph, lone_lines: set[str]) -> Counter[str]:
        stored = entries_about(graph, sorted(lone_lines))
        return Counter({str(entry.subject) for entry in stored if not is_bare_reply(entry)})

    def _report(self, dropped: Counter[str], cause: str, outweighed: Counter[str]) -> None:
        withdrawn = +self._withdrawn
        self.removed = dropped.total() + withdrawn.total()
        if dropped:
            start = counted(dropped.total(), "stored record is", "stored records are")
            self._warn("dropped-records", f"{start} dropped, since {cause}", dropped)
        if withdrawn:
            start = counted(withdrawn.total(), "stored record is", "stored records are")
            self._warn("withdrawn-records", f"{start} no longer public, and so removed", withdrawn)
        if retracted := Counter(self._input.retracted - withdrawn.keys()):
            start = counted(len(retracted), "record is", "records are")
            self._warn("withdrawn-records", f"{start} withdrawn later in the input, and so left out", retracted)
        if outweighed:
            start = counted(len(outweighed), "full record is", "full records are")
            message = f'{start} replaced by a bare "success:" line; load EZID\'s records rather than its log'
            self.reporter.fault("bare-reply", f"{message}: {', '.join(_named(outweighed))}", self._name)

    def _warn(self, code: str, message: str, subjects: Counter[str]) -> None:
        self.reporter.notice(code, f"{message}: {', '.join(_named(subjects))}", self._name)


def _changed_since(unclaimed: set[int], waiting: list[Edit], exported: list[Edit]) -> set[int]:
    """The stored records that earlier loads of one export have changed, if it is certain which they are."""
    stayed = [edit for edit in waiting if edit.origin.subject == edit.subject]
    origin = stayed[0].origin if stayed else None
    # The records that the subject had at the export, less those that are in this input.
    absent = origin.digest ^ origin.others ^ combined(edit.origin.digest for edit in exported) if origin else 0
    if not absent:
        return unclaimed if len(unclaimed) <= len(waiting) else set()
    return {combined(unclaimed) ^ absent} & unclaimed if len(waiting) == 1 else set()


def _is_same_work(stored: Fields, new: Prepared) -> bool:
    """An ISSN names a journal and an ISBN a book, so another title may be another article or chapter."""
    words, others = set(stored.what.split()), set(new.fields.what.split())
    is_same_book = new.subject.startswith(isbn.URN_PREFIX) and stored.who == new.fields.who
    return is_same_book or 2 * len(words & others) > max(len(words), len(others)) - (stored.who == new.fields.who)


def _named(subjects: Counter[str]) -> Iterator[str]:
    for subject in sorted(subjects)[:_SUBJECTS_NAMED]:
        count = subjects[subject]
        yield f"<{printable(subject, 200)}>" + (f" ({count:,})" if count > 1 else "")
    if len(subjects) > _SUBJECTS_NAMED:
        yield f"and {counted(len(subjects) - _SUBJECTS_NAMED, 'more subject')}"

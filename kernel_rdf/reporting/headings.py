"""Counting names or subjects, with the spellings that probably mean the same taken together."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable

from kernel_rdf.reporting.results import Heading, Headings

MOST_KEPT = 200_000
_COMMONEST = 15
_MOST_VARIANTS = 25
_LATIN_ACCENTS = re.compile(r"(?<=[a-z])[\u0300-\u036f]+")
# A stop between digits stays, as in a class number. So do signs such as those of C++ and C#.
_PUNCTUATION = re.compile(r"""[\s,;:()\[\]"'‘’“”\-–—]+|(?<![0-9])\.|\.(?![0-9])""")
_INVERTED = re.compile(r"([^,0-9()]+),([^,0-9()]+),?")


def likeness(text: str, is_name: bool) -> str:
    """What is left without case, accents, punctuation and, in a name, inversion. No word is dropped or shortened.

    >>> likeness("Wellek, René.", True), likeness("Rene WELLEK", True), likeness("Wellek, R.", True)
    ('rene wellek', 'rene wellek', 'r wellek')
    """
    plain = _LATIN_ACCENTS.sub("", unicodedata.normalize("NFD", text.casefold()))
    if is_name and (inverted := _INVERTED.fullmatch(plain)):
        plain = f"{inverted[2]} {inverted[1]}"
    return " ".join(_PUNCTUATION.sub(" ", plain).split()) or text


class BoundedCounter:
    """Counts texts, and forgets the rarest when there are too many."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self.is_exact = True

    def add(self, texts: Iterable[str]) -> None:
        """Count one record's texts."""
        self.counts.update(texts)
        if len(self.counts) > MOST_KEPT:
            self.counts, self.is_exact = Counter(dict(self.counts.most_common(MOST_KEPT // 2))), False


class HeadingCounter:
    """A record that spells one heading in two ways counts once for the heading, and once for each spelling."""

    def __init__(self, is_name: bool) -> None:
        self._is_name = is_name
        self._spellings = BoundedCounter()
        self._repeats = BoundedCounter()

    def add(self, texts: tuple[str, ...]) -> None:
        """Count one record's headings."""
        self._spellings.add(texts)
        if len(texts) > 1:
            keys = Counter(likeness(text, self._is_name) for text in texts)
            self._repeats.add((keys - Counter(keys.keys())).elements())

    def result(self) -> Headings:
        """The commonest headings, and the commonest of those that have several spellings."""
        groups: dict[str, dict[str, int]] = defaultdict(dict)
        for text, count in self._spellings.counts.most_common():
            groups[likeness(text, self._is_name)][text] = count
        headings = [
            Heading(next(iter(group)), max(sum(group.values()) - self._repeats.counts[key], *group.values()), group)
            for key, group in groups.items()
        ]
        headings.sort(key=lambda it: (-it.records, it.text))
        varied = [it for it in headings if len(it.spellings) > 1]
        commonest, variants = tuple(headings[:_COMMONEST]), tuple(varied[:_MOST_VARIANTS])
        return Headings(len(headings), commonest, len(varied), variants, self._spellings.is_exact)

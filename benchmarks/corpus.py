"""Corpora to measure on: a seeded, varied one, and any file repeated with distinct ARKs."""

import os
import re
import textwrap
from itertools import accumulate
from pathlib import Path
from random import Random

_SYLLABLES = [
    start + vowel + end for start in "bdfgklmnprstvw" for vowel in "aeiou" for end in ("", "n", "r", "l", "s")
]
_MONTHS = ("January", "March", "April", "June", "August", "October", "December")
_WORDS = 30_000


class _Maker:
    """Makes records in which no title or identifier, and few names or dates, come twice."""

    def __init__(self) -> None:
        self._random = random = Random(0)
        self._words = ["".join(random.choices(_SYLLABLES, k=random.randint(1, 4))) for _ in range(_WORDS)]
        self._words[50::97] = [word + random.choice("éüñø漢") for word in self._words[50::97]]
        # Word frequencies fall off as they do in real text.
        self._weights = list(accumulate(1 / (rank + 10) for rank in range(_WORDS)))

    def _phrase(self, shortest: int, longest: int) -> str:
        count = self._random.randint(shortest, longest)
        return " ".join(self._random.choices(self._words, cum_weights=self._weights, k=count)).capitalize()

    def _name(self) -> str:
        return f"{self._random.choice(self._words).title()}, {self._phrase(1, 1)}"

    def _who(self) -> str:
        chance = self._random.random()
        if chance < 0.15:
            return self._random.choice((" (:unav) unavailable", " (:unkn) anonymous"))
        if chance < 0.30:
            return " " + "; ".join(self._name() for _ in range(self._random.randint(2, 4)))
        return (", " if chance < 0.45 else " ") + self._name()

    def _what(self) -> str:
        chance = self._random.random()
        more = f"; {self._phrase(2, 5)}" if chance < 0.03 else f' "{self._phrase(1, 3)}"' if chance < 0.08 else ""
        return "\n\t".join(textwrap.wrap(self._phrase(2, 14) + more, 68))

    def _when(self) -> str:
        random = self._random
        year, month, day = random.randint(1700, 2025), random.randint(1, 12), random.randint(1, 28)
        spellings = (
            f"{year}",
            f"{year}{month:02}{day:02}",
            f"{year}-{month:02}-{day:02}",
            f"{year}-{year + day}",
            f"ca. {year}",
            f"{random.choice(_MONTHS)} {day}, {year}",
            "(:unav) unavailable",
        )
        return random.choices(spellings, (30, 20, 12, 8, 5, 5, 20))[0]

    def record(self, number: int) -> str:
        """One record. The one with number N always has the ARK or DOI that `identifier(N)` gives."""
        random = self._random
        where = identifier(number)
        if where.startswith("ark:") and random.random() < 0.7:
            where = f"https://archive.example/{where}"
        lines = ["erc:", f"who:{self._who()}", f"what: {self._what()}", f"when: {self._when()}", f"where: {where}"]
        if random.random() < 0.15:
            lines.append(f"about-what: {self._phrase(1, 2)}; {self._phrase(1, 2)}")
        if random.random() < 0.10:
            lines.append(f"note: {self._phrase(4, 9)}")
        if random.random() < 0.05:
            lines.append(f"Shelf mark: {random.randrange(10**6)}")
        return "\n".join(lines) + "\n\n"


def identifier(number: int) -> str:
    """The identifier of one record of the varied corpus."""
    name = f"fk4{number * 2654435761 % 2**32:08x}"
    return f"doi:10.5072/{name}" if number % 10 == 9 else f"ark:/99999/{name}"


def write_varied(path: str | os.PathLike[str], count: int) -> None:
    """Write `count` ERCs with distinct subjects, the same ones every time."""
    maker = _Maker()
    with open(path, "w", encoding="utf-8") as file:
        file.writelines(map(maker.record, range(count)))


def write_repeated(path: str | os.PathLike[str], original: Path, times: int) -> None:
    """Write a file several times over, with other ARKs and DOIs each time."""
    text = original.read_bytes().rstrip() + b"\n\n"
    with open(path, "wb") as file:
        file.writelines(
            re.sub(rb"(ark:/?[0-9]+/|doi:10\.[0-9]+/)", rb"\g<1>r%dx" % number, text) for number in range(times)
        )

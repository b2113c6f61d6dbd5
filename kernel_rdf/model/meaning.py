"""What a map makes of one local label. Layouts and exports carry this, so that reading them needs no map."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias
from urllib.parse import quote, unquote

_TEXT = re.compile(r"([^\s=<>]+)=<([^\s<>]+)>(iri)?(?:,(\S+))?")


class Meaning(NamedTuple):
    """Users keep this text, so every later release must read it.

    >>> print(Meaning("see_also", "http://purl.org/dc/terms/relation", True, "||"))
    see_also=<http://purl.org/dc/terms/relation>iri,%7C%7C
    """

    key: str  # the label, as `label.map_key` gives it
    property: str
    is_iri: bool = False
    separator: str = ""

    def __str__(self) -> str:
        separator = self.separator and "," + quote(self.separator, safe="")
        return f"{quote(self.key, safe='')}=<{self.property}>{'iri' * self.is_iri}{separator}"


Meanings: TypeAlias = frozenset[Meaning]
NO_MEANINGS: Meanings = frozenset()


def write_meanings(meanings: Iterable[Meaning]) -> str:
    """Each meaning with a space before it."""
    return "".join(f" {meaning}" for meaning in sorted(meanings))


def read_meanings(text: str) -> Meanings | None:
    """The inverse of `write_meanings`, or None if the text is damaged."""
    meanings = []
    for word in text.split():
        if not (found := _TEXT.fullmatch(word)):
            return None
        meanings.append(Meaning(unquote(found[1]), found[2], bool(found[3]), unquote(found[4] or "")))
    return frozenset(meanings) if len({it.key for it in meanings}) == len(meanings) else None

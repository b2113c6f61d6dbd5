"""Which stored record an exported one is, so that it replaces that record after an edit."""

import re
from collections.abc import Callable
from typing import NamedTuple

from kernel_rdf.errors.problems import excerpt
from kernel_rdf.model.meaning import NO_MEANINGS, Meanings, read_meanings, write_meanings

DIGEST_BYTES = 6

_DIGEST = f"[0-9a-f]{{{2 * DIGEST_BYTES}}}"
_TEXT = re.compile(rf"<([^<>\s]+)> ({_DIGEST})(?: among ({_DIGEST}))?( same subject)?( plain)?(?: mapping( .+))?")


class Origin(NamedTuple):
    """Users keep exports, so every later release must read this text.

    >>> str(read_origin("<urn:ISSN:0259-000X> 00000000002a among 0000000000ff", bool))
    '<urn:ISSN:0259-000X> 00000000002a among 0000000000ff'
    """

    subject: str
    digest: int  # of the record's canonical text
    others: int = 0  # the digests of the subject's other records, combined by exclusive or
    keeps_subject: bool = False  # the subject was chosen, and no edit of the record changes it
    is_plain: bool = False  # the record's text does not show this dialect
    meanings: Meanings = NO_MEANINGS  # what a map made of its labels, which its text does not show either

    def __str__(self) -> str:
        among = f" among {self.others.to_bytes(DIGEST_BYTES).hex()}" if self.others else ""
        flags = " same subject" * self.keeps_subject + " plain" * self.is_plain
        flags += f" mapping{write_meanings(self.meanings)}" if self.meanings else ""
        return f"<{self.subject}> {self.digest.to_bytes(DIGEST_BYTES).hex()}{among}{flags}"


def read_origin(text: str, is_iri: Callable[[str], bool]) -> Origin:
    """The inverse of `str`. Raises ValueError, with a message for users, if the text is damaged."""
    found = _TEXT.fullmatch(" ".join(text.split()))
    meanings = read_meanings(found[6] or "") if found else None
    if not found or not is_iri(found[1]) or meanings is None:
        raise ValueError(f"the export's note {excerpt(text.strip())} is damaged, so the record is read without it")
    return Origin(found[1], int(found[2], 16), int(found[3] or "0", 16), bool(found[4]), bool(found[5]), meanings)

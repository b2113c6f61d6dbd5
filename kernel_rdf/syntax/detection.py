"""How a record's dialect, and the lines that only EZID writes, are recognised."""

import re
from collections.abc import Sequence
from functools import lru_cache

from kernel_rdf.model import label
from kernel_rdf.model.outline import CACHED_FIELDS, DialectName
from kernel_rdf.model.terms import ERC_STORY
from kernel_rdf.syntax.blanks import BLANK, BLANKS

# fmt: off
_EZID_LABELS = frozenset({
    "_owner", "_ownergroup", "_coowners", "_created", "_updated", "_target", "_profile", "_status", "_export",
    "_datacenter", "_crossref", "_shadows", "_shadowedby", "datacite", "crossref",
})
# fmt: on
_EZID_PROFILES = ("erc.", "dc.", "datacite.")

# The value of a `success` line that starts a record wherever it stands.
REPLY_VALUE = rf"{BLANK}*(?:ark|doi|uuid|urn|hdl|info)(?::|%3a)"
# The first line of an embedded record, rather than an abbreviated story: an element or a comment.
EMBEDDED_LABEL = re.compile(rf"{BLANK}*(?:[A-Za-z][\w./()-]{{0,40}} ?:(?!/)|# )")
_ESCAPED_LINE_END = re.compile("%0[AaDd]")


def detect(names: tuple[str, ...], texts: Sequence[str]) -> DialectName:
    """The dialect of a record without a header, from its labels and the text after their colons."""
    opens_erc, has_ezid_label = _clues_cached(names) if len(names) <= CACHED_FIELDS else _clues(names)
    if opens_erc and not texts[0].strip(BLANKS):
        return "erc"
    if has_ezid_label or any(
        name.lower() == "erc" and embeds_record(text) for name, text in zip(names, texts, strict=True)
    ):
        return "ezid"
    return "erc"


def embeds_record(text: str) -> bool:
    """Whether the value of `erc` can only be a whole record, escaped by EZID."""
    if not _ESCAPED_LINE_END.search(text):
        return False
    text = text.strip(BLANKS)
    return bool(EMBEDDED_LABEL.match(text) or _ESCAPED_LINE_END.match(text) or _ESCAPED_LINE_END.match(text[-3:]))


def is_ezid_label(key: str) -> bool:
    """Whether a label in lower case is one that only EZID uses."""
    return key in _EZID_LABELS or key.startswith(_EZID_PROFILES)


def _clues(names: tuple[str, ...]) -> tuple[bool, bool]:
    return label.resolve(names[0]).term is ERC_STORY, any(is_ezid_label(name.lower()) for name in names)


_clues_cached = lru_cache(maxsize=512)(_clues)

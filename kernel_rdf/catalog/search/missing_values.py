"""What is searched of the text that follows a code such as `(:unav)`."""

import re
from functools import lru_cache

from kernel_rdf.catalog.search.words import folded
from kernel_rdf.model.codes import VALUE_CODES
from kernel_rdf.model.namespaces import KR

_CODES = [name for name in VALUE_CODES if name != "at"]
CODE_DATATYPES = frozenset(KR + name for name in _CODES)
_CODED = re.compile(rf"(?:\(:(?:{'|'.join(_CODES)})\)|^:(?:{'|'.join(_CODES)})$)([^;|(\n]*)", re.I)
# The words in which the Kernel draft, DataCite and cataloguers only say the code again.
_RESTATING = frozenset(
    " ".join(
        [
            *_CODES,
            *(VALUE_CODES[name].words for name in _CODES),
            "no n a d is known available unallowed suppressed intentionally temporarily explicitly untitled undated",
            "assigned later missing et al too numerous list value author creator title date publisher",
        ]
    ).split()
)
# Catalogues file works under these, so they count as names.
_NAMES = ("anonymous", "anon")


@lru_cache(maxsize=256)
def remark_in(text: str) -> str:
    """The text after a code, unless it only says the code again."""
    return "" if _RESTATING.issuperset(folded(text).split()) else text


def is_name(remark: str) -> bool:
    """Whether the text after a code stands for a creator, rather than saying why there is none."""
    return folded(remark).strip() in _NAMES


def has_code(text: str) -> bool:
    """Whether a text may spell out a code."""
    return "(:" in text or text.startswith(":")


def split_remarks(text: str) -> tuple[str, str]:
    """A text that may spell out codes among its parts, as what is left without them, and their remarks."""
    return _CODED.sub(" ", text), " ".join(filter(None, map(remark_in, _CODED.findall(text))))

"""The quotation marks and invisible characters that come along when an identifier is pasted.

>>> unquoted("“doi:10.1000/a”."), unquoted("DOI: « 10.1000/a »"), unquoted("http://example.org/“Heroes”")
('doi:10.1000/a', 'DOI: 10.1000/a', 'http://example.org/“Heroes”')
"""

import re

# Languages disagree on which marks open and which close, so any mark of a family closes any other.
_SINGLE = "'`\u2018\u2019\u201a\u201b\u2039\u203a\uff07"
_DOUBLE = '"\u201c\u201d\u201e\u201f\xab\xbb\uff02\u301d\u301e\u301f'
_BRACKETS = "「」『』《》〈〉【】〔〕〖〗（）［］＜＞｢｣⟨⟩"
_FAMILIES = (_SINGLE, _DOUBLE, *re.findall("..", _BRACKETS))
_FAMILY_OF = {mark: family for family in _FAMILIES for mark in family}
_MARKS = "".join(_FAMILY_OF)

_JOINERS = "\u200c\u200d"
_INVISIBLE = "\xad\u061c\u180e\u200b\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2060\u2066\u2067\u2068\u2069\ufeff"
_PUNCTUATION = ".,;:\u3001\u3002\uff0c"

_ANY = re.compile(f"[{_MARKS}{_INVISIBLE}{_JOINERS}]")
_GAP = rf"[\s{_INVISIBLE}{_JOINERS}]*+"
_LABEL = rf"(?:[A-Za-z(][A-Za-z() ]{{0,20}}+(?:-1[03])?[\s:=#.{_INVISIBLE}{_JOINERS}]*+)?"


def has_marks(text: str) -> bool:
    """Whether `text` has a quotation mark or an invisible character anywhere."""
    return _ANY.search(text) is not None


def unquoted(text: str) -> str:
    """`text` without one pair of quotation marks around the identifier, or what follows them. A label stays."""
    if not has_marks(text):
        return text
    text = _trimmed(text)
    label = re.match(_LABEL, text)
    start = label.end() if label else 0
    prefix, rest = _ANY.sub("", text[:start]), text[start:]
    family = _FAMILY_OF.get(rest[:1])
    return prefix + _trimmed(_up_to_closing(rest[1:], family) if family else _without_stray_closing(rest))


def _trimmed(text: str) -> str:
    start, end = (gap.end() if (gap := re.match(_GAP, it)) else 0 for it in (text, text[::-1]))
    end = len(text) - end
    # In Indic scripts a joiner is part of a word's last letter.
    if start < end < len(text) and text[end] in _JOINERS and "\u0900" <= text[end - 1] <= "\u0dff":
        end += 1
    return text[start:end]


def _up_to_closing(text: str, family: str) -> str:
    others = "".join(mark for mark in _MARKS if mark not in family)
    if closing := re.search(rf"[{family}][{_PUNCTUATION}{others}{_INVISIBLE})\]>]*+(?!\S)", text):
        return text[: closing.start()].removesuffix(",")
    # Chinese and Japanese go on without a space. A single mark inside a word is an apostrophe.
    last = -1 if family == _SINGLE else max(map(text.rfind, family))
    return text[:last] if last >= 0 else text.rstrip(_MARKS)


def _without_stray_closing(text: str) -> str:
    """The last of a quoted list has only the closing mark. A URL may end in a pair of its own, or in an apostrophe."""
    bare = text.rstrip(_PUNCTUATION)
    family = _FAMILY_OF.get(bare[-1:], _SINGLE)
    return bare[:-1] if family != _SINGLE and sum(map(bare.count, family)) % 2 else text

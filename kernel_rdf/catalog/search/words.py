"""Text as the words that are compared: without case, diacritics or punctuation."""

import re
import unicodedata

# Accents, Hebrew points and Arabic vowel signs. The marks of other scripts are letters to their readers.
_DIACRITIC = re.compile(
    "[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u064b-\u065f\u1ab0-\u1aff\u1dc0-\u1dff\ufe00-\ufe2f]"
)
# Letters whose stroke or ligature Unicode does not take apart, and marks that readers do not type.
_RESPELLED = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("\xad\u200c\u200d\u02b9\u02ba\u02bb\u02be\u02bf", "")
    | {"\u02bc": " "}
)
# Thai, kana and Han have no spaces, so each character is a token and a word is a run of tokens.
_UNSPACED = re.compile("[\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff]")
_WORD = re.compile(f"{_UNSPACED.pattern}+|(?:(?!{_UNSPACED.pattern})\\S)+")
APOSTROPHES = "'\u2018\u2019\u02bc"
_APOSTROPHE = re.compile(f"[{APOSTROPHES}]")
_LETTERS = r"[^\W_\u02bc]"
_WITH_APOSTROPHE = re.compile(f"(?<!{_LETTERS}){_LETTERS}++(?:[{APOSTROPHES}]{_LETTERS}++)+")
_SHORTEST_NOUN = 3
_ENDINGS = (
    ("(?<!s)$", "s"),
    ("(ss|us|as|x|z|ch|sh|o)$", r"\1es"),
    ("(?<![aeiou])y$", "ies"),
    ("(?<!s)s$", ""),
    ("(ss|us|as|x|z|ch|sh|o)es$", r"\1"),
    ("ies$", "y"),
)


def is_word_character(character: str) -> bool:
    """Whether a character is a letter, a mark or a digit."""
    return unicodedata.category(character)[0] in "LMN"


class _Folding(dict[int, str]):
    def __missing__(self, codepoint: int) -> str:
        character = chr(codepoint)
        if not is_word_character(character) and codepoint not in _RESPELLED:
            folded = " "
        else:
            bare = _DIACRITIC.sub("", unicodedata.normalize("NFKD", character).casefold()).translate(_RESPELLED)
            folded = "".join(it if is_word_character(it) else " " for it in bare)
        self[codepoint] = folded = _UNSPACED.sub(r" \g<0> ", folded)
        return folded


_FOLDING = _Folding()
_ASCII_FOLDING = bytes(ord(_FOLDING[code]) for code in range(128)).ljust(256)


def folded(text: str) -> str:
    """A text's tokens, with spaces between them.

    >>> folded("Søren Müller-Łaski, 1.").split()
    ['soren', 'muller', 'laski', '1']
    """
    # Bytes are translated several times as fast.
    return text.encode().translate(_ASCII_FOLDING).decode() if text.isascii() else text.translate(_FOLDING)


def words_in(text: str) -> list[str]:
    """The words of a search as they were typed, without the punctuation around and between them."""
    composed = unicodedata.normalize("NFC", text)
    spaced = "".join(it if is_word_character(it) or not _FOLDING[ord(it)] else " " for it in composed)
    return [word for word in dict.fromkeys(_WORD.findall(spaced)) if folded(word).strip()]


def words_before_stars(text: str) -> list[str]:
    """Those words of a search that a `*` follows at once."""
    pieces = unicodedata.normalize("NFC", text).split("*")[:-1]
    return [word for piece in pieces for word in sorted(filter(piece.endswith, words_in(piece)), key=len)[-1:]]


def without_apostrophes(text: str) -> str:
    """The tokens that a text's words make when their apostrophes are left out.

    >>> without_apostrophes("Pat O'Brien's")
    'obriens obrien'
    """
    if "'" not in text and (text.isascii() or not _APOSTROPHE.search(text)):
        return ""
    words = [_APOSTROPHE.split(it) for it in _WITH_APOSTROPHE.findall(unicodedata.normalize("NFC", text))]
    return folded(" ".join("".join(parts[:end]) for parts in words for end in range(len(parts), 1, -1)[:3]))


def with_plurals(word: str) -> tuple[str, ...]:
    """A folded word, and then what its English plural or singular may be.

    >>> with_plurals("city"), with_plurals("boxes"), with_plurals("glass")
    (('city', 'citys', 'cities'), ('boxes', 'boxe', 'box'), ('glass', 'glasses'))
    """
    if len(word) < _SHORTEST_NOUN or not (word.isascii() and word.isalpha()):
        return (word,)
    others = [re.sub(ending, other, word) for ending, other in _ENDINGS]
    return tuple(dict.fromkeys([word, *(it for it in others if len(it) >= _SHORTEST_NOUN)]))

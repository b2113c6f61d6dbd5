"""A phrase in a European language, put into English word by word.

The language is not known, so each one that has all the words gives its own translation.

>>> translations("vers le 1er avril 1918")
{'circa 1 april 1918'}
>>> sorted(translations("listopad 1918"))
['november 1918', 'october 1918']
"""

import re

from kernel_rdf.dates.english import WORDS as ENGLISH_WORDS
from kernel_rdf.dates.languages.glossary import ENDING, WORD, Glossary, fold, glossaries
from kernel_rdf.dates.languages.words import BOUND_COMES_LAST, ERA_COMES_FIRST
from kernel_rdf.dates.points import MONTH_NAMES

_LONGEST_ENTRY = 4
_INSIDE_AN_ENTRY = frozenset({" ", ".", ". ", "-", ".-", "'"})

_ROMAN_MONTHS = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_ROMAN_MONTH = rf"(?<![0-9])([0-9]{{1,2}})(?:\. ?|[-/ ])({'|'.join(_ROMAN_MONTHS)})(?:\. ?|[-/ ])(?=[0-9]{{4}})"
# Without a day it may be a volume. "i" and "v" are also words.
_ROMAN_PART = r"\A(?:ii|iii|iv|vi|vii|viii|ix|x|xi|xii)(?:\. ?|[/ ])(?=[0-9]{4})"
# "po", "do" and "to" are weekdays, but without a dot or comma they are more often "after" and "until".
_LEADING_WEEKDAY = r"(?!po |do |to )([^\W\d_]+)\.?,? (?=(?:den |le )?[0-9]{1,2}\.? ?[^\W\d_])"
_MISPLACED_LINK = r"\A(?:to|and|or)\b|\b(?:to|and|or)\Z"
_YEAR = r"(?<![0-9])[0-9]{4}(?![0-9])"


def translations(phrase: str) -> set[str]:
    """What a simplified phrase says in each language that can read it."""
    phrase = re.sub(r"\b1er\b", "1", phrase.replace("\u2019", "'").replace("°", "º"))
    phrase = re.sub(_ROMAN_MONTH, lambda day: f"{day[1]} {MONTH_NAMES[_ROMAN_MONTHS.index(day[2])]} ", phrase)
    phrase = re.sub(_ROMAN_PART, "part ", phrase)
    weekday = re.match(_LEADING_WEEKDAY, phrase)
    found = []
    for glossary in glossaries():
        is_weekday = weekday and fold(weekday[1]) in glossary.short_weekdays
        text, entry_count = _word_by_word(phrase[weekday.end() :] if weekday and is_weekday else phrase, glossary)
        if english := text and _in_english_order(text, glossary.language):
            found.append((entry_count, english))
    # A set phrase beats a chance run of small words: "des de" is Catalan for "since", not French for "of of".
    fewest = min((entry_count for entry_count, _ in found), default=0)
    return {english for entry_count, english in found if entry_count == fewest}


def _word_by_word(phrase: str, glossary: Glossary) -> tuple[str, int]:
    """The English, which is empty if a word is unknown, and the number of entries that it took."""
    pieces = WORD.split(phrase)
    words, gaps = pieces[1::2], pieces[2::2]
    english, position, entry_count = pieces[0], 0, 0
    while position < len(words):
        entry_count += 1
        entries = _entries_at(words[position : position + _LONGEST_ENTRY], gaps[position:])
        is_joined = english[-2:-1].isdigit() and english.endswith(("-", "'"))
        if is_joined and (entry := next((it for it in entries if (ENDING, *it) in glossary.meanings), None)):
            english, meaning = english[:-1], glossary.meanings[ENDING, *entry]
        elif entry := next((it for it in entries if it in glossary.meanings), None):
            meaning = glossary.meanings[entry]
        elif _is_english(words[position], gaps[position]):
            # Catalogues mix their own language with the item's.
            english += words[position] + gaps[position]
            position += 1
            continue
        else:
            return "", 0
        position += len(entry)
        gap = gaps[position - 1]
        gap = gap[1:] if gap.startswith((".", "'")) and not gap.startswith("..") else gap
        english += " " * english[-1:].isalnum() + meaning + " " * (not gap or gap[0].isalnum()) + gap
    return re.sub(r" (?=[,?])", "", " ".join(english.split())).strip(", "), entry_count


def _is_english(word: str, gap: str) -> bool:
    """A single letter counts only before a number, as in "c1950". Elsewhere it is part of some abbreviation."""
    return word in ENGLISH_WORDS and (len(word) > 1 or gap.lstrip(". ")[:1].isdigit())


def _entries_at(words: list[str], gaps: list[str]) -> list[tuple[str, ...]]:
    """The runs of words that may be one entry, longest first."""
    count = 1
    while count < len(words) and gaps[count - 1] in _INSIDE_AN_ENTRY:
        count += 1
    folded = tuple(map(fold, words[:count]))
    return [folded[:length] for length in range(count, 0, -1)]


def _in_english_order(text: str, language: str) -> str | None:
    """None if the words are not where this language puts them."""
    if re.search(_MISPLACED_LINK, text) or (language not in ERA_COMES_FIRST and re.search(r"(?<![0-9] )\bbc\b", text)):
        return None
    if language in BOUND_COMES_LAST:
        text = re.sub(r"\A(.+) since (.+) until\Z", r"\1 to \2", text)
        text = re.sub(r"\A(?:from )?(.+) (before|after|since|until|between|circa)\Z", r"\2 \1", text)
    text = re.sub(r"\Asince (.+) (?:to|until) ", r"\1 to ", text)
    text = re.sub(r" to (?=[0-9]{1,2}:[0-9]{2})", " at ", text)
    return _with_decades(re.sub(r"(?<=[0-9]) s\b", "s", text))


def _with_decades(text: str) -> str | None:
    """`années 1950` is a decade and `années 1914-1918` are years, but `années 1950-1960` may be either."""
    if "decade" not in text:
        return text
    years = re.findall(_YEAR, text)
    if len(years) > 1 and not years[-1].endswith("0"):
        return re.sub(r"decade (?=[0-9])", "", text)
    return re.sub(r"decade ([0-9]{3}0)\b", r"\1s", text) if text.count("decade") == len(years) else text

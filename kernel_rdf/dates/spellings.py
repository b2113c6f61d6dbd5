"""Dates in any spelling that is certain: TEMPER, ISO 8601, and the conventions of catalogues.

>>> temper.write(parse("[ca. 1862-ca. 1874]"))
'1862~-1874~'
"""

import re

from kernel_rdf.dates import iso, temper
from kernel_rdf.dates.model import APPROXIMATE, Date, ImpossibleDateError, Point, Range, checked_range
from kernel_rdf.dates.points import parse_point

# These bounds keep the work on one value small, however long it is.
LONGEST_LIST = 100_000
LONGEST_PHRASE = 500
_MOST_SEPARATORS = 7

_CIRCA = r"(?:circa|ca[.,]?|c\.|approx(?:\.|imately)?|about|around|~) ?"
_COPYRIGHT = r"(?:c|(?:©|\(c\)|copyright(?: ©)?|cop\.) ?)(?=[0-9]{4}(?![0-9]))"
_MARKED = rf"(?:({_CIRCA})|{_COPYRIGHT})?(.*?)( ?\?|~| \(?ca\.?\)?| \(?circa\)?)?"
_DASH = r"[\u2010-\u2015\u2212]"
_SUPPLIED_DECADE = r"(?<=[\[ ])([12][0-9]{2})-(?=\??\])"
_SEPARATOR = r" (?:to|through|thru|until) | ?(?:--?|/) ?"
_ISO_INTERVAL = r"(?<![0-9/])(?<![0-9][-.])([0-9x]{4}[?~%]?(?:-[?~%]?[0-9x]{2}[?~%]?){1,2})/(?=[?~%]?[0-9x]{4})"
_DAY_THEN_YEAR = r"\A([0-9]{4}-[0-9]{2}-[0-9]{2})-(?=[0-9]{4}\Z)"
_ERA_BEFORE_RANGE = rf"((?:{_CIRCA})?)b\.?c\.?(?:e\.? | )?([0-9]{{1,4}})(?: to | ?- ?)([0-9]{{1,4}})"
_OPEN_ENDS = ("present", "the present", "date", "..")


def parse(text: str, *, regroup: bool = True) -> Date | None:
    """Read trimmed text. None if it is not certain; raises ImpossibleDateError if it names a date that cannot be.

    Without `regroup`, the text is read as the first release read it.
    """
    if len(text) > LONGEST_LIST:
        return None
    date = temper.parse(text) or _parse_iso(text)
    if date or len(text) > LONGEST_PHRASE:
        return date
    phrase = _regrouped(simplify(text)) if regroup else simplify(text)
    if item := _parse_item(phrase):
        return [item]
    # Square brackets around a list mean "one of" in EDTF, but not in a catalogue.
    return None if text.endswith("]") else _parse_list(phrase)


def simplify(text: str) -> str:
    """Lower case, single spaces, plain hyphens, and none of the brackets that mark a date as supplied."""
    text = " ".join(text.lower().split()).removeprefix("[:]")
    if not text.isascii():
        text = re.sub(_DASH, "-", text)
    if "-]" in text or "-?]" in text:
        text = re.sub(_SUPPLIED_DECADE, r"\1x", text)
    text = text.replace("[", "").replace("]", "").strip()
    if text.startswith("(") and text.endswith(")") and text.count("(") == 1:
        text = text[1:-1].strip()
    return text[:-1].rstrip() if text.endswith((".", ",", ";")) and not text.endswith("..") else text


def _regrouped(phrase: str) -> str:
    """Respell the ranges whose parts would otherwise go to the wrong end.

    >>> _regrouped("2019-~12/2020"), _regrouped("b.c. 1500-1400")
    ('2019-~12 to 2020', '1500-1400 bc')
    """
    if "/" in phrase:
        phrase = re.sub(_ISO_INTERVAL, r"\1 to ", phrase)
    phrase = re.sub(_DAY_THEN_YEAR, r"\1 to ", phrase)
    # Years that count down are both before Christ. "BC 551-2018" ends in the common era.
    if (found := re.fullmatch(_ERA_BEFORE_RANGE, phrase)) and int(found[2]) >= int(found[3]):
        return f"{found[1]}{found[2]}-{found[3]} bc"
    return phrase


def _parse_iso(text: str) -> Date | None:
    if text.startswith("0000"):
        # Without a datatype this is a placeholder, not 1 BCE.
        raise ImpossibleDateError
    return iso.parse(text)


def _parse_list(text: str) -> Date | None:
    if "," not in text:
        return None
    date: Date = []
    for piece in text.split(","):
        item = _parse_item(piece.strip())
        # In "ca. 1950, 1960" the reach of "ca." is unclear, and "2001, c1999" are two kinds of date.
        if not item or piece.lstrip().startswith(("c", "©")):
            return None
        date.append(item)
    return date


def _parse_item(text: str) -> Point | Range | None:
    return _parse_marked(text) or _parse_range(text.removeprefix("from "))


def _parse_marked(text: str) -> Point | None:
    """A point with its marks of approximation, doubt or copyright."""
    if point := temper.parse_point(text):
        return point
    marked = re.fullmatch(_MARKED, text)
    if not marked:
        return None
    circa, core, suffix = marked.groups("")
    if text.endswith("??"):
        core, suffix = core + suffix, ""
    point = parse_point(core)
    if not point or not (circa or suffix):
        return point
    if not suffix.endswith("?"):
        return point._replace(qualifier=APPROXIMATE)
    return point._replace(qualifier="%" if circa or point.qualifier else "?")


def _parse_range(text: str) -> Range | None:
    separators = list(re.finditer(_SEPARATOR, text))
    if len(separators) > _MOST_SEPARATORS:
        return None
    for separator in separators:
        first, last = text[: separator.start()], text[separator.end() :]
        is_hyphen = separator[0].strip() == "-"
        # "1999-" is open, but "1999/" has an end that is unknown.
        is_open = last in _OPEN_ENDS or (not last and is_hyphen)
        end = None if is_open else _parse_end(last)
        if not end and not is_open:
            continue
        if not first and is_hyphen and end and end.year > 0:
            return Range(None, end)
        # In "551-479 BC" the era belongs to both.
        shares_era = end and end.year <= 0 and "b" not in first.replace("about", "")
        start = _parse_end(first + " bc" if shares_era else first)
        if start and end:
            return _join(start, end, circa_leads=re.match(_CIRCA, first) is not None)
        if start:
            return Range(start, None)
    return None


def _parse_end(text: str) -> Point | None:
    try:
        return _parse_marked(text)
    except ImpossibleDateError:
        # This may be the wrong place to split. If no other is right, the search for years rejects the date.
        return None


def _join(start: Point, end: Point, circa_leads: bool) -> Range:
    if circa_leads and not end.qualifier:
        end = end._replace(qualifier=APPROXIMATE)
    return checked_range(start, end)

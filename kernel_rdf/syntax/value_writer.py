"""Values to canonical Kernel value syntax: the least escaping that reads back the same."""

import re

from kernel_rdf.model.codes import ESCAPES
from kernel_rdf.model.value import PERCENT_DOUBLED, QUOTED, SPACED, TIGHT, Peers, Value, hints_of, is_bare, parts_of
from kernel_rdf.syntax.blanks import BLANKS
from kernel_rdf.syntax.separators import URI_INSIDE, ends_in_entity, separators
from kernel_rdf.syntax.value_reader import ALTERNATE, CODE

_AMBIGUOUS_PERCENT = re.compile("%(?=[{}]|" + "|".join(ESCAPES) + ")")
_LOOSE_PERCENT = re.compile("%(?![0-9A-Fa-f]{2})")
_BLANKS = frozenset(BLANKS)


def write_values(values: Peers) -> str:
    """What follows a label's colon: initial marks or a space, then the values.

    >>> write_values((Value("Dusk; boats"),)), write_values((Value("a; b"), Value("(:c)")))
    ('; Dusk; boats', ' a%sc b; %op:c)')
    """
    if len(values) == 1:
        value = values[0]
        text = value.text
        if (
            is_bare(value)
            and not (";" in text or "|" in text or "%" in text or "(" in text)
            and text == text.strip(BLANKS)
        ):
            return " " + text
        if not (value.subvalues or value.alternates):
            return _write_atom(value, ";|")
    parts = parts_of(values)
    if len(parts) == 1:
        return _write_peers(values, may_quote_bars=True)
    return " |".join(_write_peers(part, may_quote_bars=False) for part in parts)


def _write_peers(values: Peers, may_quote_bars: bool) -> str:
    # A quoting mark covers all that follows it, so it suits only a value that stands alone.
    alone = len(values) == 1 and not values[0].alternates
    quotable = (";|" if may_quote_bars else ";") if alone else ""
    pieces: list[str] = []
    for value in values:
        text = _write_atom(value, quotable)
        for alternate in value.alternates:
            text += " " + ALTERNATE + _write_atom(alternate, "")
        if pieces:
            before = pieces[-1]
            after_uri = URI_INSIDE.search(before) is not None
            if TIGHT in hints_of(value) and text[:1] == " " and text[1] not in ",;|" and not after_uri:
                text = text[1:]
            # Without a space, the semicolon would be read as a mark, or as part of what precedes it.
            absorbed = not before or ends_in_entity(before, len(before)) or (after_uri and text[:1] == ",")
            spaced = absorbed or SPACED in hints_of(value)
            pieces.append(" ;" if spaced else ";")
        pieces.append(text)
    return "".join(pieces)


def _write_atom(value: Value, quotable: str) -> str:
    text = value.text
    marks = "," if value.inverted else ""
    special = ";" in text or "|" in text or "%" in text or "\0" in text or ALTERNATE in text
    if special or text[:1] in _BLANKS or text[-1:] in _BLANKS or (text[:2] == "(:" and CODE.match(text)):
        quotes, text = _escape(text, hints_of(value), quotable)
        marks += quotes
    if value.codes:
        text = f"(:{') (:'.join(value.codes)}){' ' if text else ''}{text}"
    return f"{marks} {text}" if text else ""


def _escape(text: str, hints: str, quotable: str) -> tuple[str, str]:
    """The quoting marks that a text needs, and the text with its escapes."""
    awkward = "\0" in text or ALTERNATE in text or text != text.strip(BLANKS) or bool(CODE.match(text))
    ambiguous = awkward or bool(_AMBIGUOUS_PERCENT.search(text))
    doubled = ambiguous or PERCENT_DOUBLED in hints
    protect = [mark for mark in ";|" if mark in text]
    if protect and not awkward and QUOTED not in hints:
        bare = _LOOSE_PERCENT.sub("%%", text) if doubled else text
        if next(separators(bare), None) is None:
            return "", bare
    if doubled or protect:
        text = _LOOSE_PERCENT.sub("%%", text)
    for mark, escape in ((";", "%sc"), ("|", "%vb")):
        if mark not in quotable:
            text = text.replace(mark, escape)
    if awkward:
        text = text.replace("\0", "%nu").replace(ALTERNATE, "%op=)")
        if text[0] in BLANKS or CODE.match(text):
            text = {" ": "%sp", "(": "%op"}.get(text[0], "%_" + text[0]) + text[1:]
        if text[-1] in BLANKS:
            text = text[:-1] + "%sp" if text[-1] == " " else text + "%_"
    return "".join(mark for mark in protect if mark in quotable), text

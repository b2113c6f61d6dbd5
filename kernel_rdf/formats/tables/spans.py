"""Values as a cell's plain text, and as the places in that text from which they can be made again exactly."""

import re
from typing import Any

from kernel_rdf.model.value import HINTS, Peers, Value, atom, checked_text, composite, hints_of, separator_before

# A spreadsheet would drop or change these.
_FRAGILE = re.compile("([\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]+)")


def shown(values: Peers) -> str:
    """What a cell says of some values."""
    text = "".join((separator_before(value) if at else "") + str(value) for at, value in enumerate(values))
    return _FRAGILE.sub(" ", text.replace("\r\n", "\n")).strip()


class SpanFinder:
    """Describes values by where their text stands in a cell, so that no text lingers once the cell is changed."""

    def __init__(self, cell: str) -> None:
        self._cell = cell
        self._position = 0

    def shape(self, value: Value) -> Any:
        """A value as JSON. The usual one is just its start and its end."""
        if value.subvalues:
            return {"parts": [[self.shape(peer) for peer in part] for part in value.subvalues]}
        text = [span for piece in _FRAGILE.split(value.text) for span in self._spans(piece)]
        marks = {"codes": value.codes, "inverted": value.inverted, "hints": hints_of(value)}
        rest = {key: it for key, it in (marks | {"or": list(map(self.shape, value.alternates))}).items() if it}
        return text[0] if not rest and len(text) == 1 and isinstance(text[0], list) else {"text": text, **rest}

    def _spans(self, piece: str) -> list[str | list[int]]:
        core = piece.strip()
        start = self._cell.find(core, self._position)
        if not core or (start < 0 and (start := self._cell.find(core)) < 0):
            return [piece] if piece else []
        self._position = start + len(core)
        before, _, after = piece.partition(core)
        spans: list[str | list[int]] = [before, [start, self._position], after]
        return list(filter(None, spans))


def length_of(shape: Any, cell: str) -> int:
    """How much of a cell `value_from` would copy. Spans may overlap, so that can be far more than the cell."""
    if isinstance(shape, list):
        return len(range(len(cell))[shape[0] : shape[1]])
    if "parts" in shape:
        return sum(length_of(peer, cell) for part in shape["parts"] for peer in part)
    return sum(length_of(it, cell) for it in (*shape["text"], *shape.get("or", ())) if not isinstance(it, str))


def value_from(shape: Any, cell: str) -> Value:
    """The inverse of `SpanFinder.shape`. A shape that no value has raises ValueError."""
    if isinstance(shape, list):
        return atom(cell[shape[0] : shape[1]])
    if "parts" in shape:
        parts = tuple(tuple(value_from(peer, cell) for peer in part) for part in shape["parts"])
        if len(parts) < 2 or any(peer.subvalues for part in parts for peer in part):
            raise ValueError
        return composite(parts)
    text = "".join(checked_text(it) if isinstance(it, str) else cell[it[0] : it[1]] for it in shape["text"])
    codes = Value(codes=shape["codes"]).codes if "codes" in shape else ()
    hints = "".join(hint for hint in dict.fromkeys(shape.get("hints", "")) if hint in HINTS)
    alternates = tuple(value_from(other, cell) for other in shape.get("or", ()))
    if any(other.subvalues or other.alternates for other in alternates):
        raise ValueError
    return atom(text, codes, bool(shape.get("inverted")), hints, alternates)

"""One value of an element, decoded."""

import re
from collections.abc import Callable, Iterable, Iterator
from operator import attrgetter
from typing import Any, TypeAlias

from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.model import word_order
from kernel_rdf.model.codes import BARE_CODES, MISSING_CODES, VALUE_CODES

CODE_NAME = r"[^\s\x00()%;|]+"

# Hints record how the author spelled a value where the syntax leaves a choice. They are no part of its content.
QUOTED = "q"  # separators are protected, even inside a URI
PERCENT_DOUBLED = "p"  # a percent sign is written %%, even where one would do
SPACED = "s"  # in prose, a space stands before the preceding semicolon
TIGHT = "t"  # in prose, no space follows the preceding semicolon
HINTS = QUOTED + PERCENT_DOUBLED + SPACED + TIGHT


class _Draft:
    """A value while it is being made. Readers make millions, and filling a frozen object is slow."""

    __slots__ = ("_bare", "_hints", "_kind", "alternates", "codes", "inverted", "subvalues", "text")

    text: str
    codes: tuple[str, ...]
    inverted: bool
    alternates: "tuple[Value, ...]"
    subvalues: "tuple[tuple[Value, ...], ...]"
    _hints: str
    _kind: str  # of the term, once a Record has handed the value out
    _bare: bool  # there is text, with no NUL in it and no colon before it, and nothing else


class Value(_Draft):
    """A value: its text with all escapes decoded, and whatever structure it has.

    >>> Value("van Gogh, Vincent", inverted=True).natural
    'Vincent van Gogh'
    >>> Value("anonymous", codes=["unkn"]).is_missing
    True
    >>> Value(subvalues=["Example Review", ["v14", "v15"]]).text
    'Example Review | v14; v15'
    """

    __slots__ = ()

    def __init__(
        self,
        text: str = "",
        *,
        codes: Iterable[str] = (),
        inverted: bool = False,
        alternates: "Iterable[str | Value]" = (),
        subvalues: "Iterable[str | Value | Iterable[str | Value]]" = (),
    ) -> None:
        names = tuple(_checked_code(code) for code in ([codes] if isinstance(codes, str) else codes))
        others = as_values(alternates, keep_empty=True)
        parts = tuple(as_values(part) for part in ([subvalues] if isinstance(subvalues, str) else subvalues))
        if parts and (text or names or inverted or others or len(parts) < 2):
            raise UsageError("a value with subvalues needs two or more of them, and nothing else")
        if any(value.subvalues for part in parts for value in part) or any(v.subvalues or v.alternates for v in others):
            raise UsageError("subvalues and alternates do not nest")
        made = composite(parts) if parts else atom(checked_text(text), names, inverted, "", others)
        for name in _Draft.__slots__:
            object.__setattr__(self, name, getattr(made, name))

    @property
    def natural(self) -> str:
        """The text in natural word order."""
        return natural_text(self, self._kind)

    @property
    def is_missing(self) -> bool:
        """Whether the value is empty, or a code such as `(:unav)` stands in its place."""
        if self.subvalues:
            return all(value.is_missing for part in self.subvalues for value in part)
        if self.codes:
            return not MISSING_CODES.isdisjoint(self.codes)
        return (not self.text or self.text in BARE_CODES) and all(value.is_missing for value in self.alternates)

    def _content(self) -> tuple[object, ...]:
        return self.text, self.codes, self.inverted, self.alternates, self.subvalues

    def __eq__(self, other: object) -> bool:
        return self._content() == other._content() if isinstance(other, Value) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._content())

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Value is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Value is immutable")

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return atom, (self.text, self.codes, self.inverted, self._hints, self.alternates, self.subvalues, self._kind)

    def __str__(self) -> str:
        if self.subvalues:
            return " | ".join("; ".join(map(str, part)) for part in self.subvalues).strip(" ")
        first = " ".join(filter(None, [*(f"(:{code})" for code in self.codes), self.text]))
        return " (=) ".join([first, *map(str, self.alternates)])

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def __repr__(self) -> str:
        if self.subvalues:
            return f"Value(subvalues={self.subvalues!r})"
        given = {"codes": self.codes, "inverted": self.inverted, "alternates": self.alternates}
        return f"Value({self.text!r}{''.join(f', {name}={it!r}' for name, it in given.items() if it)})"


Peers: TypeAlias = tuple[Value, ...]

# How the rest of the package reads what a Value hides from users. A getter is twice as fast as a function.
is_bare: Callable[[Value], bool] = attrgetter("_bare")
hints_of: Callable[[Value], str] = attrgetter("_hints")


def atom(
    text: str,
    codes: tuple[str, ...] = (),
    inverted: bool = False,
    hints: str = "",
    alternates: Peers = (),
    subvalues: tuple[Peers, ...] = (),
    kind: str = "",
) -> Value:
    """Make a value without the constructor's checks."""
    draft = _Draft()
    draft.text = text
    draft.codes = codes
    draft.inverted = inverted and text != ""
    draft.alternates = alternates
    draft.subvalues = subvalues
    draft._hints = hints
    draft._kind = kind
    draft._bare = not (
        codes or inverted or hints or alternates or subvalues or not text or "\0" in text or text[0] == ":"
    )
    draft.__class__ = Value
    return draft  # type: ignore[return-value]


def composite(parts: tuple[Peers, ...]) -> Value:
    """Make a value of subvalues without the constructor's checks."""
    return atom(" | ".join("; ".join(peer.text for peer in part) for part in parts).strip(" "), subvalues=parts)


def changed(value: Value, **fields: Any) -> Value:
    """A copy with other arguments to `atom`."""
    same: dict[str, Any] = {"text": value.text, "codes": value.codes, "inverted": value.inverted, "hints": value._hints}
    same.update(alternates=value.alternates, subvalues=value.subvalues)
    return atom(**same | fields)


EMPTY = atom("")


def is_empty(value: Value) -> bool:
    """Whether a value says nothing at all, like the one between the semicolons of `a; ; b`."""
    return not (value.text or value.codes or value.alternates or value.subvalues)


def trimmed(values: Iterable[Value]) -> Peers:
    """Peers as they are stored: a lone empty value is no value."""
    peers = tuple(values)
    return () if len(peers) == 1 and is_empty(peers[0]) else peers


def parts_of(values: Peers) -> tuple[Peers, ...]:
    """The `|` parts of an element, which has one when it has no `|`."""
    return values[0].subvalues if values and values[0].subvalues else (values,)


def from_parts(parts: Iterable[Peers]) -> Peers:
    """The inverse of `parts_of`."""
    listed = tuple(parts)
    return (composite(listed),) if len(listed) > 1 else listed[0]


def atoms(values: Peers) -> Iterator[Value]:
    """Every piece that holds text, through subvalues and alternates."""
    for part in parts_of(values):
        for value in part:
            yield value
            yield from value.alternates


def natural_text(value: Value, kind: str) -> str:
    """A value's text in natural word order. A trailing comma acts only on a name or a title."""
    if value.subvalues:
        parts = ("; ".join(natural_text(peer, kind) for peer in part) for part in value.subvalues)
        return " | ".join(parts).strip(" ")
    if value.inverted:
        return word_order.from_initial_comma(value.text, kind)
    return word_order.from_trailing_comma(value.text, kind) if value.text.endswith(",") else value.text


def separator_before(value: Value) -> str:
    """The semicolon between a value and the one before it, spaced as it was typed."""
    return (" ;" if SPACED in value._hints else ";") + ("" if TIGHT in value._hints else " ")


def standard_case(code: str) -> str:
    """A standard code in lower case; any other as it is."""
    return code.lower() if code.lower() in VALUE_CODES else code


def as_values(given: str | Value | Iterable[str | Value], keep_empty: bool = False) -> Peers:
    """Take a caller's string, value or list of them."""
    items = given if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    values = tuple(item if isinstance(item, Value) else atom(checked_text(item)) for item in items)
    return values if keep_empty else trimmed(values)


def checked_text(text: object) -> str:
    """Refuse what is not text that UTF-8 can hold."""
    if not isinstance(text, str):
        raise UsageError(f"a value must be a string, not {type(text).__name__}")
    try:
        text.encode()
    except UnicodeEncodeError:
        raise UsageError(f"{excerpt(text)} holds a lone surrogate, which is not a character") from None
    return str(text)


def _checked_code(code: str) -> str:
    if not re.fullmatch(CODE_NAME, checked_text(code)):
        raise UsageError(f'{excerpt(code)} is not a value code; write "unav" for (:unav)')
    return standard_case(code)

"""HTML from pieces. A plain string is always text, so that nothing from a user's records can become markup."""

from collections.abc import Iterable, Sequence
from html import escape

_ENDS_A_LINE = frozenset({"article", "div", "dl", "figure", "h1", "h2", "h3", "li", "nav", "p", "section", "tr", "ul"})


class Html(str):
    """Text that is already markup."""

    __slots__ = ()


def join(pieces: Iterable[str], separator: str = "") -> Html:
    """Pieces in a row, with those that are not markup escaped."""
    return Html(separator.join(piece if isinstance(piece, Html) else escape(piece, quote=False) for piece in pieces))


def tag(name: str, /, *children: str, **attributes: str) -> Html:
    """An element. Write `class_` for class, and `aria_label` for aria-label.

    >>> print(tag("b", "a < b", class_='"'))
    <b class="&quot;">a &lt; b</b>
    """
    listed = "".join(f' {key.rstrip("_").replace("_", "-")}="{escape(value)}"' for key, value in attributes.items())
    return Html(f"<{name}{listed}>{join(children)}</{name}>" + "\n" * (name in _ENDS_A_LINE))


def code(text: str) -> Html:
    """A name or a piece of syntax."""
    return tag("code", text)


def link(target: str, *children: str) -> Html:
    """A hyperlink."""
    return tag("a", *children, href=target)


def prose(text: str) -> Html:
    """A paragraph of our own text, in which `backticks` mark code."""
    return tag("p", *(code(piece) if index % 2 else piece for index, piece in enumerate(text.split("`"))))


def section(anchor: str, title: str, *children: str) -> Html:
    """A part of the page."""
    return tag("section", tag("h2", title), *children, id=anchor)


def row(heading: str, *cells: str, **attributes: str) -> Html:
    """A table's row, which its first cell names."""
    return tag("tr", tag("th", heading, scope="row"), *(tag("td", cell) for cell in cells), **attributes)


def table(headings: Sequence[str], rows: Iterable[Html], **attributes: str) -> Html:
    """A table with a row of headings."""
    head = tag("thead", tag("tr", *(tag("th", heading, scope="col") for heading in headings)))
    return tag("table", head, tag("tbody", *rows), **attributes)

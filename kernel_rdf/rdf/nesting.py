"""Measuring how deeply Turtle and JSON nest, before a parser can overflow its stack on them."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate

from kernel_rdf import limits
from kernel_rdf.errors import InputError

_TURTLE_ESCAPE = re.compile(r"""\\[\\"'#()]""")
# What may hold brackets that do not count. The one group catches a token that the piece ends inside.
_TURTLE_OPAQUE = re.compile(
    r'''<[^<>\s]*>|""".*?"""|'{3}.*?'{3}|(?!""")"[^"]*"|(?!'{3})'[^']*'|#[^\r\n]*[\r\n]'''
    r'''|("""|'{3}|["'#]|<(?=[^<>\s]*\Z)).*''',
    re.S,
)
_BRACKET = re.compile(r"[][(){}]|<<|>>")
_STEP = dict.fromkeys(("[", "(", "{", "<<"), 1) | dict.fromkeys(("]", ")", "}", ">>"), -1)
_BRACKETS_ALIKE = bytes.maketrans(b"[]{})", b"(((((")
_NOT_JSON_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def _deepen(depth: int, outside_strings: str, source: str | None, line: int) -> int:
    depths = list(accumulate(map(_STEP.__getitem__, _BRACKET.findall(outside_strings)), initial=depth))
    if max(depths) > limits.NESTING:
        raise InputError(limits.TOO_DEEP, "too-deep", source, line)
    return max(0, depths[-1])


def guard_turtle(pieces: Iterable[str], source: str | None) -> Iterator[bytes]:
    """Pass on Turtle or one of its kin, until it nests too deeply."""
    depth, line, carried = 0, 1, ""
    for piece in pieces:
        data = piece.encode()
        # A delimiter or an escape may be split between two pieces, so such characters wait for the next one.
        text = carried + (piece if carried else _lines_that_matter(data))
        body = text[: max(len(text.rstrip("\\\"'<>")), len(text) - 1024)]
        parts = _TURTLE_OPAQUE.split(_TURTLE_ESCAPE.sub("_", body) if "\\" in body else body)
        opener = parts[-2] if len(parts) > 1 else None
        carried = (opener + "_" if opener else "") + text[len(body) :]
        depth = _deepen(depth, " ".join(parts[::2]), source, line)
        line += piece.count("\n")
        yield data


def _lines_that_matter(data: bytes) -> str:
    """Where no token can span lines, only those with a bracket need a closer look."""
    if not data.endswith(b"\n") or any(token in data for token in (b'"""', b"'''", b"<<", b">>")):
        return data.decode()
    marked = data.translate(_BRACKETS_ALIKE)
    lines = []
    end = 0
    while (at := marked.find(b"(", end)) >= 0:
        start, end = data.rfind(b"\n", 0, at) + 1, data.index(b"\n", at) + 1
        lines.append(data[start:end])
    return b"".join(lines).decode()


def guard_json(pieces: Iterable[str], source: str | None) -> Iterator[bytes]:
    """Pass on JSON, until it nests too deeply."""
    depth, line, carried = 0, 1, b""
    for piece in pieces:
        data = piece.encode()
        text = (carried + data).replace(b"\\\\", b"").replace(b'\\"', b"")
        parts = text.translate(None, _NOT_JSON_STRUCTURE).split(b'"')
        carried = b'"' * (len(parts) % 2 == 0) + b"\\" * text.endswith(b"\\")
        depth = _deepen(depth, b"".join(parts[::2]).decode(), source, line)
        line += piece.count("\n")
        yield data

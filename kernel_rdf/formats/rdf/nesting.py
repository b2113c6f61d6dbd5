"""Measuring how deeply Turtle and JSON nest, before a parser can overflow its stack on them."""

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate

from kernel_rdf.errors import InputError, limits
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.formats.rdf.turtle_repairs import refuse_unclosed_iri, repaired

_TURTLE_ESCAPE = re.compile(r"""\\[\\"'#()]""")
# What may hold brackets that do not count. The one group catches a token that the piece ends inside.
_TURTLE_OPAQUE = re.compile(
    r'''<[^<>\s]*>|(?<!<)<[^<>\n]*>|""".*?"""|'{3}.*?'{3}|(?!""")"[^"]*"|(?!'{3})'[^']*'|#[^\r\n]*[\r\n]'''
    r'''|("""|'{3}|["'#]|<(?=[^<>\s]*\Z)).*''',
    re.S,
)
_BRACKET = re.compile(r"[][(){}]|<<|>>")
_STEP = dict.fromkeys(("[", "(", "{", "<<"), 1) | dict.fromkeys(("]", ")", "}", ">>"), -1)
_NOT_TURTLE_STRUCTURE = bytes(set(range(256)) - set(b"\"'#<>[](){}\n"))
_QUOTE_ESCAPE = re.compile(rb'\\[\\"]')
_FLAT_LINE = re.compile(rb'(?><[^<>"]*+>|"[^"]*+")*+')
_NOT_JSON_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))


def _deepen(depth: int, outside_strings: str, source: str | None, line: int) -> int:
    depths = list(accumulate(map(_STEP.__getitem__, _BRACKET.findall(outside_strings)), initial=depth))
    if max(depths) > limits.NESTING:
        raise InputError(limits.TOO_DEEP, "too-deep", source, line)
    return max(0, depths[-1])


def guard_turtle(pieces: Iterable[str], source: str | None, reporter: Reporter = SILENT) -> Iterator[bytes]:
    """Pass on Turtle or one of its kin, with small slips mended, until it nests too deeply."""
    depth, line, carried = 0, 1, ""
    for piece in pieces:
        piece = piece if carried else repaired(piece, line, source, reporter)
        data = piece.encode()
        if carried or not _is_flat(data):
            # A delimiter or an escape may be split between two pieces, so such characters wait for the next one.
            text = carried + piece
            body = text[: max(len(text.rstrip("\\\"'<>")), len(text) - 1024)]
            parts = _TURTLE_OPAQUE.split(_TURTLE_ESCAPE.sub("_", body) if "\\" in body else body)
            outside = " ".join(parts[::2])
            if not carried and "<" in outside.replace("<<", ""):
                refuse_unclosed_iri(piece, line, source)
            opener = parts[-2] if len(parts) > 1 else None
            carried = (opener + "_" if opener else "") + text[len(body) :]
            depth = _deepen(depth, outside, source, line)
        line += piece.count("\n")
        yield data


def _is_flat(data: bytes) -> bool:
    """A shortcut: whole lines with brackets only inside IRIs and short strings. Few differ in their punctuation."""
    skeleton = (_QUOTE_ESCAPE.sub(b"_", data) if b"\\" in data else data).translate(None, _NOT_TURTLE_STRUCTURE)
    if not data.endswith(b"\n") or (b'"""' in skeleton and b'"""' in data):
        return False
    return all(map(_FLAT_LINE.fullmatch, set(skeleton.split(b"\n"))))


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

"""Before Python 3.11.5, as in Debian 12, `(?:...)*+` loses its place after a round that fails. `(?>...)*+` does not."""

import ast
import re

from tests.support import ROOT

NO_GROUP = r"\\.|\[\^?\]?(?:\\.|[^\]\\])*\]|\(\)"
PIECE = re.compile(NO_GROUP + r"|(?P<open>\((?:\?>)?)|(?P<close>\)(?:(?:[*+?]|\{[\d,]+\})\+)?)", re.S)


def texts_in(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.JoinedStr):
            yield "".join(it.value if isinstance(it, ast.Constant) else "x" for it in node.values)
        elif isinstance(node, ast.Constant) and isinstance(node.value, str | bytes):
            yield node.value if isinstance(node.value, str) else node.value.decode("latin-1")


def repeats_a_plain_group_possessively(text):
    opened = []
    for piece in PIECE.finditer(text):
        if piece["open"]:
            opened.append(piece["open"])
        elif piece["close"] and opened and (opened.pop(), piece["close"][-1]) == ("(", "+"):
            return True
    return False


def test_a_group_that_is_repeated_possessively_is_atomic():
    assert repeats_a_plain_group_possessively(r"(?:[(]a\)(b))*+")
    texts = [text for path in sorted((ROOT / "kernel_rdf").rglob("*.py")) for text in texts_in(path)]
    assert list(filter(repeats_a_plain_group_possessively, texts)) == []

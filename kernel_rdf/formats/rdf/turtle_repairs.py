"""Two slips in Turtle and its kin that stop even a lenient parser: `@en_US`, and a backslash in an IRI."""

import re

from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter

_TAG_SIGN = re.compile(r'"@[A-Za-z]{1,8}_')
_IRI_SIGN = re.compile(r'\\[^"\\][^<>"\\\n]{0,500}>')
# Strings and comments are matched too, so that nothing inside them is changed. An unclosed one runs to the end.
_TOKEN = re.compile(
    r'''"""(?>[^"\\]|\\.|"(?!""))*+(?:""")?|\'\'\'(?>[^'\\]|\\.|'(?!''))*+(?:\'\'\')?'''
    r"""|"(?>[^"\\]|\\.)*+"?|'(?>[^'\\]|\\.)*+'?|#.*?(?:\n|\Z)|\\."""
    r"""|(?P<iri><[^<>"\n]*+>)|(?<=["'])(?P<tag>@[A-Za-z]++_[\w-]++)""",
    re.S,
)
_STRAY_BACKSLASH = re.compile(r"\\(?!u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8})")
_UNCLOSED = re.compile(rf"<<|(?P<unclosed><[^<>]*\s<)|{_TOKEN.pattern}", re.S)


def refuse_unclosed_iri(text: str, line: int, source: str | None) -> None:
    """A lenient parser would take all up to the end of the next IRI for one, and lose the triples between them."""
    for token in _UNCLOSED.finditer(text):
        if token["unclosed"]:
            message = f'this is not valid Turtle: the IRI {excerpt(token[0].split()[0])} has no closing ">"'
            raise InputError(message, "rdf-syntax", source, line + text.count("\n", 0, token.start()))


def repaired(text: str, line: int, source: str | None, reporter: Reporter) -> str:
    """Mend a stretch of lines that starts outside any string, on that line, and warn of each change."""
    if not (_TAG_SIGN.search(text) or _IRI_SIGN.search(text)):
        return text
    counted_to = 0

    def mend(token: re.Match[str]) -> str:
        nonlocal line, counted_to
        old = token[0]
        new = old.replace("_", "-") if token["tag"] else _STRAY_BACKSLASH.sub("%5C", old) if token["iri"] else old
        if new != old:
            line, counted_to = line + text.count("\n", counted_to, token.start()), token.start()
            code = "bad-language" if token["tag"] else "bad-iri"
            reporter.fault(code, f"{excerpt(old)} is not well formed, and is read as {excerpt(new)}", source, line)
        return new

    return _TOKEN.sub(mend, text)

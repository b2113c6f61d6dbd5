"""Telling what an input is from how it starts."""

import re

from kernel_rdf import formats
from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import printable
from kernel_rdf.formats import Format

_SIGNATURES = {
    b"%PDF-": "a PDF file",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF8": "a GIF image",
    b"II*\0": "a TIFF image",
    b"MM\0*": "a TIFF image",
    b"\xd0\xcf\x11\xe0": "a Word or Excel file",
    b"{\\rtf": "an RTF file",
    b"SQLite format 3": "an SQLite database",
    b"BZh91AY": "a bzip2 archive",
    b"\xfd7zXZ": "an xz archive",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"\x28\xb5\x2f\xfd": "a zstd archive",
    b"\x1f\x8b": "an archive in an archive",
    b"PK\x03\x04": "an archive in an archive",
}
_CONTROL = re.compile(rb"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_LABEL_FIRST = re.compile(rb"(?:\xef\xbb\xbf)?\s*(?:#[^\n]*\n\s*){0,50}(?:::|[A-Za-z_][\w .()/-]{1,40}:)")
_COMMENTS = re.compile(r"(?:\s*#[^\r\n]*){0,2000}\s*")
_HTML = re.compile(r"(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html)[\s>]", re.I)
_XML = re.compile(r"<(?:\?xml|!--|!DOCTYPE|[\w.:-]+\s+[\w:]+\s*=|[\w.-]+>\s*<[\w.-]+[\s>/])")
_XML_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.S)
_ROOT = re.compile(r"<([^\s<>/?!]+)([^<>]*)")
_NODE = r"(?:<[^<>\s]*>|_:\S+)"
_OBJECT = rf'(?:{_NODE}|"(?:[^"\\\n]|\\.){{0,10000}}"\S*)'
_QUAD = re.compile(rf"^{_NODE}\s+{_NODE}\s+{_OBJECT}[ \t]+{_NODE}[ \t]*\.[ \t\r]*$", re.M)
_TURTLE = re.compile(
    r"@(?:prefix|base|version)\s|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base)\s+<|(?i:graph)\s+<|\{\s*<"
    rf"|(?:{_NODE}|\[\s*\]|\[)\s*(?:<|a\s|\{{)|{_NODE}\s+[\w.-]*:\w+\s+[\"<]"
)
_JSON = re.compile(r'\{\s*["}]|\[\s*(?:\{|\]\s*\Z)')


def binary_kind(start: bytes, encoding: str | None) -> str | None:
    """What an input seems to be, if it is not text."""
    for signature, kind in _SIGNATURES.items():
        if start.startswith(signature):
            return kind
    if start[257:262] == b"ustar":
        return "a tar archive"
    sample = start[:4096].decode(encoding, "ignore").encode(errors="ignore") if encoding else start[:4096]
    controls = len(_CONTROL.findall(sample))
    # A record may hold a few control characters, but then it opens like one.
    is_dense = controls > max(8, len(sample) // 30) or b"\0" in sample[:16]
    return "binary data" if is_dense and not (_LABEL_FIRST.match(sample) and controls <= len(sample) // 2) else None


def format_of(start: str, named: Format | None, source: str | None) -> Format:
    """The format of a text. The one that its file's name shows wins, but nothing is misread as ANVL."""
    text = start[_COMMENTS.match(start).end() :]  # type: ignore[union-attr]
    if _HTML.match(text):
        raise InputError("this seems to be a web page, not ANVL or RDF", "unknown-format", source)
    seen = _by_content(text)
    if named is formats.ANVL and seen is not formats.ANVL:
        message = f"this seems to be {seen.title}, not ANVL; rename the file, or name the format with --from"
        raise InputError(message, "unknown-format", source)
    return named or seen


def _by_content(text: str) -> Format:
    if _XML.match(text):
        return formats.RDF_XML
    if _JSON.match(text):
        return formats.JSON_LD
    if _TURTLE.match(text):
        # TriG includes Turtle and N-Triples.
        return formats.N_QUADS if _QUAD.search(text) else formats.TRIG._replace(title="Turtle")
    return formats.ANVL


def is_table(start: str) -> bool:
    """Whether a text is CSV or TSV, whose cells may hold colons."""
    header, *rows = start[:20000].strip().splitlines()[:4] or [""]
    if (
        re.search("[:\uff1a]", header)
        or header.startswith("#")
        or not rows
        or re.search(r"(?im)^[ \t]*(?:erc|who|what|:) ?:", start)
    ):
        return False
    return any(0 < header.count(mark) <= min(row.count(mark) for row in rows) for mark in ",;\t")


def describe_text(start: str) -> str:
    """What a text with no ANVL element in it seems to be."""
    form = format_of(start, None, None)
    if form is not formats.ANVL:
        return form.title
    return "a table (CSV or TSV)" if is_table(start) else "plain text"


def other_use_of(start: str, form: Format) -> str | None:
    """What an XML or JSON file is if it shows no sign of RDF, as most of those in an archive do not."""
    if form is formats.RDF_XML:
        root = _ROOT.search(_XML_COMMENT.sub("", start))
        is_rdf = root and (root[1].rpartition(":")[2] in ("RDF", "Description") or ":about" in root[2])
        return f'XML with the root "{printable(root[1])}"' if root and not is_rdf else None
    return "plain JSON" if form is formats.JSON_LD and '"@' not in start else None

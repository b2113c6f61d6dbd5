"""How each format starts, and how some files start that hold no records."""

import re

from kernel_rdf.formats.base import Sample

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
_HTML = re.compile(r"(?:<\?xml[^>]*>\s*)?<(?:!doctype\s+html|html)[\s>]", re.I)
_XML = re.compile(r"<(?:\?xml|!--|!DOCTYPE|[\w.:-]+\s+[\w:]+\s*=|[\w.-]+>\s*<(?:[\w.-]+[\s>/]|[\w.:-]+\s+[\w:]+\s*=))")
_NODE = r"(?:<[^<>\s]*>|_:\S+)"
_OBJECT = rf'(?:{_NODE}|"(?:[^"\\\n]|\\.){{0,10000}}"\S*)'
_QUAD = re.compile(rf"^{_NODE}\s+{_NODE}\s+{_OBJECT}[ \t]+{_NODE}[ \t]*\.[ \t\r]*$", re.M)
_TURTLE = re.compile(
    r"@(?:prefix|base|version)\s|(?i:prefix)\s+[\w.-]*:\s*<|(?i:base)\s+<|(?i:graph)\s+<|\{\s*<"
    rf"|(?:{_NODE}|\[\s*\]|\[)\s*(?:<|a\s|\{{)|{_NODE}\s+[\w.-]*:\w+\s+[\"<]"
)
_JSON = re.compile(r'\{\s*["}]|\[\s*(?:\{|\]\s*\Z)')
_JSON_LD_KEY = re.compile(r'"(?:@\w+|https?:[^"]*)"\s*:')
_RECORD_KEY = re.compile(r'"(?:who|what|when|where|title|creator|_id|kernel_rdf)"\s*:', re.I)
_NESTED_OBJECT = re.compile(r'(?<!\\)":\s*(?:\[\s*)?\{')
_RECORD = re.compile(r"(?:erc|who|success|:) ?:(?![,;\t])", re.I)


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


def is_html(sample: Sample) -> object:
    return _HTML.match(sample.text)


def is_xml(sample: Sample) -> object:
    return _XML.match(sample.text)


def is_json(sample: Sample) -> object:
    return _JSON.match(sample.text)


def is_turtle(sample: Sample) -> object:
    return _TURTLE.match(sample.text)


def is_quads(sample: Sample) -> object:
    return is_turtle(sample) and _QUAD.search(sample.text)


def is_compound_file(sample: Sample) -> object:
    """The container of Word and Excel 97."""
    return sample.data.startswith(b"\xd0\xcf\x11\xe0")


def is_json_lines(sample: Sample, may_be_one_line: bool) -> bool:
    """Whether JSON is one object a line, without the keywords or the IRIs that JSON-LD has for keys."""
    first, _, rest = sample.text.partition("\n")
    is_object = first[:1] == "{" and first.rstrip()[-1] == "}" and not _JSON_LD_KEY.search(first)
    if rest.strip():
        return is_object and rest.lstrip()[0] == "{"
    return is_object and may_be_one_line and bool(_RECORD_KEY.search(first)) and not _NESTED_OBJECT.search(first)


def opens_a_record(sample: Sample) -> object:
    """Whether a text is surely ANVL."""
    return _RECORD.match(sample.text)

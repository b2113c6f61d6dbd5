"""Bytes to text: by the caller's word, a byte-order mark, an XML declaration, or as UTF-8 with a fallback."""

import codecs
import re
from collections.abc import Iterable, Iterator

from kernel_rdf.errors import InputError, UsageError
from kernel_rdf.errors.problems import excerpt
from kernel_rdf.errors.reporting import Reporter

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.:-]{1,40})["']""")
# In Windows-1252, an accented capital before a curly quote or a dash happens to be valid UTF-8.
_ACCIDENTAL_UTF8 = re.compile(rb"[A-Za-z][\xc7-\xcb\xd1-\xdf][\x85\x91-\x94\x96\x97\xa0\xab\xbb](?![\xc2-\xf4])")
# The five bytes that Windows-1252 leaves undefined mean what they do in Latin-1.
_WINDOWS_1252 = "".join(bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256))
_STRAYS = {0xDC00 + byte: _WINDOWS_1252[byte] for byte in range(0x80, 0x100)}


def checked_encoding(name: str) -> str:
    """Refuse what is not the name of a text encoding."""
    try:
        b"\0\0\0\0".decode(name, "ignore")
    except (LookupError, ValueError):
        raise UsageError(f"{excerpt(name)} is not an encoding that Python knows") from None
    return name


def choose_encoding(start: bytes, given: str | None, source: str | None) -> str | None:
    """The encoding that is known for certain, or None for UTF-8 with a fallback."""
    marked = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if marked == "utf-8":
        return "utf-8" if given else None
    if marked or given:
        # Without a mark, plain "utf-16" does not say which byte order.
        unordered = given and codecs.lookup(given).name in ("utf-16", "utf-32")
        return marked or (unordered and _wide_encoding(start)) or given
    if declared := _XML_DECLARATION.match(start):
        try:
            name = codecs.lookup(checked_encoding(declared[1].decode())).name
        except UsageError:
            message = f"the declared encoding {excerpt(declared[1].decode())} is unknown; give one with --encoding"
            raise InputError(message, "bad-encoding", source, 1) from None
        # A declaration that could be read byte by byte is wrong if it claims a wide encoding.
        return None if name.startswith(("utf-", "ascii")) else name
    return _wide_encoding(start)


def _wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark, which shows in the zero bytes of its first few characters."""
    if b"\0" not in start[:16]:
        return None
    for name in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        sample = start[:16].decode(name, "replace")
        if sum(" " <= char <= "~" or char in "\r\n\t" for char in sample) >= max(2, 0.75 * len(sample)):
            return name
    return None


def decode(blocks: Iterable[bytes], encoding: str | None, source: str | None, reporter: Reporter) -> Iterator[str]:
    """Text in pieces that end at a line end where there is one, without a byte-order mark."""
    pieces = _decode_as(blocks, encoding, source) if encoding else _decode_utf8(blocks, source, reporter)
    held = ""
    for index, piece in enumerate(pieces):
        text = held + (piece if index else piece.lstrip("\ufeff"))
        end = (text.rfind("\n") + 1) or (text.rfind("\r") + 1) or len(text)
        held = text[end:]
        if end:
            yield text[:end]
    if held:
        yield held


def _decode_as(blocks: Iterable[bytes], encoding: str, source: str | None) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    try:
        for block in blocks:
            text = decoder.decode(block)
            text.encode()  # UTF-7 and the escape codecs can yield lone surrogates
            line += text.count("\n")
            yield text
        yield decoder.decode(b"", True)
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            line += error.object[: error.start].decode(encoding, "ignore").count("\n")
        message = f"this is not valid {encoding} ({getattr(error, 'reason', error)}); name the encoding with --encoding"
        raise InputError(message, "bad-encoding", source, line) from None


def _decode_utf8(blocks: Iterable[bytes], source: str | None, reporter: Reporter) -> Iterator[str]:
    """Line by line, so that a file joined from both encodings comes out right."""
    line = 1
    fallen_back = False
    for data in _whole_lines(blocks):
        try:
            text = data.decode()
        except UnicodeDecodeError as error:
            if not fallen_back:
                fallen_back = True
                message = (
                    f"the byte 0x{data[error.start]:02X} is not UTF-8, so lines like this are read as Windows-1252; "
                    "if that is wrong, name the encoding with --encoding"
                )
                reporter.fault("not-utf8", message, source, line + _count_lines(data[: error.start]))
        if fallen_back:
            text = "".join(map(_decode_line, data.splitlines(keepends=True)))
        line += _count_lines(data)
        yield text


def _count_lines(data: bytes) -> int:
    return data.count(b"\n") or data.count(b"\r")


def _decode_line(line: bytes) -> str:
    """A line is UTF-8 with stray bytes in it if it has more valid sequences than strays."""
    if line.isascii():
        return line.decode()
    valid = line.decode(errors="ignore")
    sequences, strays = len(valid) - len(valid.encode("ascii", "ignore")), len(line) - len(valid.encode())
    if sequences > strays and not _ACCIDENTAL_UTF8.search(line):
        return line.decode(errors="surrogateescape").translate(_STRAYS)
    return codecs.charmap_decode(line, "strict", _WINDOWS_1252)[0]


def _whole_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Blocks that end at a line end or, within a very long line, before a UTF-8 character."""
    held = b""
    for block in blocks:
        data = held + block
        end = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        if not end:
            end = len(data) - 1
            while end > max(0, len(data) - 4) and 0x80 <= data[end] < 0xC0:
                end -= 1
        held = data[end:]
        if end:
            yield data[:end]
    if held:
        yield held

"""One binary record as fields of text, with pymarc."""

import io
import re
from contextlib import redirect_stderr
from typing import Any

import pymarc

from kernel_rdf.errors import RecordError
from kernel_rdf.mapping.xml_records.marc import Field

_FIELD_END = b"\x1e"
_LEADER = 24
_ENTRY = 12
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
# MARC-8 spells a character that it lacks as XML does.
_REFERENCE = re.compile(r"&#x([0-9A-Fa-f]{4,6});")


def decode(data: bytes, encoding: str | None) -> tuple[str, list[Field], list[str]]:
    """The leader, the fields, and what was wrong but could be read past."""
    repairs: list[str] = []
    data = _with_true_lengths(data, repairs)
    # Leaders often claim MARC-8 for UTF-8. Real MARC-8 is almost never valid UTF-8 by accident.
    is_utf8 = data[9:10] == b"a" or (not data.isascii() and _is_utf8(data))
    encoding = encoding or ("utf-8" if is_utf8 else None)
    # pymarc prints its complaints, among them a needless one about each space in Cyrillic or Greek.
    with redirect_stderr(io.StringIO()) as complaints:
        try:
            record: Any = pymarc.Record(data, to_unicode=False)
            fields = [_field(field, encoding) for field in record.fields]
        except (pymarc.PymarcException, ValueError, IndexError, TypeError) as error:
            raise RecordError(f"this is not a sound MARC record: {error}", "bad-marc") from None
    if re.search("Unable to parse character 0x(?!20 )|Multi-byte", complaints.getvalue()):
        repairs.append("some bytes are not MARC-8, and became spaces; if it is another encoding, give --encoding")
    elif encoding and any("\ufffd" in text for field in fields for _, text in field.subfields):
        repairs.append(f"some characters are not valid {encoding}, and stand as \ufffd; another may need --encoding")
    return data[:_LEADER].decode("ascii", "replace"), fields, repairs


def _with_true_lengths(data: bytes, repairs: list[str]) -> bytes:
    """A change of encoding often leaves the directory's lengths wrong, and pymarc would cut fields by them."""
    head, *bodies = data.split(_FIELD_END)
    entries = [head[at : at + _ENTRY] for at in range(_LEADER, len(head), _ENTRY)]
    if not entries or (len(head) - _LEADER) % _ENTRY or len(bodies) != len(entries) + 1 or bodies.pop():
        raise RecordError("its fields do not match its directory; it may have been cut short", "bad-marc")
    if any(len(body) >= 9_999 for body in bodies) or len(data) >= 99_999:
        raise RecordError("it, or one of its fields, is longer than MARC allows", "bad-marc")
    spans, start = [], 0
    for body in bodies:
        spans.append(b"%04d%05d" % (len(body) + 1, start))
        start += len(body) + 1
    # The directory need not be in the order of the fields.
    if {entry[3:] for entry in entries} != set(spans):
        repairs.append("the lengths in its directory are wrong, so its fields were found by their terminators")
        entries = [entry[:3] + span for entry, span in zip(entries, spans, strict=True)]
    leader = b"%05d%b%05d%b" % (len(data) + 1, head[5:12], len(head) + 1, head[17:_LEADER])
    return leader + b"".join(entries) + data[len(head) :] + b"\x1d"


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


def _field(field: Any, encoding: str | None) -> Field:
    if field.control_field:
        return Field(field.tag, "  ", [("", field.data.decode("ascii", "replace").replace("\ufffd", " "))])
    subfields = [(code, " ".join(_text(data, encoding).split())) for code, data in field.subfields]
    return Field(field.tag, field.indicator1 + field.indicator2, subfields)


def _text(data: bytes, encoding: str | None) -> str:
    if encoding:
        return _CONTROL.sub("\ufffd", data.decode(encoding, "replace"))
    text = data.decode() if data.isascii() and b"\x1b" not in data else pymarc.marc8_to_unicode(data)
    return _CONTROL.sub("", _REFERENCE.sub(_character, text) if "&#" in text else text)


def _character(reference: re.Match[str]) -> str:
    point = int(reference[1], 16)
    return chr(point) if point < 0xD800 or 0xE000 <= point < 0x110000 else reference[0]

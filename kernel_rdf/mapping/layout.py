"""The `kr:layout` literal, format versions 1 and 2: how a record was arranged, without any of its values.

    v1 erc: who:,1c291ca3;7f3a90b2 what:5d41402a =9e107d9d

Version 2 adds what a map made of the record's labels, and is written only for a record that has such a label.
docs/layout.md defines the syntax. What is written here must stay readable by every later release.
"""

import re
from collections import Counter
from collections.abc import Iterable
from hashlib import blake2s
from struct import pack
from typing import NamedTuple
from urllib.parse import unquote
from zlib import crc32

from kernel_rdf.errors import UsageError, limits
from kernel_rdf.mapping.kernel import checked_namespace
from kernel_rdf.mapping.meanings import are_sound
from kernel_rdf.model.meaning import read_meanings, write_meanings
from kernel_rdf.model.namespaces import LABEL
from kernel_rdf.model.outline import BATCH_HEADER, REPLY_HEADER, Field, Outline, mapped_outline, outline_of
from kernel_rdf.model.statement import Statement
from kernel_rdf.model.value import HINTS, Value, hints_of
from kernel_rdf.syntax.dialects import DIALECTS, ERC, Dialect

VERSION = "v1"
MAPPED_VERSION = "v2"
INVERTED = ","
SHORT = 8
GAP = "%s"
_HEADERS = {BATCH_HEADER: "@batch", REPLY_HEADER: "@success"}
_HEADER_NAMES = {token: name for name, token in _HEADERS.items()}
_EMBEDDED = ">"
_UNSAFE = re.compile('[\\s\x00-\x1f\x7f-\x9f%:<>@="\\\\\ufffe\uffff]')
_WHOLE = re.compile(
    rf"v[12](?: ({'|'.join(sorted(DIALECTS.keys() - {ERC.name}))}))?(?: <(\S+)>)?"
    r"((?> [^\s=]++=<\S++)*+) (.+) =([0-9a-f]{8})",
    re.S,
)
_REFERENCE = re.compile(f"({INVERTED}?[{HINTS}]{{0,4}})([0-9a-f]{{8}}(?:[0-9a-f]{{16}})?)?")


class DamagedLayout(Exception):
    """The literal is not a layout that this release reads."""


# A value's flags, and its fingerprint, which an empty value lacks.
Reference = tuple[str, str | None]


class Layout(NamedTuple):
    """A parsed layout: for each element, for each of its parts, the values that it points at."""

    outline: Outline
    namespace: str
    references: list[list[list[Reference]]]
    check: str


def fingerprint(text: str, kind: str) -> str:
    """The short name of an object."""
    return crc32((kind + text).encode()).to_bytes(4).hex()


def long_fingerprint(text: str, kind: str) -> str:
    """The name of an object whose short one is shared by another value of the record."""
    return fingerprint(text, kind) + blake2s((kind + text).encode()).hexdigest()[:16]


def check_of(statements: Iterable[Statement]) -> str:
    """A second, independent digest of all the values, which tells apart records whose fingerprints agree."""
    return _check([(kind + text).encode() for _, text, kind in statements])


def _check(objects: list[bytes]) -> str:
    return blake2s(b"\0".join(objects)).hexdigest()[:8]


def flags_of(value: Value) -> str:
    """What the Kernel triple leaves out about a value."""
    return INVERTED + hints_of(value) if value.inverted else hints_of(value)


def opening_template(outline: Outline, namespace: str) -> str:
    """What stands before the first element."""
    named = f" <{namespace.replace('%', '%%')}>" if namespace != LABEL else ""
    dialect = f" {outline.dialect}" if outline.dialect != ERC.name else ""
    meanings = write_meanings(outline.used_meanings).replace("%", "%%")
    return (MAPPED_VERSION if meanings else VERSION) + dialect + named + meanings


def element_template(field: Field) -> str:
    """What stands before an element's references, with the space that precedes it."""
    if field.is_header:
        return f" {_HEADERS[field.name]}:"
    name = _UNSAFE.sub(lambda found: "%" + found[0].encode().hex("%").upper(), field.name)
    return f" {_EMBEDDED * field.embedded}{name.replace('%', '%%')}:"


def fill(template: str, statements: list[Statement]) -> str:
    """Make a layout of a template for the % operator, which has a `GAP` for each statement."""
    objects = [(kind + text).encode() for _, text, kind in statements]
    marks = pack(f">{len(objects)}L", *map(crc32, objects)).hex(" ", 4).split()
    distinct = len(set(marks))
    if distinct < len(marks) and distinct < len(set(objects)):
        uses = Counter(mark for mark, _ in set(zip(marks, objects, strict=True)))
        marks = [it if uses[it] == 1 else long_fingerprint(*one[1:]) for it, one in zip(marks, statements, strict=True)]
    return f"{template % tuple(marks)} ={_check(objects)}"


def parse(text: str) -> Layout:
    """Read a layout, and make sure that the record it describes could be written."""
    whole = _WHOLE.fullmatch(text.strip())
    if not whole:
        version = re.match(r"v([0-9]+) ", text)
        newer = version and version[0].rstrip() not in (VERSION, MAPPED_VERSION)
        raise DamagedLayout("comes from a later release of kernel-rdf" if newer else "is damaged")
    meanings = read_meanings(whole[3])
    if meanings is None or bool(meanings) != whole[0].startswith(MAPPED_VERSION) or not are_sound(meanings):
        raise DamagedLayout("is damaged")
    if sum(map(whole[4].count, " ;|")) >= 2 * limits.RECORD_VALUES:
        raise DamagedLayout("has too many elements")
    tokens, references = [], []
    for element in whole[4].split():
        token, colon, listed = element.partition(":")
        if not colon:
            raise DamagedLayout("is damaged")
        tokens.append(token)
        references.append([list(map(_reference, part.split(";"))) if part else [] for part in listed.split("|")])
    dialect = next((it for it in DIALECTS.values() if it.name == whole[1]), ERC)
    outline = mapped_outline(_outline(dialect, tokens), meanings)
    if any(len(parts) > 1 and not field.parts for field, parts in zip(outline.fields, references, strict=True)):
        raise DamagedLayout("is damaged")
    try:
        return Layout(outline, checked_namespace(whole[2]) if whole[2] else LABEL, references, whole[5])
    except UsageError:
        raise DamagedLayout("is damaged") from None


def _reference(text: str) -> Reference:
    found = _REFERENCE.fullmatch(text)
    if not found:
        raise DamagedLayout("is damaged")
    return found[1], found[2]


def _outline(dialect: Dialect, tokens: list[str]) -> Outline:
    has_header = dialect.has_headers and bool(tokens) and tokens[0] in _HEADER_NAMES
    names = [unquote(token.removeprefix(_EMBEDDED)) for token in tokens]
    inside = [index for index, token in enumerate(tokens) if token.startswith(_EMBEDDED)]
    embedded = range(inside[0], inside[-1] + 1) if inside else range(0)
    held = not inside or (dialect.has_headers and len(inside) == len(embedded) and inside[0] > 0)
    if not names or not held or (inside and names[inside[0] - 1].lower() != "erc"):
        raise DamagedLayout("is damaged")
    if not all(dialect.is_label(name, index in embedded) for index, name in enumerate(names)):
        raise DamagedLayout("is damaged")
    if has_header:
        names[0] = _HEADER_NAMES[tokens[0]]
    return outline_of(dialect.name, tuple(names), has_header, embedded)

"""Reading JSON-LD: as a stream when its keys come in a helpful order, and as a whole when they do not."""

import json
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from typing import IO, Any, TypeVar
from uuid import uuid4

import pyoxigraph as ox

from kernel_rdf.errors import InputError
from kernel_rdf.errors.problems import printable
from kernel_rdf.errors.reporting import SILENT, Reporter
from kernel_rdf.formats import JSON_LD
from kernel_rdf.formats.rdf.nesting import guard_json
from kernel_rdf.formats.rdf.parsing import parse_with, syntax_error
from kernel_rdf.formats.rdf.stand_in_contexts import with_stand_ins
from kernel_rdf.model.statement import Triple

_Item = TypeVar("_Item")
_KEPT_IN_MEMORY = 2**24
_LONG_STRING = 2**19
_OWN_LAYOUT = re.compile(rb'[":#]layout"\s*:\s*"')


class _NotStreamable(Exception):
    """A key came out of order, perhaps after many triples, to which it would give another meaning."""


def read_json_ld(
    pieces: Iterable[str],
    source: str | None,
    context: Any,
    take: Callable[[Iterator[Triple]], Iterable[_Item]],
    reporter: Reporter = SILENT,
) -> Iterator[_Item]:
    """What `take` makes of a document's triples. It must read them all first, since it may have to start again.

    `context` stands in for any that the document only names. Without it, a few lines of our own do.
    """
    with tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY) as copy:
        # Not writelines, which would move to the disk only after the last piece.
        for data in guard_json(pieces, source):
            copy.write(data)
        if context is None:
            with suppress(_NotStreamable):
                yield from take(_streamed(copy))
                return
        copy.seek(0)
        assumed: list[str] = []
        is_empty = True
        for item in take(_read_whole(copy.read(), source, context, assumed)):
            if is_empty and assumed:
                message = f"{_only_named(assumed[0])}, so well-known prefixes are assumed; --context gives a copy"
                reporter.notice("assumed-context", message, source)
            is_empty = False
            yield item
        if is_empty and assumed:
            raise _needs_context(assumed[0], source)


def _only_named(context: str) -> str:
    return f"the context <{printable(context, 100)}> is only named, and none is ever fetched"


def _needs_context(context: str, source: str | None) -> InputError:
    return InputError(f"{_only_named(context)}; give a copy with --context", "remote-context", source)


def _streamed(copy: IO[bytes]) -> Iterator[Triple]:
    copy.seek(0)
    triples = parse_with(iter(lambda: copy.read(2**16), b""), ox.RdfFormat.STREAMING_JSON_LD)
    try:
        yield next(triples)
        yield from triples
    except (SyntaxError, MemoryError, StopIteration):
        raise _NotStreamable from None


def _read_whole(data: bytes, source: str | None, context: Any, assumed: list[str]) -> Iterator[Triple]:
    if not data.strip():
        return
    try:
        document = json.loads(data)
    except ValueError as error:
        message = f"this is not valid JSON: {getattr(error, 'msg', error)}"
        raise InputError(message, "rdf-syntax", source, getattr(error, "lineno", None)) from None
    if not isinstance(document, dict | list):
        raise InputError("this is JSON, but not JSON-LD", "unknown-format", source)
    if context is not None:
        from kernel_rdf.formats.rdf.contexts import expand

        document = expand(document, context, source)
    elif _named_context(document):
        document = with_stand_ins(document, assumed)
        # A guess would lose the Kernel layer of our own records, and leave a likeness of them.
        if assumed and _OWN_LAYOUT.search(data):
            raise _needs_context(assumed[0], source)
    long_strings: dict[str, str] = {}
    shortened = json.dumps(_set_aside_long_strings(document, long_strings))
    is_empty = True
    try:
        for subject, (predicate, text, kind) in parse_with([shortened.encode()], ox.RdfFormat.JSON_LD):
            is_empty = False
            yield long_strings.get(subject, subject), (predicate, long_strings.get(text, text), kind)
    except (SyntaxError, MemoryError) as error:
        # The parser saw our copy, so its positions would mislead.
        raise syntax_error(SyntaxError(getattr(error, "msg", None) or str(error)), JSON_LD, source) from None
    if is_empty and assumed:
        raise _needs_context(assumed[0], source)
    if is_empty and document and b'"@' not in data:
        start = printable(" ".join(data[:400].decode(errors="ignore").split()), 80)
        raise InputError(f"this is JSON, but not JSON-LD: {start}", "unknown-format", source)


def _named_context(node: Any, in_context: bool = False) -> str | None:
    if isinstance(node, dict):
        found = (_named_context(value, key in ("@context", "@import")) for key, value in node.items())
    elif isinstance(node, list):
        found = (_named_context(value, in_context) for value in node)
    else:
        return node if in_context and isinstance(node, str) else None
    return next(filter(None, found), None)


def _set_aside_long_strings(node: Any, long_strings: dict[str, str]) -> Any:
    """pyoxigraph takes no JSON string above 8 MiB, which is less than a record may hold."""
    if isinstance(node, dict):
        return {key: _set_aside_long_strings(value, long_strings) for key, value in node.items()}
    if isinstance(node, list):
        return [_set_aside_long_strings(value, long_strings) for value in node]
    if isinstance(node, str) and len(node) > _LONG_STRING:
        stand_in = f"urn:uuid:{uuid4()}"
        long_strings[stand_in] = node
        return stand_in
    return node

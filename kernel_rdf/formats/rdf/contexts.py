"""A user's own JSON-LD context, applied with PyLD. No context is ever fetched."""

import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NoReturn

from pyld import jsonld

from kernel_rdf.errors import InputError, RecordError
from kernel_rdf.errors.problems import printable
from kernel_rdf.formats.base import Writing
from kernel_rdf.formats.rdf.jsonld import JsonLdWriter, document_head
from kernel_rdf.model.namespaces import KR
from kernel_rdf.model.statement import INTEGER, IRI, NO_BASE, OWN_TERM, PLAIN, TYPE, Statement


def _never_fetch(url: str, _: object = None) -> NoReturn:
    raise InputError(f"it names the context <{printable(url, 100)}>, and no context is ever fetched", "remote-context")


def _cause(error: BaseException) -> str:
    """The innermost of PyLD's nested errors, on one line."""
    while inner := (getattr(error, "cause", None) or error.__cause__):
        error = inner
    return printable(str(error.args[0]) if error.args else type(error).__name__, 200)


def load_context(given: str | os.PathLike[str] | Mapping[str, Any]) -> Any:
    """Read a context from a file or a mapping, with or without its `@context` wrapper, and check it."""
    source = None if isinstance(given, Mapping) else os.fspath(given)
    try:
        document = json.loads(json.dumps(given) if source is None else Path(source).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read the context: {error.strerror}", "unreadable-input", source) from None
    except (ValueError, TypeError, RecursionError) as error:
        message = f"the context is not JSON: {getattr(error, 'msg', error)}"
        raise InputError(message, "bad-context", source, getattr(error, "lineno", None)) from None
    context = document.get("@context", document) if isinstance(document, dict) else document
    try:
        jsonld.expand({"@context": context}, {"documentLoader": _never_fetch})
    except Exception as error:  # PyLD lets plain TypeErrors out for some malformed contexts
        raise InputError(f"the context cannot be used: {_cause(error)}", "bad-context", source) from None
    return context


def expand(document: Any, context: Any, source: str | None) -> Any:
    """Expand a document with the user's context in the place of any that it only names, or when it has none."""
    options: dict[str, Any] = {"documentLoader": _never_fetch, "base": NO_BASE}
    if not (isinstance(document, dict) and "@context" in document):
        options["expandContext"] = {"@context": context}
    try:
        return jsonld.expand(_supplied(document, _listed(context)), options)
    except Exception as error:  # as above
        raise InputError(f"this is not valid JSON-LD: {_cause(error)}", "rdf-syntax", source) from None


def _listed(context: Any) -> list[Any]:
    return context if isinstance(context, list) else [context]


def _supplied(node: Any, supply: list[Any]) -> Any:
    if isinstance(node, list):
        return [_supplied(item, supply) for item in node]
    if not isinstance(node, dict):
        return node
    copy = {key: _supplied(value, supply) for key, value in node.items() if key != "@import"}
    if "@context" in node:
        contexts = []
        for given, inline in zip(_listed(node["@context"]), _listed(copy["@context"]), strict=True):
            is_named = isinstance(given, str)
            contexts += supply if is_named or (isinstance(given, dict) and "@import" in given) else []
            contexts += [] if is_named else [inline]
        copy["@context"] = contexts
    return copy


class CompactingWriter(JsonLdWriter):
    """JSON-LD in the terms of a user's context, still one record at a time."""

    def __init__(self, writing: Writing) -> None:
        super().__init__(writing)
        context = json.loads(writing.context_json or "")
        # Records have no nested nodes, so @propagate changes nothing, and PyLD fails on it.
        parts = ({key: it[key] for key in it if key != "@propagate"} if it else it for it in _listed(context))
        self._applied = {"@context": list(parts)}
        self.head = document_head(context)

    def block(self, subject: str, statements: list[Statement]) -> str:
        node: dict[str, Any] = {"@id": subject}
        for predicate, text, kind in dict.fromkeys(statements):
            if predicate == TYPE and kind == IRI:
                node.setdefault("@type", []).append(text)
            else:
                node.setdefault(predicate, []).append(_expanded(text, kind))
        options = {"documentLoader": _never_fetch, "skipExpansion": True, "base": ""}
        try:
            compacted = jsonld.compact([node], self._applied, options)
        except Exception as error:  # as above
            raise RecordError(f"the context cannot express this record: {_cause(error)}", "not-json-ld") from None
        compacted.pop("@context", None)
        return "\n    " + json.dumps(compacted, indent=2, ensure_ascii=False).replace("\n", "\n    ")


def _expanded(text: str, kind: str) -> dict[str, object]:
    if kind in (IRI, OWN_TERM):
        return {"@id": KR * (kind == OWN_TERM) + text}
    if kind in (PLAIN, INTEGER):
        return {"@value": int(text) if kind == INTEGER else text}
    return {"@value": text, "@language": kind[1:]} if kind.startswith("@") else {"@value": text, "@type": kind}

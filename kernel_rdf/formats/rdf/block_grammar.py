"""The small part of Turtle that our writer uses: a pattern that checks it, and a reader for what has passed."""

import json
import re
from functools import cache

from kernel_rdf.identifiers.iri import is_iri
from kernel_rdf.mapping.rdf_objects import NODE_PREDICATE_STARTS
from kernel_rdf.model.namespaces import KR, XSD
from kernel_rdf.model.statement import INTEGER, IRI, LAYOUT, PLAIN, Statement

# A subject and its statements.
Block = tuple[str, list[Statement]]

_IRI = rb'[A-Za-z][A-Za-z0-9+.-]*+:[^\0- <>"\\]*+'
_PREFIX = re.compile(rb"@prefix ([a-z]++): <(%s)> \.\n" % _IRI)
HEAD = re.compile(rb"(?>%s){1,50}+" % _PREFIX.pattern)
_STRING = rb'"[^"\\\n\r]*+(?>\\(?:["\\tnr]|u[0-9A-CEF][0-9A-F]{3})[^"\\\n\r]*+)*+"'
_LANGUAGE = rb"@[a-zA-Z]{1,8}+(?>-[a-zA-Z0-9]{1,8}+)*+"
# A subject; or a predicate or a comma, and then a string and its suffix, or another object.
_TOKEN = re.compile(
    r'\n<([^>]*+)>|(?:\n    ([^ ]++)|,\n?) ++(?:"([^"\\]*+(?>\\.[^"\\]*+)*+)"(\^\^<[^>]*+>|[^ ,]*+)|(<[^>]*+>|[^ ,]++))'
)
# JSON has all of the escapes in _STRING.
_unescaped = json.JSONDecoder(strict=False).raw_decode


def block_pattern(head: bytes) -> re.Pattern[bytes] | None:
    """A block that ends with its one layout, has no blank node, and does not give its subject a name or members."""
    declared = _PREFIX.findall(head)
    prefixes = dict(declared)
    if prefixes.get(b"kr") != KR.encode() or not all(is_iri(namespace.decode()) for _, namespace in declared):
        return None
    barred = []
    for start in map(str.encode, (*NODE_PREDICATE_STARTS, LAYOUT)):
        barred.append(b"<" + start)
        for prefix, namespace in prefixes.items():
            if start.startswith(namespace) or namespace.startswith(start):
                barred.append(prefix + b":" + start[len(namespace) :])
    name = rb"(?:(?:%s):[A-Za-z_][\w.-]*+(?<!\.)|<%s>)" % (b"|".join(prefixes), _IRI)
    value = rb"(?:%s(?>\^\^%s|%s)?+|%s|-?[0-9]++)" % (_STRING, name, _LANGUAGE, name)
    line = rb"    (?!%s)%s %s(?>,\n? ++%s)*+ ;\n" % (b"|".join(map(re.escape, barred)), name, value, value)
    return re.compile(rb"\n<(%s)>\n(?>%s)*+    kr:layout %s \.\n" % (_IRI, line, _STRING))


def read_blocks(head: bytes, blocks: bytes) -> list[Block]:
    """The triples that the general parser gives for blocks that match `block_pattern`, in a third of the time."""
    prefixes = {prefix.decode(): namespace.decode() for prefix, namespace in _PREFIX.findall(head)}

    @cache
    def iri_of(name: str) -> str:
        prefix, _, local = name.partition(":")
        return name[1:-1] if name[0] == "<" else prefixes[prefix] + local

    @cache
    def kind_of(suffix: str) -> str:
        kind = suffix.lower() if suffix[0] == "@" else iri_of(suffix[2:])
        return PLAIN if kind == XSD + "string" else kind

    found: list[Block] = []
    statements: list[Statement] = []
    predicate = ""
    for subject, name, text, suffix, other in _TOKEN.findall(blocks.decode()):
        if subject:
            found.append((subject, statements := []))
            continue
        if name:
            predicate = iri_of(name)
        if not other:
            if "\\" in text:
                text = _unescaped(f'"{text}"')[0]
            statements.append((predicate, text, kind_of(suffix) if suffix else PLAIN))
        elif other[0] == "<":
            statements.append((predicate, other[1:-1], IRI))
        else:
            statements.append((predicate, iri_of(other), IRI) if ":" in other else (predicate, other, INTEGER))
    return found

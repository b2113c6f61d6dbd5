"""The public surface, one promise a line. `python -m tests.surface` prints it."""

import argparse
import ast
import dataclasses
import importlib
import inspect
import re
import types
import typing

from kernel_rdf import formats
from kernel_rdf.cli import COMMANDS, build_parser
from kernel_rdf.identifiers.registry import NAMESPACES
from kernel_rdf.model.label import NAMED_TERMS
from kernel_rdf.web.application import ROUTES
from tests.support import ROOT

PUBLIC_MODULES = ["kernel_rdf", *(f"kernel_rdf.{name}" for name in ("catalog", "harvest", "links", "publish", "web"))]
_CODE = re.compile(r"[a-z]{2,}(?:-[a-z][a-z0-9]*)+|stub|mojibake|busy|placeholder|incomplete")
_NOT_A_CODE = re.compile(
    r"list-item|report-paper|xml-records|"
    r"kernel-rdf|dublin-core|aria-|content-|if-none-match|retry-after|no-cache|\w+-graph-uri|sparql-(?:auth|graph)"
)


def _parameters(name, function):
    """A line for each parameter, so that a new optional one changes no old line."""
    yield name
    parameters = [it for it in inspect.signature(function).parameters.values() if it.name != "self"]
    for position, parameter in enumerate(parameters):
        if parameter.kind is parameter.VAR_KEYWORD:
            is_typed = typing.get_origin(parameter.annotation) is typing.Unpack
            keys = typing.get_args(parameter.annotation)[0].__annotations__ if is_typed else ["**"]
            yield from (f"{name}({key}=)" for key in keys)
            continue
        place = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{position}: "
        default = "" if parameter.default is parameter.empty else f"={parameter.default!r}"
        yield f"{name}({place}{parameter.name}{default})"


def _members(name, cls):
    yield from (f"{name} is a {base.__name__}" for base in cls.__mro__[1:] if base.__name__[0] != "_")
    if inspect.isfunction(cls.__init__) and (not dataclasses.is_dataclass(cls) or not cls.__dataclass_params__.init):
        yield from _parameters(name, cls.__init__)
    own = [base for base in cls.__mro__ if base.__module__.startswith("kernel_rdf")]
    for member in {key for base in own for key in (*vars(base), *inspect.get_annotations(base)) if key[0] != "_"}:
        value = getattr(cls, member, None)
        yield from _parameters(f"{name}.{member}", value) if inspect.isfunction(value) else [f"{name}.{member}"]


def _names(module):
    for key in module.__all__:
        value, name = getattr(module, key), f"{module.__name__}.{key}"
        if isinstance(value, types.ModuleType):
            yield from _names(value)
        elif inspect.isclass(value):
            yield from _members(name, value)
        else:
            yield from _parameters(name, value) if callable(value) else [name]


def _flags(parser):
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for subparser in action.choices.values():
                yield from _flags(subparser)
            continue
        for flag in action.option_strings or [f"{action.metavar or action.dest} ({action.nargs or 1})"]:
            yield from (f"{parser.prog} {flag} {choice}".strip() for choice in ["", *(action.choices or ())])


def problem_codes():
    """Every hyphenated word in the source that is not known to be something else, and the codes of one word."""
    words = {
        node.value
        for path in (ROOT / "kernel_rdf").rglob("*.py")
        if path.parent.name != "page"
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and _CODE.fullmatch(node.value)
    }
    names = {name for form in formats.ALL for name in (form.name, *form.other_names)}
    return {word for word in words - {*NAMED_TERMS, *NAMESPACES, *COMMANDS, *names} if not _NOT_A_CODE.match(word)}


def surface():
    lines = {line for name in PUBLIC_MODULES for line in _names(importlib.import_module(name))}
    lines |= set(_flags(build_parser(list(COMMANDS))))
    lines |= {f"route {method} {path}" for path, _, methods in ROUTES for method in methods}
    lines |= {f"format {name}" for form in formats.ALL for name in (form.name, *form.other_names, *form.extensions)}
    return sorted(lines | {f"code {code}" for code in problem_codes()})


if __name__ == "__main__":
    print(*surface(), sep="\n")

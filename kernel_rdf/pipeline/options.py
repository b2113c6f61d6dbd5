"""The options of reading and writing, checked once."""

import json
import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any, Literal, TypeAlias, TypedDict, TypeVar

from kernel_rdf import formats
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import ProblemHandler, excerpt
from kernel_rdf.errors.reporting import Reporter
from kernel_rdf.files.decoding import checked_encoding
from kernel_rdf.files.opening import Source
from kernel_rdf.formats.base import Choice, Format, Reading, Writing
from kernel_rdf.mapping.kernel import checked_namespace
from kernel_rdf.mapping.subject import SubjectTemplate
from kernel_rdf.mapping.to_triples import PROFILES, Profile
from kernel_rdf.model.outline import DialectName
from kernel_rdf.pipeline.choosing import checked_pattern
from kernel_rdf.syntax.dialects import DIALECTS

Context: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]

_ARCHIVES = (".zip", ".bz2", ".xz", ".zst")
_OTHER_FORMATS = (".xls", ".ods", ".html", ".pdf", ".yaml", ".mrc")
_Choice = TypeVar("_Choice", bound=str)


class ChoiceOptions(TypedDict, total=False):
    """Which records go on, and what of them."""

    match: str | None
    match_label: str | None
    labels_only: str | Iterable[str]
    as_erc: bool


class InputOptions(ChoiceOptions, total=False):
    """How input is understood. docs/python.md describes each option."""

    dialect: Literal["erc", "ezid", "plain"] | None
    encoding: str | None
    subject: str | None
    keep_whole: str | Iterable[str]
    strict: bool
    public_only: bool
    context: Context | None
    label_namespace: str | None
    sheet: str | None
    map: Source | None


class ReadOptions(InputOptions, total=False):
    """The keyword arguments of every function that reads records."""

    on_warning: ProblemHandler | None
    on_error: ProblemHandler | None


class WriteOptions(TypedDict, total=False):
    """The keyword arguments of every function that writes records."""

    profile: Literal["full", "kernel", "dc"]
    dialect: Literal["erc", "ezid", "plain"] | None
    context: Context | None
    label_namespace: str | None
    on_warning: ProblemHandler | None
    on_error: ProblemHandler | None


class ExportOptions(WriteOptions, ChoiceOptions, total=False):
    """The keyword arguments of an export."""


def choice_from(options: ChoiceOptions) -> Choice | None:
    """None when all of every record goes on."""
    pattern, under, labels = options.get("match"), options.get("match_label"), options.get("labels_only") or ()
    if pattern is not None:
        checked_pattern(pattern)
    elif under is not None:
        raise UsageError("--match-label says where --match looks, so it needs a pattern")
    names = (labels,) if isinstance(labels, str) else tuple(labels)
    choice = Choice(pattern, under, names, bool(options.get("as_erc")))
    return None if choice == Choice() else choice


def reading_from(format: str | None, options: ReadOptions) -> tuple[Reading, Reporter]:
    """Check a caller's arguments before any input is opened."""
    _check_keywords(options, ReadOptions.__annotations__)
    encoding, subject, whole = options.get("encoding"), options.get("subject"), options.get("keep_whole") or ()
    if subject is not None:
        SubjectTemplate(subject)
    reading = Reading(
        formats.by_name(format, formats.READ) if format is not None else None,
        _dialect(options),
        checked_encoding(encoding) if encoding is not None else None,
        subject,
        (whole,) if isinstance(whole, str) else tuple(whole),
        bool(options.get("strict")),
        bool(options.get("public_only")),
        _context_json(options),
        _namespace(options),
        choice_from(options),
        options.get("sheet"),
    )
    reporter = Reporter(options.get("on_warning"), options.get("on_error"), reading.strict)
    if (source := options.get("map")) is not None:
        from kernel_rdf.formats.dctap import read_map

        reading = reading._replace(map=read_map(source, reporter))
    return reading, reporter


def writing_from(form: Format, options: WriteOptions, known: type = WriteOptions) -> tuple[Writing, Reporter]:
    """Check a caller's arguments before any output is opened."""
    _check_keywords(options, known.__annotations__)
    profile = checked_profile(options.get("profile", "full"))
    writing = Writing(form, profile, _dialect(options), _context_json(options), _namespace(options))
    return writing, Reporter(options.get("on_warning"), options.get("on_error"))


def output_format(name: str | None, target: object) -> Format | None:
    """The format that is asked for, else the one that the target's name shows."""
    misleading = _ARCHIVES + _OTHER_FORMATS * (name is None)
    if isinstance(target, str | os.PathLike) and str(target).lower().endswith(misleading):
        written = ", ".join(form.extensions[0] for form in formats.WRITTEN if form.extensions)
        raise UsageError(f"{excerpt(str(target))} would not be what its name says; use {written}, with .gz if you like")
    if name is None:
        path = os.fspath(target) if isinstance(target, str | os.PathLike) else getattr(target, "name", None)
        shown = formats.by_file_name(path) if isinstance(path, str) else None
        name = shown.name if shown else None
    form = formats.by_name(name, formats.WRITTEN) if name is not None else None
    if form and form.reads_bytes and _takes_only_text(target):
        raise UsageError(f"{form.name} is not text; write it to a file, as with -o records{form.extensions[0]}")
    return form


def _takes_only_text(target: object) -> bool:
    if target == "-":
        return sys.stdout.isatty() or not hasattr(sys.stdout, "buffer")
    return hasattr(target, "encoding") or bool(getattr(target, "isatty", bool)())


def checked_profile(profile: str) -> Profile:
    """Refuse what is not the name of a profile."""
    return one_of(profile, PROFILES, "profile")


def one_of(given: object, choices: tuple[_Choice, ...], what: str) -> _Choice:
    """Refuse an argument that is not among its choices."""
    for choice in choices:
        if given == choice:
            return choice
    raise UsageError(f"{excerpt(str(given))} is not a {what}; use {', '.join(choices)}")


def _check_keywords(options: Mapping[str, object], known: Mapping[str, object]) -> None:
    for name in options.keys() - known.keys():
        raise TypeError(f"unexpected keyword argument {name!r}")
    for name in ("on_warning", "on_error"):
        if options.get(name) is not None and not callable(options[name]):
            raise UsageError(f"{name} is a function that takes a Problem, such as print or a list's append")


def _dialect(options: ReadOptions | WriteOptions) -> DialectName | None:
    dialect = options.get("dialect")
    return None if dialect is None else one_of(dialect, tuple(DIALECTS), "dialect")


def _namespace(options: ReadOptions | WriteOptions) -> str | None:
    namespace = options.get("label_namespace")
    return None if namespace is None else checked_namespace(namespace)


def _context_json(options: ReadOptions | WriteOptions) -> str | None:
    context = options.get("context")
    if context is None:
        return None
    from kernel_rdf.formats.rdf.contexts import load_context

    return json.dumps(load_context(context))

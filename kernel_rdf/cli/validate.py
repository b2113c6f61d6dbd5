"""`kernel-rdf validate`. The report is this command's data, so it goes to standard output."""

import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, replace

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.cli.store_arguments import add_store_arguments, open_catalog
from kernel_rdf.errors import UsageError
from kernel_rdf.errors.problems import counted
from kernel_rdf.validation import Validation, validate
from kernel_rdf.validation.json_form import problem_as_json
from kernel_rdf.validation.running import Collection


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_files_argument(parser)
    add_store_arguments(parser, required=False)
    parser.add_argument("--format", choices=("text", "json"), default="text", help="the form of the report")


@contextmanager
def collection_in(options: Namespace) -> Iterator[Collection]:
    """The files or the catalogue that a command was given."""
    if options.store is None:
        yield options.files or "-"
    elif options.files:
        raise UsageError("give files or --store, not both")
    else:
        with open_catalog(options) as catalog:
            yield catalog


def run(options: Namespace, console: Console) -> int:
    as_text = options.format == "text"
    console.problem_stream = sys.stdout
    with collection_in(options) as collection:
        found = validate(
            collection,
            options.from_format,
            on_problem=console.report if as_text else None,
            on_progress=console.progress,
            jobs=options.jobs or "auto",
            **arguments.input_options(options),
        )
    console.close()
    print(_summary(found) if as_text else _json(found))
    return 0 if found.is_valid else 1


def _citations_differ(found: Validation) -> bool:
    return (found.answered, found.unanswered) != (found.complete, found.stubs)


def _summary(found: Validation) -> str:
    if _citations_differ(found):
        kinds = [f"{found.answered:,} with all of who, what, when and where", f"{found.unanswered:,} without"]
    else:
        kinds = [f"{found.complete:,} complete", counted(found.stubs, "stub")]
    if others := found.records - found.answered - found.unanswered:
        kinds.append(f"{others:,} of another kind")
    head = f"{counted(found.records, 'record')}: {', '.join(kinds)}"
    if not found.counts:
        return f"{head}. No problems."
    rows = [f"{count:>9,}  {code}" for code, count in found.counts.items()]
    return "\n".join(["", head, f"{counted(found.errors, 'error')}, {counted(found.warnings, 'warning')}:", *rows])


def _json(found: Validation) -> str:
    report = asdict(replace(found, problems=()))
    if not _citations_differ(found):
        del report["answered"], report["unanswered"]
    report["problems"] = list(map(problem_as_json, found.problems))
    return json.dumps(report, indent=2, ensure_ascii=False)

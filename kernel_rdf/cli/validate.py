"""`kernel-rdf validate`. The report is this command's data, so it goes to standard output."""

import json
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from kernel_rdf.cli import arguments
from kernel_rdf.cli.console import Console
from kernel_rdf.errors.problems import counted
from kernel_rdf.validation import Validation, validate


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_files_argument(parser)
    parser.add_argument("--format", choices=("text", "json"), default="text", help="the form of the report")


def run(options: Namespace, console: Console) -> int:
    as_text = options.format == "text"
    console.problem_stream = sys.stdout
    found = validate(
        options.files or "-",
        options.from_format,
        on_problem=console.report if as_text else None,
        on_progress=console.progress,
        jobs=options.jobs or "auto",
        **arguments.input_options(options),
    )
    console.close()
    print(_summary(found) if as_text else _json(found))
    return 0 if found.is_valid else 1


def _summary(found: Validation) -> str:
    others = found.records - found.complete - found.stubs
    kinds = [f"{found.complete:,} complete", counted(found.stubs, "stub")] + [
        f"{others:,} not labelled erc and so neither"
    ] * (others > 0)
    head = f"{counted(found.records, 'record')}: {', '.join(kinds)}"
    if not found.counts:
        return f"{head}. No problems."
    rows = [f"{count:>9,}  {code}" for code, count in found.counts.items()]
    return "\n".join(["", head, f"{counted(found.errors, 'error')}, {counted(found.warnings, 'warning')}:", *rows])


def _json(found: Validation) -> str:
    report = asdict(found)
    for problem in report["problems"]:
        problem["file"] = problem.pop("source")
        problem["line"] = problem.pop("line")
    return json.dumps(report, indent=2, ensure_ascii=False)

"""A report as a short text, and as JSON."""

import json
from collections.abc import Iterable
from dataclasses import asdict

from kernel_rdf.errors.problems import counted, printable
from kernel_rdf.reporting.results import Report
from kernel_rdf.reporting.wording import decade_name, percent, span_of
from kernel_rdf.validation.json_form import problem_as_json

_ROWS = 5


def as_text(report: Report) -> str:
    """The main numbers, on about one screen."""
    lines = [f"{printable(report.title, 200)}: {counted(report.records, 'record')}"]

    def section(heading: str, rows: Iterable[tuple[str, int]]) -> None:
        if listed := [f"{count:>9,}  {printable(text, 100)}" for text, count in rows]:
            lines.extend(["", f"{heading}:", *listed])

    shares = [
        (f"{it.label} ({percent(it.filled, it.filled + it.explained + it.absent)})", it.filled)
        for it in report.citation
    ]
    section("With a real value for", [*shares, ("all four", report.answered)] if report.records else [])
    fullest = sorted(report.decades.items(), key=lambda it: -it[1])[:_ROWS]
    section(f"Fullest decades, of {span_of(report)}", ((decade_name(start), count) for start, count in fullest))
    for noun, found in (("names", report.names), ("subjects", report.subjects)):
        varied = f" ({found.with_variants:,} spelled in several ways)" if found.with_variants else ""
        heading = f"Commonest {noun}, of {'' if found.is_exact else 'over '}{found.different:,}{varied}"
        section(heading, ((it.text, it.records) for it in found.commonest[:_ROWS]))
    section("Identifiers", list(report.schemes.items())[:_ROWS])
    heading = f"{counted(report.errors, 'error')}, {counted(report.warnings, 'warning')}"
    section(heading, ((it.code, it.count) for it in report.problems))
    return "\n".join(lines if report.problems else [*lines, "", "No problems."])


def as_json(report: Report) -> str:
    """Every field. A problem has the keys that `validate` gives it."""
    numbers = asdict(report)
    for fields, finding in zip(numbers["problems"], report.problems, strict=True):
        fields["examples"] = list(map(problem_as_json, finding.examples))
    return json.dumps(numbers, indent=2, ensure_ascii=False)

"""A report as one page, with no script and nothing loaded from elsewhere."""

import html
import re
from collections.abc import Iterable
from importlib.resources import files

from kernel_rdf.errors.problems import Problem, counted, printable
from kernel_rdf.reporting.charts import bar, decade_chart
from kernel_rdf.reporting.results import Filling, Finding, Headings, Report
from kernel_rdf.reporting.wording import H_NAMES, PROBLEMS, decade_name, percent, span_of
from kernel_rdf.version import VERSION

_MOST_ROWS = 40
_LONGEST_TEXT = 1000


def as_page(report: Report) -> str:
    """The whole page."""
    sections = {
        "How well the records are filled in": _filling(report),
        "Records by decade": _decades(report),
        "Names": _headings(report.names, "name", "No record names its creator."),
        "Subjects": _headings(report.subjects, "subject", "No record gives a subject."),
        "Identifiers": _schemes(report),
        "Problems": "".join(map(_finding, report.problems)) or "<p>None was found.</p>",
    }
    if not report.records:
        sections = {"Problems": sections["Problems"]}
    body = "\n".join(f"<section><h2>{heading}</h2>\n{content}</section>" for heading, content in sections.items())
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{html.escape(printable(report.title, _LONGEST_TEXT))}: collection report</title>
<style>
{files("kernel_rdf.reporting").joinpath("style.css").read_text("utf-8")}</style>
</head>
<body>
<header><p>Collection report</p><h1>{_text(report.title)}</h1></header>
<main>
{_figures(report)}
{body}
</main>
<footer>Made with kernel-rdf {VERSION}. <code>kernel-rdf validate --verbose</code> lists every problem, and
<code>kernel-rdf tidy</code> makes the repairs that are certain.</footer>
</body>
</html>
"""


def _text(text: str) -> str:
    """A user's text, which can neither be markup nor turn the text around it."""
    return f"<bdi>{html.escape(printable(' '.join(text.split()), _LONGEST_TEXT))}</bdi>"


def _table(caption: str, columns: Iterable[str], rows: Iterable[Iterable[str]], style: str = "") -> str:
    head = "".join(f'<th scope="col">{column}</th>' for column in columns)
    body = "\n".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in cells)}</tr>'
        for first, *cells in rows
    )
    return f'<table class="{style}"><caption>{caption}</caption><thead><tr>{head}</tr></thead>\n{body}</table>'


def _share(count: int, total: int, explained: int = 0) -> str:
    return f'<div class="share">{bar(total, count, explained)}<span>{html.escape(percent(count, total))}</span></div>'


def _figures(report: Report) -> str:
    figures = {
        "Records": f"{report.records:,}",
        "Say who, what, when and where": html.escape(percent(report.answered, report.records)),
        "Years": span_of(report),
        "Errors / warnings": f"{report.errors:,} / {report.warnings:,}",
    }
    return f"<dl>{''.join(f'<div><dt>{name}</dt><dd>{value}</dd></div>' for name, value in figures.items())}</dl>"


def _filling(report: Report) -> str:
    def row(name: str, it: Filling) -> list[str]:
        share = _share(it.filled, it.filled + it.explained + it.absent, it.explained)
        return [name, share, f"{it.filled:,}", f"{it.explained:,}", f"{it.absent:,}"]

    columns = ["Share filled", '<i class="filled"></i>Filled', '<i class="explained"></i>Gap noted', "Absent"]
    hs = (row(H_NAMES[it.label], it) for it in report.citation)
    labels = (row(_text(it.label), it) for it in report.elements[:_MOST_ROWS])
    rest = len(report.elements) - _MOST_ROWS
    by_label = _table("Each element by itself", ["Element", *columns], labels, "filling")
    return (
        '<p class="note">A gap is noted when the record has only a code such as (:unav), or a word such as '
        "“Unknown”.</p>"
        + _table("The four questions, under any label", ["Question", *columns], hs, "filling")
        + by_label * any(it.label not in H_NAMES for it in report.elements)
        + f'<p class="note">Not shown: {counted(rest, "rarer element")}.</p>' * (rest > 0)
    )


def _decades(report: Report) -> str:
    if not report.decades:
        return "<p>No record has a year that is certain.</p>"
    rows = ([decade_name(start), f"{count:,}"] for start, count in report.decades.items())
    undated = f" {counted(report.undated, 'record has', 'records have')} no year that is certain."
    return (
        f'<p class="note">Each record counts once, by its earliest year.{undated * bool(report.undated)}</p>'
        f"{decade_chart(report.decades)}<details><summary>The numbers</summary>"
        f"{_table('Records by decade', ['Decade', 'Records'], rows)}</details>"
    )


def _headings(found: Headings, noun: str, none: str) -> str:
    if not found.different:
        return f"<p>{none}</p>"
    most = found.commonest[0].records
    rows = (
        [
            _text(it.text) + f" <small>in {len(it.spellings)} spellings</small>" * (len(it.spellings) > 1),
            f'<div class="share">{bar(most, it.records)}<span>{it.records:,}</span></div>',
        ]
        for it in found.commonest
    )
    caption = f"The commonest of {'' if found.is_exact else 'over '}{counted(found.different, noun)}"
    parts = [_table(caption, [noun.capitalize(), "Records"], rows, "ranking")]
    if not found.is_exact:
        parts.append('<p class="note">There were too many to count the rare ones, so counts may be too low.</p>')
    if found.variants:
        groups = (
            "<br>".join(f"{_text(text)} <small>({count:,})</small>" for text, count in it.spellings.items())
            for it in found.variants
        )
        cut = f" These are the commonest {len(found.variants)} of {found.with_variants:,}."
        parts.append(
            '<h3>Spellings that probably mean the same</h3><p class="note">They differ only in capitals, accents'
            f"{', word order' * (noun == 'name')} or punctuation.{cut * (found.with_variants > len(found.variants))}"
            f'</p><ul class="variants">{"".join(f"<li>{group}</li>" for group in groups)}</ul>'
        )
    return "".join(parts)


def _schemes(report: Report) -> str:
    listed = list(report.schemes.items())[:_MOST_ROWS]
    rows = ([_text(name), _share(count, report.records), f"{count:,}"] for name, count in listed)
    return _table("A record may have several kinds", ["Kind", "Share of records", "Records"], rows, "filling")


def _finding(finding: Finding) -> str:
    heading, meaning = PROBLEMS.get(finding.code, (finding.code.replace("-", " ").capitalize(), ""))
    examples = "".join(f"<li>{_text(it.message)} <small>{_place(it)}</small></li>" for it in finding.examples)
    return (
        f'<article class="{finding.severity}"><h3>{heading} <span>{counted(finding.count, finding.severity)}</span>'
        f'</h3><p class="note">{meaning} <code>{finding.code}</code></p><ul>{examples}</ul></article>\n'
    )


def _place(problem: Problem) -> str:
    """Without the folders, which are nothing to those who are sent the page."""
    name = re.split(r"[/\\]", problem.source or "")[-1]
    return _text(f"{name}, line {problem.line}".removeprefix(", ")) if problem.line else ""

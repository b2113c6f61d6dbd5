"""The page's frame: head, introduction, contents and credits."""

import re
from html import escape
from importlib.resources import files

from kernel_rdf.model.namespaces import LABEL, PREFIXES
from kernel_rdf.model.terms import FOUR_HS
from kernel_rdf.publish import credits
from kernel_rdf.publish.documents import DOWNLOADS, GRAPHS
from kernel_rdf.publish.edition import Edition
from kernel_rdf.publish.kernel_terms import STORIES
from kernel_rdf.publish.page import examples, tables, terms
from kernel_rdf.publish.page.markup import Html, code, join, link, prose, row, section, table, tag


def page_html(edition: Edition) -> str:
    """The whole page."""
    sections = [
        examples.examples_section(),
        *(terms.story_section(label) for label in STORIES),
        tables.crosswalk_section(),
        tables.codes_section(),
        tables.escapes_section(),
        tables.info_section(),
        terms.own_terms_section(),
        _namespaces(edition),
        _about(edition),
    ]
    if edition.labels:
        taken = {*re.findall(r' id="([^"]+)"', "".join(sections))}
        # Those who publish a map have readers who come for its terms.
        sections.insert(0 if edition.rules else -2, terms.labels_section(edition.labels, taken))
    return f"""\
<!DOCTYPE html>
<html lang="en">
<head>
{_head(edition)}
</head>
<body>
{_introduction(edition)}
{tag("div", _contents(sections), tag("main", *sections), class_="columns")}</body>
</html>
"""


def _head(edition: Edition) -> str:
    style = files(__package__).joinpath("style.css").read_text("utf-8")
    lines = [
        '<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        tag("title", edition.shown_title),
        f'<meta name="description" content="{escape(credits.DESCRIPTION)}">',
        *(f'<link rel="alternate" type="{it.media_type}" href="{it.name}" title="{it.title}">' for it in GRAPHS),
        *([f'<link rel="canonical" href="{escape(edition.base)}">'] if edition.base else []),
        tag("style", Html("\n" + style)),
    ]
    return "\n".join(lines)


def _introduction(edition: Edition) -> Html:
    questions = (
        tag("li", link(f"#{term.synonym}", tag("b", term.label), tag("span", term.example))) for term in FOUR_HS
    )
    downloads = (tag("li", tag("a", it.title, href=it.name, type=it.media_type)) for it in DOWNLOADS)
    return tag(
        "header",
        tag("p", edition.publisher or f"Version {credits.VERSION} · {credits.MODIFIED}", class_="quiet"),
        tag("h1", edition.shown_title),
        tag("p", credits.DESCRIPTION, class_="lead"),
        tag("ul", *questions, class_="questions"),
        tag("ul", *downloads, class_="downloads", aria_label="Downloads"),
        tag("p", credits.CREDIT, " ", tag("strong", credits.DISCLAIMER), class_="quiet"),
    )


def _contents(sections: list[Html]) -> Html:
    headings = re.findall(r'<section id="([^"]+)"><h2>(.*?)</h2>', "".join(sections))
    entries = (tag("li", link(f"#{anchor}", Html(title))) for anchor, title in headings)
    return tag("nav", tag("ul", *entries), aria_label="Contents")


def _namespaces(edition: Edition) -> Html:
    prefixes = PREFIXES | {"label": edition.label_namespace or LABEL}
    return section(
        "namespaces",
        "Namespaces",
        prose(
            "A term has the same IRI wherever this page is hosted. Treat the `erc:` and `kr:` IRIs as names, not "
            "as links: n2t.info is run by others, and the w3id.org redirect is not registered."
        ),
        table(("Prefix", "IRI"), (row(code(f"{prefix}:"), code(iri)) for prefix, iri in prefixes.items())),
    )


def _about(edition: Edition) -> Html:
    sources = (
        tag("li", tag("cite", source.title), ". ", link(source.iri, source.form), f", {source.issued}.")
        for source in credits.SPECIFICATIONS
    )
    facts = {
        "Sources": tag("ul", *sources),
        **({"Publisher": edition.publisher} if edition.publisher else {}),
        "Licence": join([link(edition.license or credits.LICENSE, edition.license or "MIT"), ". ", edition.rights]),
        "This version": code(edition.version_iri),
        "Cite as": credits.citation(edition.iri, edition.shown_title, edition.publisher),
    }
    listed = (join([tag("dt", name), tag("dd", fact)]) for name, fact in facts.items())
    return section(
        "credits", "Sources and licence", prose(f"{credits.CREDIT} {credits.DISCLAIMER}"), tag("dl", *listed)
    )

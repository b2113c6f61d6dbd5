"""The page's reference tables: crosswalk, value codes, escapes and info: namespaces."""

from kernel_rdf.identifiers.registry import NAMESPACES, Namespace
from kernel_rdf.model.codes import ESCAPES, VALUE_CODES
from kernel_rdf.model.namespaces import DCTERMS
from kernel_rdf.model.terms import TERMS, Term
from kernel_rdf.publish.kernel_terms import matches_of
from kernel_rdf.publish.page.markup import Html, code, join, link, prose, row, section, table, tag

_RELATIONS = {"closeMatch": "close to", "broadMatch": "narrower than", "relatedMatch": "related to"}
_INVISIBLE = {" ": "space", "\0": "NUL", "": "nothing"}


def crosswalk_section() -> Html:
    """Each term that has a counterpart in Dublin Core."""
    return section(
        "crosswalk",
        "Dublin Core crosswalk",
        prose(
            "The fit is rough, so the RDF states it with SKOS matches, from which a reasoner concludes nothing about "
            "a record. The converter derives Dublin Core value by value instead: `who: (:unav)` gives no creator. "
            "The terms that are not listed have no counterpart."
        ),
        table(("Kernel", "Dublin Core", "Derived as"), (_crosswalk_row(term) for term in TERMS if matches_of(term))),
    )


def _crosswalk_row(term: Term) -> Html:
    matches = (
        tag("div", tag("span", _RELATIONS[match.relation], class_="quiet"), " ", link(DCTERMS + match.name, match.name))
        for match in matches_of(term)
    )
    name = join([link(f"#{term.synonym}", term.label), tag("span", term.synonym, class_="quiet")], " ")
    return row(name, join(matches), code(f"dcterms:{term.dublin_core}") if term.dublin_core else "nothing")


def codes_section() -> Html:
    """The standard value codes."""
    rows = (
        row(
            link(f"#{name}", code(f"(:{name})")),
            join([tag("b", it.words.capitalize()), ". ", it.definition]),
            "yes" if it.missing else "no",
            id=name,
        )
        for name, it in VALUE_CODES.items()
    )
    return section(
        "value-codes",
        "Value codes",
        prose(
            "A value may open with a code. In RDF each code is a datatype in `kr:`, so `(:unkn) anonymous` is "
            '`"anonymous"^^kr:unkn`. An h that has only missing values leaves its record a stub.'
        ),
        table(("Code", "Meaning", "Missing"), rows),
    )


def escapes_section() -> Html:
    """The %-escapes."""
    escapes = (
        tag("li", code(f"%{name}"), " ", tag("i", _INVISIBLE[text]) if text in _INVISIBLE else tag("samp", text))
        for name, text in ESCAPES.items()
    )
    return section(
        "escapes",
        "Escapes",
        prose(
            "An escape puts a character into a value without its special meaning: `a %sc b` is the one value "
            "`a ; b`. No escape looks like a URL's `%20`, so addresses pass through untouched."
        ),
        tag("ul", *escapes, class_="escapes"),
        prose("White space between `%{` and `%}` is dropped, which lets a long address run over several lines."),
    )


def info_section() -> Html:
    """The registered namespaces, those with a rule or resolver first."""
    ordered = sorted(NAMESPACES.values(), key=lambda it: not (it.normalize or it.resolver))
    return section(
        "info-namespaces",
        "info: namespaces",
        prose(
            "When a record's identifier has an `info:` form (RFC 4452), that is its subject in RDF, so that every "
            "spelling of one identifier meets at one node. The namespace is put in lower case and needless "
            f"percent-escapes are decoded; then its own rule applies. The registry closed with these {len(ordered)}."
        ),
        table(("Namespace", "What it names", "Rule"), map(_namespace_row, ordered), class_="stacked"),
    )


def _namespace_row(namespace: Namespace) -> Html:
    resolver = [tag("div", "Resolver: ", code(namespace.resolver), class_="quiet")] if namespace.resolver else []
    rule = join([namespace.rule, *resolver])
    return row(code(f"info:{namespace.name}/"), namespace.title, rule, id=f"info-{namespace.name}")

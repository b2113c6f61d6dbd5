"""An entry on the page for each term: the Kernel's, ours, and a site's own."""

from kernel_rdf.model.namespaces import short_name
from kernel_rdf.model.terms import ERC_STORY, FOUR_HS, Term
from kernel_rdf.publish import kernel_terms
from kernel_rdf.publish.local_labels import LocalLabel
from kernel_rdf.publish.own_terms import OWN_TERMS, OwnTerm
from kernel_rdf.publish.page.markup import Html, code, join, link, prose, row, section, table, tag

_KEY = (
    "Every term has a label and a coded synonym, so a record may say `who`, `h1` or, in any language, `wer(h1)`. "
    "Its twin is the IRI that older RDF gives it, which kernel-rdf reads too."
)


def story_section(label: str) -> Html:
    """The terms of one story."""
    story = kernel_terms.STORIES[label]
    entries = (_kernel_term(term) for term in kernel_terms.PUBLISHED_TERMS if term.story == label)
    key = [prose(_KEY)] if label == ERC_STORY.label else []
    return section(story.name, story.title, prose(story.definition), *key, *entries)


def own_terms_section() -> Html:
    """The names in kr:."""
    introduction = "RDF needs a few things that the Kernel has no word for. They are in the `kr:` namespace."
    return section("own-terms", "Terms that kernel-rdf adds", prose(introduction), *map(_own_term, OWN_TERMS))


def labels_section(labels: tuple[LocalLabel, ...], taken: set[str]) -> Html:
    """A site's own labels. Each is anchored at its local name, unless that is among the `taken` ids."""
    rows = []
    is_mapped = any(label.note or label.broader for label in labels)
    for number, label in enumerate(labels):
        # A normalised label never starts with a capital, so these ids are free.
        anchor = f"Label-{number}" if label.name in taken else label.name
        taken.add(anchor)
        spellings = join((tag("bdi", spelling) for spelling in label.spellings), ", ")
        said = [label.note, code(short_name(label.broader).strip("<>")) if label.broader else ""] * is_mapped
        rows.append(row(link(f"#{anchor}", spellings), code(label.iri), *said, id=anchor))
    introduction = "This site's records also use these labels, which are not Kernel terms. Each is a property in RDF."
    headings = ["Label", "IRI", *["Definition", "Also gives"] * is_mapped]
    return section("Local-labels", "Local labels", prose(introduction), table(headings, rows, class_="stacked"))


def _kernel_term(term: Term) -> Html:
    notes = [status for status in kernel_terms.statuses_of(term) if status != "stable"]
    badges = [tag("span", note, class_="badge") for note in notes]
    badges += [tag("span", "required", class_="badge required")] * (term in FOUR_HS)
    facts = {"IRI": code(term.iri), "Twin": code(kernel_terms.twin_of(term))}
    heading = [tag("h3", link(f"#{term.synonym}", term.label)), tag("p", join([code(term.synonym), *badges], " "))]
    return _entry(term.synonym, heading, term.definition, kernel_terms.example_of(term), facts)


def _own_term(term: OwnTerm) -> Html:
    heading = [tag("h3", link(f"#{term.name}", f"kr:{term.name}")), tag("p", term.kind)]
    return _entry(term.name, heading, term.definition, term.example, {"IRI": code(term.iri)})


def _entry(anchor: str, heading: list[Html], definition: str, example: str, facts: dict[str, Html]) -> Html:
    body = [tag("p", definition), *([tag("p", code(example), class_="sample")] if example else [])]
    body.append(tag("dl", *(join([tag("dt", name), tag("dd", fact)]) for name, fact in facts.items())))
    return tag("article", tag("div", *heading, class_="name"), tag("div", *body), id=anchor)

"""Records beside the Turtle that the converter makes of them while the page is built."""

from typing import NamedTuple

from kernel_rdf.library.reading_and_writing import parse, serialize
from kernel_rdf.publish.page.markup import Html, code, join, prose, section, tag


class Example(NamedTuple):
    """A record, and what to notice in its RDF."""

    title: str
    remark: str
    anvl: str


EXAMPLES = (
    Example(
        "A complete record",
        "An Electronic Resource Citation (ERC) is a few `label: value` lines of ANVL. In RDF, the `erc:` triples keep "
        "what it says, the Dublin Core ones are derived for searching, and `kr:layout` lets it come back as it was. "
        "The comma after `who:` asks for the name in natural order.",
        "erc:\nwho:, Austen, Jane\nwhat: Emma\nwhen: 1815\nwhere: ark:/99999/fk4emma\n",
    ),
    Example(
        "A stub",
        "A code says why a value is missing, and becomes the literal's datatype. No creator is derived from it.",
        "erc:\nwho: (:unkn) anonymous\nwhat: Harbour at dusk\nwhen: 1950~-1958\nwhere: ark:/99999/fk4dusk\n",
    ),
    Example(
        "Stories on one line",
        "A story's label can take all its answers at once, parted by `|`. A `;` parts values of one kind.",
        "erc: Darwin, C; Wallace, A\n  | On Varieties | 18580820\n  | doi:10.5072/fk2var\nabout-erc: | Evolution\n",
    ),
)


def examples_section() -> Html:
    """Each example, in both forms."""
    return section("examples", "From record to RDF", *map(_example, EXAMPLES))


def _example(example: Example) -> Html:
    _, _, triples = serialize(parse(example.anvl, "anvl"), "turtle").partition("\n\n")
    pair = tag("div", _listing("ANVL", example.anvl), _listing("Turtle", triples), class_="pair")
    return join([tag("h3", example.title), prose(example.remark), pair])


def _listing(syntax: str, text: str) -> Html:
    return tag("figure", tag("figcaption", syntax), tag("pre", code(text.rstrip()), tabindex="0"))

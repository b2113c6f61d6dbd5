"""The flat Dublin Core of our own `dc` profile: the crosswalk of Kernel section 4, read from right to left."""

from collections import Counter, defaultdict

from kernel_rdf.mapping import kernel, links
from kernel_rdf.mapping.rdf_objects import Nodes, to_values
from kernel_rdf.mapping.to_triples import describe
from kernel_rdf.mapping.triples_by_subject import Descriptions
from kernel_rdf.model.namespaces import BIBO, DC, DCTERMS, FOAF, KR, PURL_KERNEL
from kernel_rdf.model.statement import NO_BASE, PLAIN, URL, Statement
from kernel_rdf.model.terms import BY_LABEL, ERC_STORY, FOUR_HS, TERMS, WHAT, WHEN, WHERE, WHO, Term
from kernel_rdf.model.value import Peers, atom
from kernel_rdf.syntax.dialects import ERC
from kernel_rdf.syntax.items import Item, one_line
from kernel_rdf.syntax.value_reader import Syntax, read_values

_SOURCES = {
    WHO: ("creator", "publisher", "contributor"),
    WHAT: ("title",),
    WHEN: ("date", "issued", "created"),
    WHERE: ("identifier",),
    BY_LABEL["about-what"]: ("subject",),
    BY_LABEL["about-when"]: ("temporal",),
    BY_LABEL["about-where"]: ("spatial",),
    BY_LABEL["about-how"]: ("description",),
}
# The element that a Dublin Core property becomes when no h takes it.
ELEMENT_OF = {term.label: term for term in TERMS if term.story == "dublin-core"} | {
    "temporal": BY_LABEL["about-when"],
    "spatial": BY_LABEL["about-where"],
}
_ORDER = {term: index for index, term in enumerate(TERMS)}
_AGENT_OF = {predicate: name for name, predicate in links.AGENT_LINKS.items()}
UNAVAILABLE = (atom("", ("unav",)),)


def dublin_core_name(predicate: str) -> str | None:
    """The local name of a property in either Dublin Core namespace."""
    for namespace in (DCTERMS, DC):
        if predicate.startswith(namespace):
            return predicate.removeprefix(namespace)
    return None


def vocabulary_order(term: Term) -> tuple[int, str]:
    """Kernel terms by number, then local labels by name."""
    return _ORDER.get(term, len(_ORDER)), term.label


def is_plain(statements: list[Statement]) -> bool:
    """Whether this package wrote a subject's Dublin Core. A record with no kr: triple is known by its schema:url."""
    predicates = {predicate for predicate, _, _ in statements}
    if any(predicate.startswith(KR) for predicate in predicates):
        return True
    return URL in predicates and all(predicate.startswith((DCTERMS, BIBO, URL)) for predicate in predicates)


def is_record(subject: str, statements: list[Statement], graph: Descriptions) -> bool:
    """Whether a subject stands for an object of its own."""
    predicates = {predicate for predicate, _, _ in statements}
    names = set(map(dublin_core_name, predicates))
    if "title" in names or any(map(kernel.borrowed_term, predicates)):
        return True
    return (
        bool(names & {"creator", "identifier"})
        and FOAF + "primaryTopic" not in predicates
        and all(predicate in (URL, FOAF + "primaryTopic") for predicate, _ in graph.links_to(subject))
    )


def borrowed_values(term: Term, statement: Statement, nodes: Nodes) -> Peers:
    """The values of a Kernel term. In the purl.org namespace, File::ANVL leaves Kernel syntax in the text."""
    predicate, text, kind = statement
    if predicate.startswith(PURL_KERNEL) and kind == PLAIN:
        # The space after the colon is lost there. A bar is likelier an empty first part than a mark.
        text = one_line(text)
        return read_values(" " * text.startswith("|") + text, Syntax(prose=term.kind in ("title", "prose")))
    values = kernel.values_of(text, kind)
    return to_values(term, text, kind, nodes) if values is None else values


def crosswalk(subject: str, statements: list[Statement], nodes: Nodes, unplaced: Counter[str]) -> list[Item]:
    """The elements of a subject's ERC. Values are sorted, since triples have no order."""
    found: dict[Term, list[Peers]] = defaultdict(list)
    properties: dict[str, list[Statement]] = defaultdict(list)
    others: list[Statement] = []
    for statement in sorted(set(statements), key=lambda it: (it[1], it[2], it[0])):
        if term := kernel.borrowed_term(statement[0]):
            found[term] += filter(None, [borrowed_values(term, statement, nodes)])
        elif name := dublin_core_name(statement[0]):
            properties[name].append(statement)
        elif statement[0] in _AGENT_OF and not links.is_foreign(statement):
            # The triples do not say whose identifier it is, so it becomes a value of its own.
            properties[_AGENT_OF[statement[0]]].append((statement[0], statement[1], PLAIN))
        elif not statement[0].startswith(KR):
            others.append(statement)

    def take(term: Term, name: str) -> list[Peers]:
        taken = []
        for predicate, text, kind in properties.pop(name, []):
            if values := to_values(term, text, kind, nodes, respell_dates=True):
                taken.append(values)
            elif text.strip():
                unplaced[predicate] += 1
        # Names of linked nodes have their order only now.
        return sorted(taken, key=lambda values: str(values[0]))

    abbreviated = found[ERC_STORY]
    for term, names in _SOURCES.items():
        if found[term] or (abbreviated and term in FOUR_HS):
            continue
        if term is WHERE and not subject.startswith(("_:", NO_BASE)):
            found[term] = [(atom(subject),), *take(term, "identifier")]
        for name in names:
            found[term] = found[term] or take(term, name)
        if not found[term] and term in FOUR_HS:
            found[term] = [UNAVAILABLE]
    for name, term in ELEMENT_OF.items():
        found[term] += take(term, name)
    unplaced.update(statement[0] for left in properties.values() for statement in left)
    items = items_in_order(found)
    # A link that the record gives again is not lost.
    _, given = describe(ERC.assemble(items)._replace(subject=subject), "dc")
    unplaced.update(statement[0] for statement in set(others).difference(given))
    return items


def items_in_order(found: dict[Term, list[Peers]]) -> list[Item]:
    """An ERC's elements in the vocabulary's order, without repeats."""
    items = [Item("erc", values) for values in found[ERC_STORY]] or [Item("erc", ())]
    for term in sorted(found.keys() - {ERC_STORY}, key=vocabulary_order):
        items += [Item(ERC.name_for(term), values) for values in dict.fromkeys(found[term])]
    return items

"""The elements of one record, found by following the rows from its nodes."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from kernel_rdf.dates import read_date
from kernel_rdf.mapping import kernel
from kernel_rdf.mapping.crosswalk.graph import KEPT, NODE_KINDS, Graph, Node
from kernel_rdf.mapping.crosswalk.plain import UNAVAILABLE, borrowed_values, items_in_order
from kernel_rdf.mapping.crosswalk.rows import FIRST_STEPS, OTHERWISE, PARSED, Path
from kernel_rdf.mapping.crosswalk.selection import SERIALS
from kernel_rdf.mapping.crosswalk.values import Values, is_timestamp
from kernel_rdf.mapping.crosswalk.vocabularies import names, prefixed
from kernel_rdf.mapping.rdf_objects import Nodes
from kernel_rdf.model import label
from kernel_rdf.model.label_map import LabelMap
from kernel_rdf.model.size import check_count
from kernel_rdf.model.statement import IRI, NO_BASE, Statement
from kernel_rdf.model.terms import BY_LABEL, ERC_STORY, FOUR_HS, WHAT, WHEN, WHERE, WHO, Term
from kernel_rdf.model.value import Peers, atom, from_parts
from kernel_rdf.syntax.dialects import ERC
from kernel_rdf.syntax.items import Item

_IN = BY_LABEL["in"]
_NUMBERING = {"volume": "v", "issue": "i", "pages": "p", "last page": "-"}
_TERM_OF = BY_LABEL | dict.fromkeys(_NUMBERING, WHERE) | {"author": WHO, "doi": WHERE}
# Of one property of a linked node. Every record that links there would otherwise go through them all.
_MOST = 100
_RELATORS = "marcrel:*"
# Owners, keepers, places and the like had no share in making the thing.
_NOT_CONTRIBUTORS = names("marcrel:own fmo rps dpt dnr cph pup prp mfp dbp evp uvp")
_DEPOSIT_DATES = ("dc:available", "dc:dateSubmitted", "dc:dateAccepted", "dc:modified")
# Links that join a record's nodes, and so lose nothing.
_JOINS = names("bf:instanceOf hasInstance ore:proxyFor edm:aggregatedCHO")
_ISSN = re.compile(r"(?i)(?:.{0,40}\b[ep]?issn\b.*|\d{4}-\d{3}[\dx])")
_DOI = re.compile(r"(?i)doi[: ] ?10\.")
_WORD = re.compile(r"\w+")


class _Found(NamedTuple):
    """An element's values, and the statement of the record from which the path to them started."""

    values: Peers
    start: Statement


class Crosswalk:
    """Applies the rows to the records of one graph, and counts the triples that no row takes."""

    def __init__(self, graph: Graph, nodes: Nodes, unplaced: Counter[str], label_map: LabelMap | None) -> None:
        self._graph = graph
        self._nodes = nodes
        self._unplaced = unplaced
        self._values = Values(graph)
        self._rules = {rule.property: rule for rule in reversed(label_map.rules if label_map else ()) if rule.property}
        self._beyond = lru_cache(maxsize=KEPT)(self._values_beyond)
        self._paths = lru_cache(maxsize=256)(_paths_from)
        self._sides: list[Node] = []
        self._taken: set[Statement] = set()

    def items(self, sides: list[Node]) -> list[Item]:
        """The elements of the record that these nodes describe."""
        check_count(sum(len(its) for side in sides for its in side.properties.values()))
        self._sides, self._taken = sides, set()
        rows = self._paths(frozenset(name for side in sides for name in side.properties))
        paths = dict(rows)
        found = self._kernel_terms()
        told = {term for term in found if found[term]} | (set(FOUR_HS) if found[ERC_STORY] else set())
        self._agents(rows, found, WHO in told)
        found[BY_LABEL["title"] if WHAT in told else WHAT] += self._take(self._titles(paths["what"]))
        found[BY_LABEL["date"] if WHEN in told else WHEN] += self._take(self._date(paths["when"]))
        found[_IN] += self._serial(paths)
        own = [] if WHERE in told or sides[0].id.startswith(("_:", NO_BASE)) else self._own_address()
        found[BY_LABEL["identifier"] if WHERE in told else WHERE] += self._identifiers(own, paths, bool(found[_IN]))
        for element, row in rows:
            if element in BY_LABEL and element not in (*OTHERWISE, "what", "when", "where", "in"):
                found[BY_LABEL[element]] += self._take(self._all(BY_LABEL[element], row))
        local = self._leftovers(found)
        for term in FOUR_HS:
            found[term] = found[term] or ([] if term in told else [UNAVAILABLE])
        return items_in_order(found) + local

    def _own_address(self) -> list[Peers]:
        return [(atom(it.text),) for it in self._values.of(_TERM_OF["rights"], ("", self._sides[0].id, IRI))]

    def _kernel_terms(self) -> dict[Term, list[Peers]]:
        found: dict[Term, list[Peers]] = defaultdict(list)
        for statements in self._sides[0].properties.values():
            if term := kernel.borrowed_term(statements[0][0]):
                found[term] += filter(None, (borrowed_values(term, it, self._nodes) for it in statements))
                self._taken.update(statements)
        return found

    def _follow(self, term: Term, path: Path, side: Node) -> list[_Found]:
        """What one path gives. The members of a list keep their order, and other values are sorted."""
        groups = []
        for start in _statements(side, path[0].name):
            elements = self._values_at(term, path, start)
            if len(elements) > 1 and len(path) == 1 and path[0].name.startswith("dc:"):
                elements = [tuple(value for values in elements for value in values)]
            groups += [[_Found(values, start) for values in elements]] if elements else []
        return [it for group in sorted(groups, key=lambda group: str(group[0].values[0])) for it in group]

    def _values_at(self, term: Term, path: Path, statement: Statement) -> list[Peers]:
        _, text, kind = statement
        is_node = kind in NODE_KINDS
        if path[0].wanted_class and not (is_node and path[0].wanted_class in self._graph.node(text).classes):
            return []
        if is_node and path[0].name == "bf:contribution" and _is_association(self._graph.node(text)):
            return []
        if len(path) > 1:
            return self._beyond(term, path[1:], text) if is_node else []
        members = self._graph.members(text) if is_node else []
        return [values for it in members or [statement] if (values := self._values.of(term, it))]

    def _values_beyond(self, term: Term, path: Path, name: str) -> list[Peers]:
        nodes = [it[1] for it in self._graph.members(name) if it[2] in NODE_KINDS] or [name]
        statements = (it for node in nodes for it in self._graph.node(node).properties.get(path[0].name, ())[:_MOST])
        return [values for statement in statements for values in self._values_at(term, path, statement)]

    def _all(self, term: Term, paths: Iterable[Path]) -> list[_Found]:
        return [it for path in paths for side in self._sides for it in self._follow(term, path, side)]

    def _each(self, term: Term, paths: Iterable[Path]) -> Iterator[list[_Found]]:
        return filter(None, (self._follow(term, path, side) for path in paths for side in self._sides))

    def _first(self, term: Term, paths: Iterable[Path]) -> list[_Found]:
        return next(self._each(term, paths), [])

    def _take(self, found: list[_Found]) -> list[Peers]:
        self._taken.update(it.start for it in found)
        return [it.values for it in found]

    def _agents(self, rows: list[tuple[str, list[Path]]], found: dict[Term, list[Peers]], has_who: bool) -> None:
        """Fill who, publisher and contributor. An agent that several properties name comes once."""
        seen: set[tuple[str, ...]] = set()
        for element, paths in rows:
            if element not in OTHERWISE:
                continue
            term = BY_LABEL["creator" if has_who and element == "author" else OTHERWISE[element]]
            term = term if has_who or found[WHO] else WHO
            known = set() if element == "publisher" else seen
            for group in self._each(term, paths):
                new = [values for values in self._take(group) if _words(values) not in known]
                known.update(_words((value,)) for values in new for value in values)
                found[term] += new

    def _titles(self, paths: list[Path]) -> list[_Found]:
        """Omeka S says which of several titles is the main one."""
        main = [it[1] for it in self._sides[0].literals("o:title")]
        return sorted(self._first(WHAT, paths), key=lambda it: it.start[1] not in main)

    def _date(self, paths: list[Path]) -> list[_Found]:
        """The one date of issue or creation: the earliest from the first path that gives a year."""
        unreadable: list[_Found] = []
        for group in self._each(WHEN, paths):
            dates = [it for it in group if not self._is_date_of_deposit(it.start)]
            years = [(year, it) for it in dates if (year := _year(it.values[0].text)) is not None]
            if years:
                return [min(years, key=lambda it: (it[0], is_timestamp(it[1].start[1])))[1]]
            unreadable = unreadable or dates[:1]
        return unreadable

    def _is_date_of_deposit(self, statement: Statement) -> bool:
        """DSpace repeats such dates as dc:date, not always to the second."""
        predicate, text, _ = statement
        if prefixed(predicate) != "dc:date":
            return False
        properties = self._sides[0].properties
        if not is_timestamp(text):
            return any(text == it[1] for it in properties.get("dc:available", ())[:10])
        others = (it[1] for name in _DEPOSIT_DATES for it in properties.get(name, ())[:10])
        return "dc:issued" in properties or "dc:created" in properties or any(it[:10] == text[:10] for it in others)

    def _serial(self, paths: dict[str, list[Path]]) -> list[Peers]:
        titles = self._take(self._first(_IN, paths["in"]))
        if len(titles) != 1:
            return titles
        numbering = ""
        for element, mark in _NUMBERING.items():
            is_wanted = element != "last page" or re.search(r"(?:^| )p\w+$", numbering)
            for values in self._take(self._first(WHERE, paths[element])[:1]) if is_wanted else ():
                numbering += (", " if numbering and mark != "-" else "") + mark + values[0].text.strip()
        return [from_parts([titles[0], (atom(numbering),)])] if numbering and not titles[0][0].subvalues else titles

    def _identifiers(self, own: list[Peers], paths: dict[str, list[Path]], is_in_serial: bool) -> list[Peers]:
        found = self._all(WHERE, paths["where"])
        dois = [it for it in self._all(WHERE, paths["doi"]) if _DOI.match(it.values[0].text)]
        found += dois if len(dois) == 1 else []
        head = self._sides[0]
        is_article = is_in_serial or paths["pages"] or any(name.endswith("Article") for name in head.classes)
        if is_article and not any(side.is_a(SERIALS) for side in self._sides):
            found = [it for it in found if not _ISSN.fullmatch(it.values[0].text.strip())]
        return own + self._take(found)

    def _leftovers(self, found: dict[Term, list[Peers]]) -> list[Item]:
        """Give the user's rules the triples that no row took, and count the rest."""
        local: dict[Item, None] = {}
        for side in self._sides:
            for name, statements in sorted(side.properties.items()):
                for statement in statements if name not in _JOINS else ():
                    predicate, text, _ = statement
                    if statement in self._taken or not text.strip():
                        continue
                    rule = self._rules.get(predicate)
                    term = label.resolve(rule.label).term if rule else None
                    members = (self._graph.members(text) if statement[2] in NODE_KINDS else []) or [statement]
                    values = tuple(value for it in members for value in self._values.of(term, it)) if term else ()
                    if not (rule and term and values):
                        self._unplaced[predicate] += 1
                    elif term in FOUR_HS:
                        found[term].append(values)
                    else:
                        local[Item(rule.label if label.is_writable(rule.label) else ERC.name_for(term), values)] = None
        return list(local)


def _paths_from(properties: frozenset[str]) -> list[tuple[str, list[Path]]]:
    """The rows, with only the paths that can start at a record with these properties."""
    return [
        (name, [it for it in paths if it[0].name in properties or it[0].name == _RELATORS]) for name, paths in PARSED
    ]


def _statements(node: Node, name: str) -> list[Statement]:
    if name != _RELATORS:
        return node.properties.get(name, [])
    others = (it for it in node.properties if it.startswith("marcrel:") and it not in FIRST_STEPS)
    return [statement for it in sorted(others) if it not in _NOT_CONTRIBUTORS for statement in node.properties[it]]


def _is_association(contribution: Node) -> bool:
    """Whether BIBFRAME's contributor is only an owner, a donor or the like."""
    roles = set(map(prefixed, contribution.links(["bf:role"])))
    return bool(roles) and roles <= _NOT_CONTRIBUTORS and "bf:PrimaryContribution" not in contribution.classes


def _words(values: Peers) -> tuple[str, ...]:
    """What "Zoe Zorn" and "Zorn, Zoe" have in common."""
    return tuple(sorted(word for value in values for word in _WORD.findall(value.text.casefold()) or [value.text]))


def _year(text: str) -> int | None:
    date = read_date(text)
    return date.latest if date.earliest is None else date.earliest

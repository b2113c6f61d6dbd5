"""Finding the IRIs that a server rejects, or takes to mean other IRIs.

Jena resolves every IRI in SPARQL and Turtle against a base, even an absolute one and even in `IRI()`, and that removes
its `.` and `..` segments. No request can then write such an IRI, and one that names it touches another subject.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from kernel_rdf.catalog.remote.endpoint import Endpoint
from kernel_rdf.catalog.remote.groups import Group, triples_in
from kernel_rdf.catalog.remote.splitting import iri_batches, send_in_halves
from kernel_rdf.catalog.remote.syntax import Chooser, spelled, values
from kernel_rdf.catalog.remote.transport import Refusal
from kernel_rdf.catalog.sparql.terms import text_of
from kernel_rdf.errors.problems import printable

_DOT_SEGMENT = re.compile(r"[/:]\.\.?(?:[/?#>]|$)")
_SOUND_IRI = "http://example.org/sound"


def may_have_dot_segment(text: str) -> bool:
    """Whether an IRI, or Turtle with IRIs in it, is worth asking the server about."""
    return _DOT_SEGMENT.search(text) is not None


def unusable(endpoint: Endpoint, iris: Iterable[str]) -> dict[str, str]:
    """Those of these IRIs that a request cannot name, each with the cause. The server is asked to repeat them."""
    causes: dict[str, str] = {}

    def ask(some: list[str]) -> None:
        for iri, echo in _echoes(endpoint, some).items():
            if echo != iri:
                causes[iri] = f"the server reads <{printable(iri, 200)}> as <{printable(echo, 200)}>"

    def note(iri: str, refusal: Refusal) -> None:
        # This raises if the server refuses any such query.
        _echoes(endpoint, [_SOUND_IRI])
        causes[iri] = refusal.message

    for some in iri_batches(iris):
        send_in_halves(some, ask, note)
    return causes


def send_about(
    endpoint: Endpoint, subjects: Sequence[str], send: Callable[[Chooser, list[str]], object], repeats: int = 1
) -> None:
    """Call `send` with lists of subjects that fit a request, and the kind of clause that chooses them.

    A subject that no request can name may still be there, since another program can store it from N-Triples.
    """
    unnamed = set(unusable(endpoint, filter(may_have_dot_segment, subjects)))

    def set_aside(subject: str, refusal: Refusal) -> None:
        if not unusable(endpoint, [subject]):
            raise refusal
        unnamed.add(subject)

    for some in iri_batches([it for it in subjects if it not in unnamed], repeats):
        send_in_halves(some, partial(send, values), set_aside)
    for some in iri_batches(sorted(unnamed), repeats):
        send_in_halves(some, partial(send, spelled))


def _echoes(endpoint: Endpoint, iris: list[str]) -> dict[str, str]:
    echoes: dict[str, str] = {}
    waiting = {str(number): iri for number, iri in enumerate(iris)}
    # The server may leave off the last rows of an answer.
    while waiting:
        pairs = " ".join(f"({number} <{iri}>)" for number, iri in waiting.items())
        rows = endpoint.rows(f"SELECT ?n ?s WHERE {{ VALUES (?n ?s) {{ {pairs} }} }}")
        found = {waiting.pop(text_of(n)): text_of(echo) for n, echo in rows if text_of(n) in waiting}
        if not found:
            raise endpoint.cut_short("the server gave no rows for a list of IRIs")
        echoes |= found
    return echoes


def unstorable(endpoint: Endpoint, groups: list[Group]) -> dict[str, str]:
    """The subjects whose records the server could not give back as they are, each with the cause.

    An object may be respelled: it is derived from a value, which is a literal and stays as it is.
    """
    needed = {group[0].subject: _needed_by(group) for group in groups}
    causes = unusable(endpoint, dict.fromkeys(iri for iris in needed.values() for iri in iris))
    return {subject: causes[iri] for subject, iris in needed.items() for iri in reversed(iris) if iri in causes}


def _needed_by(group: Group) -> list[str]:
    iris = [group[0].subject]
    if any(may_have_dot_segment(record.turtle.decode()) for record in group):
        iris += filter(may_have_dot_segment, (predicate for _, (predicate, _, _) in triples_in(group)))
    return iris

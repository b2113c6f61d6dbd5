"""Where a catalogue remembers its harvests: in a second graph, which no search, export or served query reads."""

from collections.abc import Sequence
from typing import NamedTuple
from uuid import NAMESPACE_URL, uuid5

from kernel_rdf.model.statement import Triple


class StateChange(NamedTuple):
    """Triples with plain literals that leave that graph, and then those that enter it, in order."""

    removed: Sequence[Triple] = ()
    added: Sequence[Triple] = ()


def state_graph_of(graph: str) -> str:
    """The name of the second graph. It is part of a stored format, which docs/harvest.md defines."""
    return uuid5(NAMESPACE_URL, f"{graph} harvests").urn

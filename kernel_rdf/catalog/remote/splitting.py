"""Dividing work into requests that a server takes."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar
from urllib.parse import quote_plus

from kernel_rdf.catalog.remote.transport import Refusal

_Item = TypeVar("_Item")

# Jetty takes forms of 200,000 bytes unless it is set otherwise, Fuseki and nginx 1 MiB, and Tomcat 2 MiB.
LARGEST_FORM = 200_000
# What is left of a form for the data, beside the words around it.
BYTES_OF_DATA = 180_000
_IRIS_IN_A_REQUEST = 250
_AROUND_AN_IRI = len(quote_plus("(250 <>) "))


def size_in_form(text: str) -> int:
    """The bytes that a text takes in a form, where one Russian letter is six."""
    return len(quote_plus(text))


def in_batches(items: Iterable[_Item], *limits: tuple[Callable[[_Item], int], int]) -> Iterator[list[_Item]]:
    """Items in lists that keep to each limit, which is a measure and its greatest sum. A larger item comes alone."""
    batch: list[_Item] = []
    sums = [0] * len(limits)
    for item in items:
        sizes = [measure(item) for measure, _ in limits]
        sums = [total + size for total, size in zip(sums, sizes, strict=True)]
        if batch and any(total > most for total, (_, most) in zip(sums, limits, strict=True)):
            yield batch
            batch, sums = [], sizes
        batch.append(item)
    if batch:
        yield batch


def iri_batches(iris: Iterable[str], repeats: int = 1) -> Iterator[list[str]]:
    """IRIs in lists that fit one request, which names each of them `repeats` times."""
    return in_batches(
        iris,
        (lambda _: 1, _IRIS_IN_A_REQUEST),
        (lambda iri: (size_in_form(iri) + _AROUND_AN_IRI) * repeats, BYTES_OF_DATA),
    )


def send_in_halves(
    items: list[_Item],
    send: Callable[[list[_Item]], object],
    on_refused: Callable[[_Item, Refusal], object] | None = None,
) -> None:
    """Send items together, and in halves if the server refuses them. One that it refuses alone goes to `on_refused`.

    This finds both a limit on size and a faulty item, which servers do not tell apart by their status.
    """
    try:
        send(items)
        return
    except Refusal as refusal:
        if not refusal.may_be_about_content or (len(items) == 1 and on_refused is None):
            raise
        if len(items) == 1 and on_refused:
            on_refused(items[0], refusal)
            return
    half = len(items) // 2
    send_in_halves(items[:half], send, on_refused)
    send_in_halves(items[half:], send, on_refused)

"""The `anvl` parser and serializer that rdflib finds by entry point."""

import io
from typing import IO, Any

from rdflib import Graph
from rdflib.parser import InputSource, Parser
from rdflib.serializer import Serializer

from kernel_rdf.library.reading_and_writing import from_graph, read, to_graph, write


class AnvlParser(Parser):
    """`Graph().parse("books.anvl", format="anvl")`. It takes `profile` and the options of `kernel_rdf.read`."""

    def parse(self, source: InputSource, sink: Graph, profile: Any = "full", **options: Any) -> None:
        # rdflib offers both streams. A caller's text knows its own encoding, but for data=bytes rdflib only guesses.
        stream: Any = source.getByteStream()
        if not isinstance(stream, io.BytesIO):
            stream = source.getCharacterStream() or stream
        records = read(stream, "anvl", **options)
        namespace, on_warning = options.get("label_namespace"), options.get("on_warning")
        to_graph(records, sink, profile=profile, label_namespace=namespace, on_warning=on_warning)


class AnvlSerializer(Serializer):
    """`graph.serialize(format="anvl")`. It takes the options of `kernel_rdf.from_graph`, and always writes UTF-8."""

    def serialize(
        self, stream: IO[bytes], base: str | None = None, encoding: str | None = None, **options: Any
    ) -> None:
        write(from_graph(self.store, **options), stream, "anvl")

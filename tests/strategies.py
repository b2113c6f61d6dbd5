"""Hypothesis strategies that lean towards the characters and labels that mean something."""

from hypothesis import strategies as st

from kernel_rdf import Element, Record, Value

SYNTAX = [
    *";|,% \t():=#&<>\"'\\",
    *["; ", " | ", "(=)", " (=) ", "(:unav)", "(:at) ", "(:odd)", "(en) ", "&amp", "&quot;", "]]>", ",,"],
    *["%%", "%_", "%{", "%}", "%sc", "%vb", "%sp", "%nu", "%op", "%pe", "%0A", "%25", "%3B", "%20", "%00", "sc"],
    *["http://a.example/", "ark:/99999/x", "10.5072/a", "urn:ISSN:1560-1560", "info:pmid/1", "who: ", "who:"],
    *[
        "a",
        "Bc",
        "The",
        "2001",
        "ca. 1958",
        "é",
        "漢",
        "😀",
        "\u2028",
        "\x85",
        "\xa0",
        "\ufeff",
        "plumless",
        "buckeroo",
    ],
]
LABELS = [
    *["erc", "ERC", "who", "what", "when", "where", "wer(h1)", "h2", "in", "note", "rights", "title", "about-erc"],
    *["erc-support", "support-erc", "when/published", "My Label", "!x", "_x0041_", "é/2", "h9", "extra", "@batch"],
    *["erc.who", "erc.what", "dc.creator", "_target", "_status", "datacite", "success", "error", "a%3Ab"],
]

fragments = st.lists(st.sampled_from(SYNTAX), max_size=7).map("".join)
xml_text = st.text(st.characters(min_codepoint=32, exclude_categories=["Cs"], exclude_characters="\ufffe\uffff"))
texts = st.one_of(fragments, fragments, xml_text, st.sampled_from(["a\nb", "\r", "a\0b"]))

_lines = st.one_of(
    *[st.builds("{}:{}{}".format, st.sampled_from(LABELS), st.sampled_from([" ", " ", ""]), fragments)] * 6,
    st.builds("{}:".format, st.sampled_from(LABELS)),
    st.builds("{}{}".format, st.sampled_from(["", " ", "\t", "#", ":: "]), fragments),
    st.just(""),
)
anvl_like = st.lists(_lines, max_size=9).map("\n".join)

_codes = st.lists(st.sampled_from(["unav", "at", "etal", "odd"]), max_size=2)
_simple = st.builds(Value, texts, codes=st.one_of(st.just([]), _codes), inverted=st.booleans())
_atoms = st.one_of(
    _simple, _simple, st.builds(Value, texts, codes=_codes, alternates=st.lists(_simple, min_size=1, max_size=2))
)
_peers = st.lists(_atoms, max_size=3)
value_lists = st.one_of(
    _peers, _peers, st.lists(_peers, min_size=2, max_size=7).map(lambda parts: [Value(subvalues=parts)])
)

_kernel_labels = [label for label in LABELS if label not in ("erc.who", "erc.what", "dc.creator")]


def _elements(labels):
    return st.lists(st.builds(Element, st.sampled_from(labels), value_lists), max_size=5)


records = st.one_of(
    _elements(_kernel_labels).map(lambda elements: Record([("erc", ()), *elements])),
    _elements(LABELS).map(lambda elements: Record([("::", "ark:/99999/fk4"), *elements], dialect="ezid")),
)

import pytest

from kernel_rdf import Value, parse
from tests.support import canonical, problems


def values(text, **options):
    return list(parse(f"note:{text}", **options)[0].elements[0].values)


def plain(*texts):
    return [Value(text) for text in texts]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("; a; b", plain("a; b")),
        ("| a | b", plain("a | b")),
        (";|, a; b | c", [Value("a; b | c", inverted=True)]),
        (" , a", plain(", a")),
        (" ; a", plain("", "a")),
        (" | a", [Value(subvalues=[(), "a"])]),
        (" a |; b; c | d; e", [Value(subvalues=["a", "b; c", ["d", "e"]])]),
        (", a, b; c, d;, e, f", [Value("a, b", inverted=True), Value("c, d"), Value("e, f", inverted=True)]),
        (" a |", [Value(subvalues=["a", ()])]),
        ("(:at), a", [Value(", a", codes=["at"])]),
    ],
)
def test_marks_act_only_directly_after_the_colon_or_a_separator(text, expected):
    assert values(text) == expected


def test_a_doubled_separator_is_a_mark_and_is_warned_of():
    assert values(" a||b|c") == [Value(subvalues=["a", "b|c"])]
    assert problems("note: ok\nnote: a||b") == [("doubled-separator", 2)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" (:unkn)(:etal) (:odd) x", Value("x", codes=["unkn", "etal", "odd"])),
        (" (: UNAV )", Value(codes=["unav"])),
        (" x (:unav)", Value("x (:unav)")),
        (" %_(:unav)", Value("(:unav)")),
        (" (:) x", Value("(:) x")),
        (" a (=) b (=) (:unkn)", Value("a", alternates=["b", Value(codes=["unkn"])])),
        (" 100%5F %%sc %s%_c 5%", Value("100%5F %sc %sc 5%")),
        (" a%{ b\tc %} d", Value("abc d")),
        (" %%{ a }", Value("%{ a }")),
    ],
)
def test_codes_alternates_and_escapes(text, expected):
    assert values(text) == [expected]


def test_an_unpaired_block_marker_stays_as_text():
    assert values(" a %{ b") == plain("a %{ b")
    assert problems("erc:\nnote: a %{ b") == [("unpaired-block", 2)]


@pytest.mark.parametrize(
    ("text", "lenient", "strict"),
    [
        (" info:sici/0363-0277(1995)1.0.TX;2-V", 1, 2),
        (" 10.1002/(SICI)1097;2-V", 1, 2),
        (" see <http://a.example/?a=1;b=2> now", 1, 2),
        (" http://a.example/; b", 2, 2),
        (" http://a.example/;http://b.example/", 2, 2),
        (" http://a.example/;ark:/99999/x", 2, 2),
        (" http://a.example/ a;b", 2, 2),
        (" local;other", 2, 2),
        (" Jos&eacute; Mart&#237; &amp; co", 1, 4),
        (" AT&T; Bell", 2, 2),
    ],
)
def test_separators_inside_uris_and_entities(text, lenient, strict):
    assert (len(values(text)), len(values(text, strict=True))) == (lenient, strict)


def test_keep_whole_goes_by_term():
    (record,) = parse("erc: a; b | c; d\nTitel(h2): e; f | g", keep_whole="what")
    assert [value.text for value in record.what] == ["c; d", "e; f | g"]
    assert len(record.who) == 2
    assert parse(str(record)) == [record]


@pytest.mark.parametrize(
    "line",
    [
        "what: 100%% sure",
        "what: 100% sure",
        "what: Poems ; and plays",
        "what: Poems;plays;",
        "what:; Frankenstein; or",
        "where: http://a.example/a%20b;c|d",
        "where:; http://a.example/a;b",
        "who: a%sc b; c",
        "how: NP | (:unkn) unknown | 2001 |",
        "about-erc: | a; b",
        "note: %spedge%sp",
    ],
)
def test_canonical_text_keeps_the_author_s_spelling(line):
    assert canonical(line) == line + "\n"

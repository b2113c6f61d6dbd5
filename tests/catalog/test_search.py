import pytest

from kernel_rdf import Record, UsageError
from tests.catalog.samples import ONLY_EMBEDDED, anvl, numbered, titles

NAMES = [
    Record(who="Müller, Søren", what="Café society"),
    Record(who="Толстой, Лев", what="ΟΔΟΣ"),
    Record(who="O'Brien, Pat", what="北京大学 history"),
    Record(who="Near, Andy", what="Cafe\u0301s, and not Müller"),
]


def test_words_in_any_order_and_case(books):
    for words in ("jane EMMA", "Emma, Austen!", ["village", "emma"], "fk4emma", "ark:/99999/fk4emma"):
        assert titles(books.search(words)) == ["Emma"], words
    assert [record.subject for record in books.search("estuary counts")] == ["info:doi/10.5072/FK2BIRDS"]
    # Neither parts of words, nor the layout, XML tags or EZID's bookkeeping.
    for words in ("emm", "emma darwin", "v1", "creatorName", "reserved"):
        assert not books.search(words), words


def test_other_scripts(catalog):
    catalog.load(NAMES)
    for words, found in {"толстой": 1, "οδος": 1, "北京": 2, "o'brien": 2}.items():
        assert list(catalog.search(words)) == [NAMES[found]], words
    assert list(catalog.search("CAFÉ")) == list(catalog.search("cafés"))[::-1] == [NAMES[0], NAMES[3]]
    assert not catalog.search("京北")
    assert list(catalog.search(who="MÜLLER")) == [NAMES[0]]


@pytest.mark.parametrize("place", ONLY_EMBEDDED, indirect=True)
def test_diacritics_are_ignored(catalog):
    catalog.load(NAMES)
    assert list(catalog.search("cafe soren muller")) == list(catalog.search("söciety")) == [NAMES[0]]


def test_words_are_never_syntax(catalog):
    catalog.load(NAMES)
    assert list(catalog.search("NEAR AND NOT")) == list(catalog.search('"near" -andy (not)*')) == [NAMES[3]]
    for text in ("*", '"', ".*", "%", "\\", "c*", "*caf", "who:pat", "pat OR andy", '")) } #', "\0", "\udcff", "§"):
        assert not catalog.search(text), text
        assert not catalog.search(who=text), text


def test_years_overlap(catalog):
    dates = ["ca. 1958", "1940-1998", "1949", "1961", "1955-", "-1900", "undated", "1200-2000", "BCE0385", "19600101"]
    catalog.load([Record(who="Same", what=date, when=date) for date in dates])
    fifties = ["1200-2000", "1940-1998", "1955-", "19600101", "ca. 1958"]
    assert titles(catalog.search(when="1950-1960")) == titles(catalog.search("same", when=(1950, 1960))) == fifties
    assert titles(catalog.search(when=1949)) == ["1200-2000", "1940-1998", "1949"]
    assert titles(catalog.search(when="2001-")) == ["1955-"]
    assert titles(catalog.search(when="..1100")) == titles(catalog.search(when="BCE0385")) == ["-1900", "BCE0385"]
    assert titles(catalog.search(who="same", when="1940s")) == ["1200-2000", "1940-1998", "1949"]


def test_paging_gives_each_record_once(catalog):
    records = numbered(30)
    catalog.load(records)
    for words in ("", "title"):
        pages = [catalog.search(words, limit=10, offset=offset) for offset in (0, 10, 20, 30)]
        assert [page.has_more for page in pages] == [True, True, False, False]
        assert titles(record for page in pages for record in page) == titles(records)
        assert len(catalog.search(words, limit=None)) == 30


@pytest.mark.parametrize("place", ONLY_EMBEDDED, indirect=True)
def test_a_word_in_the_title_ranks_first(catalog):
    catalog.load([Record(what="Ships", note="tides"), Record(what="Tides", note="ships"), *numbered(3)])
    assert [str(record.what) for record in catalog.search("tides")] == ["Tides", "Ships"]


@pytest.mark.parametrize("place", ONLY_EMBEDDED, indirect=True)
@pytest.mark.parametrize(
    "wrong", [{"when": "soon"}, {"when": "1960-1950"}, {"when": "-"}, {"limit": -1}, {"offset": "1"}]
)
def test_wrong_arguments(catalog, wrong):
    with pytest.raises(UsageError):
        catalog.search(**wrong)


def test_the_text_of_xml_metadata(catalog):
    catalog.load(Record([("::", "doi:10.5072/x"), ("crossref", "<journal><title>Tides &amp; winds</title></journal>")]))
    assert [len(catalog.search(words).records) for words in ("winds tides", "journal", "amp")] == [1, 0, 0]


def test_an_identifier_in_any_spelling(books):
    for identifier in ("info:ark/99999/fk4emma", "https://n2t.net/ark:99999/fk4-emma"):
        assert titles(books.search(identifier)) == ["Emma"]


def test_the_start_of_a_word_and_its_plural_with_exact_words_first(catalog):
    names = ["Photographs", "A photograph of the harbour at dawn", "Photography", "Cities", "Boxes", "Glas"]
    catalog.load([*(Record(what=name) for name in names), Record(what="Album", note="one photograph")])

    def found(words):
        return [str(record.what) for record in catalog.search(words)]

    assert found("photograph") == [names[1], "Album", "Photographs"]
    assert found("photographs") == ["Photographs", names[1], "Album"]
    assert found("PHOTOGR*") == ["Photographs", "Photography", names[1], "Album"]
    assert [found(words) for words in ("city", "box", "glass", "photogr")] == [["Cities"], ["Boxes"], [], []]


def test_a_name_with_or_without_its_apostrophe(catalog):
    records = [Record(who="O\u2019Brien, Pat", what="A"), Record(who="Obrien, Longer Name", what="B")]
    catalog.load([*records, Record(what="O'Brien's boat"), Record(who="Williams, Jo")])
    assert list(catalog.search(who="obrien")) == records[::-1]
    assert [str(record.what) for record in catalog.search("obrien")] == ["B", "A", "O'Brien's boat"]
    assert titles(catalog.search("o'brien")) == titles(catalog.search("brien")) == ["A", "O'Brien's boat"]
    assert not catalog.search(who="william")


def test_a_code_for_a_missing_value_is_not_searched_but_a_remark_is(catalog):
    text = """erc: (:unav) unavailable | One | (:unkn) Date unknown

erc:
who: (:unkn) anonymous; (:etal) and others
what: Two
where: shelf | (:unav) unavailable

erc: (:unav) destroyed in a flood | Three

erc: Unknown Soldier | Four"""
    catalog.load(anvl(text))
    expected = {"unavailable": [], "unav": [], "others": [], "unknown": ["Four"], "anonymous": ["Two"]}
    for word, found in expected.items():
        assert titles(catalog.search(word)) == titles(catalog.search(who=word)) == found, word
    assert (titles(catalog.search("flood")), titles(catalog.search(who="flood"))) == (["Three"], [])
    assert titles(catalog.search("shelf")) == ["Two"]


def test_why_a_record_matches(catalog):
    note = "Padding words. " * 20 + "Two cafe\u0301s in 北京大学" + " and more" * 30
    catalog.load(Record([("erc", ""), ("who", "O'Brien, Pat"), ("when", "1958"), ("My Note", note), ("_owner", "pat")]))
    page = catalog.search("café 北京", who="obrien pa*", when="1950s")
    matches = page.why(page[0])
    assert [(it.label, [it.text[start:end] for start, end in it.spans]) for it in matches] == [
        ("who", ["O'Brien", "Pat"]),
        ("My Note", ["cafe\u0301s", "北京"]),
        ("when", ["1958"]),
    ]
    assert matches[1].text[0] == matches[1].text[-1] == "…"
    assert len(matches[1].text) < 150

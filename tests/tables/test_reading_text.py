"""CSV and TSV in the forms in which people save them."""

import gzip
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import kernel_rdf
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.formats.tables.grid import rows_in
from kernel_rdf.formats.tables.rows import row_reader
from tests.support import canonical

TABLE = 'who,what,when\n"Müller, Eva; Ruiz, Ana","Tides; a ""survey""",1901\nZorn,Maps,1902\n'
TABS = 'who\twhat\twhen\nMüller, Eva; Ruiz, Ana\tTides; a "survey"\t1901\nZorn\tMaps\t1902\n'
SEMICOLONS = 'who;what;when\r\n"Müller, Eva; Ruiz, Ana";"Tides; a ""survey""";1901\r\nZorn;Maps;1902\r\n'
ANVL = 'erc:\nwho: Müller, Eva; Ruiz, Ana\nwhat:; Tides; a "survey"\nwhen: 1901\n'
ANVL += "\nerc:\nwho: Zorn\nwhat: Maps\nwhen: 1902\n"


def zipped(data):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("a.csv", data)
    return packed.getvalue()


FORMS = {
    "plain": TABLE.encode(),
    "byte-order mark": TABLE.encode("utf-8-sig"),
    "Windows-1252": SEMICOLONS.encode("cp1252"),
    "Unicode text": TABS.encode("utf-16"),
    "bars": TABS.replace("\t", "|").encode(),
    "old Mac": TABLE.replace("\n", "\r").encode(),
    "sep line": f"sep=;\r\n{SEMICOLONS}".encode(),
    "title rows": f"Holdings, March 2024;;\n;;\nExported:;today;\n{SEMICOLONS};;\n".encode(),
    "comment above": f"# exported\n{TABLE}".encode(),
    "empty columns": "".join(f",{line},,\n" for line in TABLE.splitlines()).encode(),
    "rows end in a delimiter": TABLE.replace("1\n", "1,\n").replace("2\n", "2,\n").encode(),
    "spaces round quotes": TABLE.replace('","', '" , "').encode(),
    "line break in a cell": TABLE.replace("; a", ";\r\na").encode(),
    "opened as Windows-1252 and saved as UTF-8": TABLE.encode("utf-8-sig").decode("cp1252").encode(),
    "gzip": gzip.compress(TABLE.encode()),
    "zip": zipped(TABLE),
}


@pytest.mark.parametrize("name", ["a.csv", "a.txt", "a.xls", None])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_records(form, name, tmp_path):
    source = tmp_path / name if name else io.BytesIO(FORMS[form])
    if name:
        source.write_bytes(FORMS[form])
    assert kernel_rdf.serialize(kernel_rdf.read(source), "anvl") == ANVL


def read(text, **options):
    problems = []
    records = kernel_rdf.parse(text, on_warning=problems.append, on_error=problems.append, **options)
    return records, [(it.code, it.line) for it in problems]


def test_a_cell_is_text_but_may_open_with_a_code():
    [record], _ = read("who,what,note\n(:unkn) anonymous,50%sc | b (=) c,a; b\n")
    assert record.who[0].codes == ("unkn",)
    assert [it.text for it in (*record.what, *record.get("note"))] == ["50%sc | b (=) c", "a; b"]


def test_a_semicolon_in_a_url_divides_nothing():
    [record], _ = read("what,where\nA,http://a.example/x;y; ark:/99999/fk4a\n")
    assert [it.text for it in record.where] == ["http://a.example/x;y", "ark:/99999/fk4a"]


def test_keep_whole():
    assert len(read("who,what\nA; B,C\n", keep_whole="who")[0][0].who) == 1


@pytest.mark.parametrize(
    "bad", ["Ruiz, Ana,Tides,1901", "Ruiz, Ana,Tides,", 'Ruiz,"Tides,1901', 'Ruiz,"Tides" too,1901']
)
def test_a_bad_row_costs_only_itself(bad):
    records, problems = read(f'who,what,when\nA,"two\nlines",1900\n{bad}\nZorn,"Maps",1902\n', format="csv")
    assert [str(it.who) for it in records] == ["A", "Zorn"]
    assert problems == [("bad-row", 4)]


def test_a_slipped_row_is_named_with_its_heading():
    with pytest.raises(kernel_rdf.RecordError, match=r'row 2 has 3 cells .* "Ana" stands under "what"'):
        kernel_rdf.parse("who,what\nRuiz,Ana,Tides\nA,B\n")


def test_a_row_with_a_destroyed_letter_is_refused():
    garbled = "who,what\nÁngel,A\nRené,B\n".encode("utf-8-sig").decode("cp1252", "ignore")
    records, problems = read(garbled + "Zoé,C\n")
    assert [str(it.who) for it in records] == ["René", "Zoé"]
    assert problems == [("mojibake", 1), ("bad-row", 2)]


def test_blank_and_repeated_headings():
    records, problems = read("Creator,,creator,Title,Title\nA,x,B,One,Two\n")
    assert str(records[0]) == "Title: One\nTitle: Two\nCreator: A; B\ncolumn B: x\n"
    assert problems == [("blank-heading", 2)]


def test_one_column():
    assert canonical('Title\nTides, a survey\n"Maps, old"\n') == "Title: Tides, a survey\n\nTitle: Maps, old\n"


def test_unknown_headings_are_kept_with_a_warning():
    records, problems = read("#,Titel: lang\n1,Gezeiten\n", format="csv")
    assert (str(records[0]), problems) == ("number: 1\nTitel. lang: Gezeiten\n", [("unknown-headings", 1)])


def test_prose_in_a_folder_is_not_a_table(tmp_path):
    (tmp_path / "README").write_text("Hello, reader\nthese are, we hope\n")
    (tmp_path / "a.txt").write_text(TABS)
    assert len(list(kernel_rdf.read(tmp_path))) == 2


@pytest.mark.parametrize("text", ["subject: a, title, author\nnote: b, c, d\n", "note: a,\n title, author\n"])
def test_anvl_with_commas_is_not_a_table(text):
    assert canonical(text) == canonical(text, format="anvl")


def test_workers_give_the_same(tmp_path):
    (source := tmp_path / "a.csv").write_text("who,what\n" + "".join(f'A,"Part\n{n}"\n' for n in range(9000)))
    with ThreadPoolExecutor(2) as executor:
        kernel_rdf.convert(source, tmp_path / "shared.anvl", executor=executor)
    kernel_rdf.convert(source, tmp_path / "processes.anvl", jobs=2)
    expected = "\n".join(f"erc:\nwho: A\nwhat: Part {n}\n" for n in range(9000))
    assert (tmp_path / "shared.anvl").read_text() == (tmp_path / "processes.anvl").read_text() == expected


def test_rows_in():
    assert list(rows_in(io.StringIO("a; b\n;\nc;d\n"), SILENT)) == [(1, ["a", "b"]), (3, ["c", "d"])]


HEADINGS = ["who", "what", "_id", "_target", "Author", "Keywords", "dc.type", "dc.contributor.author", "note", "erc"]
FRAGMENTS = ["a", "b", " ", ";", "|", "||", "(:unav)", "\n", "::x::600", "http://a.example/", "%", ":", "\0"]


@given(
    st.lists(st.sampled_from(HEADINGS), min_size=4, max_size=4),
    st.lists(st.lists(st.sampled_from(FRAGMENTS), max_size=4).map("".join).map(str.strip), min_size=4, max_size=4),
)
def test_the_shortcut_gives_what_the_general_path_does(headings, cells):
    reader = row_reader(tuple(headings), False)
    # Any list at all sends a row down the general path.
    general = reader.entry(cells, None, 0, SILENT, {-1: []})
    quick = reader.entry(cells, None, 0, SILENT)
    assert (quick.outline.names, quick.values) == (general.outline.names, general.values)


def test_a_text_whose_first_heading_is_blank_is_told_to_be_a_table():
    (record,) = kernel_rdf.parse(",Shelf,Box\n0,P 17,3\n", on_warning=lambda problem: None)
    assert "Shelf: P 17" in str(record)

import io

import pytest

import kernel_rdf
from kernel_rdf import Catalog, InputError, UsageError, parse
from tests.support import EXAMPLES, canonical, run_command

TEXT = """erc: Müller, Eva | Tides | 1901 | ark:/99999/t
shelf: A 12

:: doi:10.5072/m
_target: https://a.example/m
dc.title: Maps of Müller's island
dc.creator: Ruiz, Ana
dc.date: 1902-05
dc.type: Image

:: ark:/99999/e
erc: who: Zorn%0Awhat: Embedded%0Ashelf: B 7
"""


def titles(**options):
    return [record.citation.title.split()[0] for record in parse(TEXT, **options)]


@pytest.mark.parametrize(
    ("options", "kept"),
    [
        ({"match": "MU\u0308LLER"}, ["Tides", "Maps"]),
        ({"match": "müller", "match_label": "who"}, ["Tides"]),
        ({"match": "^ruiz", "match_label": "who"}, ["Maps"]),
        ({"match": r"\d$", "match_label": "Shelf"}, ["Tides", "Embedded"]),
        ({"match": "shelf"}, []),
    ],
)
def test_match(options, kept):
    assert titles(**options) == kept


@pytest.mark.parametrize("options", [{"match": "("}, {"match_label": "who"}])
def test_a_choice_that_cannot_be_made(options):
    with pytest.raises(UsageError):
        parse(TEXT, **options)


def test_only_chosen_labels_stay_and_so_do_the_subjects():
    warnings = []
    records = parse(TEXT, labels_only=["what", "title", "shelv"], on_warning=warnings.append)
    assert list(map(str, records)) == [
        "erc: | Tides | |\n",
        ":: doi:10.5072/m\ndc.title: Maps of Müller's island\n",
        ":: ark:/99999/e\nerc: what: Embedded\n",
    ]
    assert [record.subject for record in records] == [record.subject for record in parse(TEXT)]
    assert [(it.code, '"shelv"' in it.message) for it in warnings] == [("unused-label", True)]


def test_any_record_is_retold_as_an_erc():
    assert canonical(TEXT, as_erc=True).split("\n\n") == [
        "erc:\nwho: Müller, Eva\nwhat: Tides\nwhen: 1901\nwhere: ark:/99999/t",
        "erc:\nwho: Ruiz, Ana\nwhat: Maps of Müller's island\nwhen: 19020500\nwhere: doi:10.5072/m\n"
        "where: https://a.example/m\ntype: Image",
        "erc:\nwho: Zorn\nwhat: Embedded\nwhen: (:unav)\nwhere: ark:/99999/e\n",
    ]


def test_an_export_chooses_too(tmp_path):
    (catalog := Catalog(tmp_path)).load(parse(TEXT))
    assert catalog.export(io.BytesIO(), match="müller") == 2
    done = run_command("export", "--store", tmp_path, "--match", "maps", "--as-erc", "--labels-only", "who, when")
    assert done.stdout == "erc:\nwho: Ruiz, Ana\nwhen: 19020500\n"


def test_a_folder_stands_for_its_files(tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b/mrt-erc.txt").write_text("who: B\n")
    (tmp_path / "a.ttl").write_text((EXAMPLES / "dublin-core.ttl").read_text())
    (tmp_path / "README.md").write_text("# About\n\nLicence: MIT\nContact: us\n")
    (tmp_path / "scan.png").write_bytes(b"\x89PNG")
    (tmp_path / ".hidden.anvl").write_text("who: C\n")
    for _ in range(2):
        warnings = []
        assert kernel_rdf.convert(tmp_path, tmp_path / "all.anvl", on_warning=warnings.append).written == 2
        skipped = [it.source for it in warnings if it.code == "skipped-member"]
        assert skipped == [str(tmp_path / "README.md"), str(tmp_path / "scan.png")]


def test_a_catalogue_is_not_read_as_a_folder(tmp_path):
    Catalog(tmp_path, create=True)
    with pytest.raises(InputError, match="export"):
        list(kernel_rdf.read(tmp_path))


def test_a_label_that_a_record_lacks_means_the_one_that_stands_in_for_it():
    table = "Title,Photographer,Shelf\nPier,Doe,P 1\nMill,Roe,P 2\n"

    def chosen(text, **options):
        label_map = io.StringIO("propertyLabel,propertyID\nPhotographer,dcterms:creator\n")
        return [str(it).split() for it in parse(text, map=label_map, **options)]

    wanted = [["Title:", "Mill", "Photographer:", "Roe"]]
    assert chosen(table, labels_only=["who", "what"], match="roe", match_label="creator") == wanted
    assert chosen("erc:\nwho: A\nwhat: B\n", labels_only=["title"]) == [["erc:", "what:", "B"]]
    assert chosen("erc:\nwhat: B\ntitle: C\n", labels_only=["title"]) == [["erc:", "title:", "C"]]

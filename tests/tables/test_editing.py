"""Export to a sheet, edit it, load it: only the edited records change."""

import subprocess

import pytest

import kernel_rdf
from kernel_rdf import Catalog, Record
from tests.support import EXAMPLES, require_program

FRAGILE = ["007", "1.50", "1e5", "1,000", "true", "12345678901234567890", "2001-03-04", "2001-03-04T05:06:07", "3/4"]
FRAGILE += ["=1+1", "-5", "'007", "50%", "May 1901", "12:30", "$5", "a  b", "a\tb", "Żółć Ángel “č” 😀", "46.727485"]
MORE = """
erc:
Shelf: 1
what: Tides; a survey
who:, van Gogh, Vincent
who: (:etal)
note:

erc: A | First article | 1901 | urn:issn:0259-000X

erc: B | Second article | 1902 | urn:issn:0259-000X

:: ark:/99999/fk4lines
erc.what: two%0D%0Alines%0A
_target: https://example.org/lines
"""


def stored(catalog):
    return sorted((it.subject, str(it)) for it in catalog.records())


def libreoffice(folder, form, *paths):
    profile = f"-env:UserInstallation={(folder.parent / 'profile').as_uri()}"
    command = [require_program("soffice"), profile, "--headless", "--convert-to", form, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=120)
    return sorted(folder.iterdir())


def test_editing_in_libreoffice(tmp_path):
    require_program("soffice")
    with Catalog(tmp_path / "store", create=True) as catalog:
        catalog.load([EXAMPLES / "books.anvl", EXAMPLES / "ezid-batch.anvl"])
        catalog.load(kernel_rdf.parse(MORE) + [Record(what="Fragile", note=text) for text in FRAGILE])
        before = stored(catalog)
        catalog.export(tmp_path / "one.csv")
        catalog.export(tmp_path / "two.xlsx")
        kernel_rdf.write(catalog.records(), tmp_path / "three.csv")
        # Flat ODS is LibreOffice's own document as text, so an edit there is one that it then saves.
        opened = libreoffice(tmp_path / "opened", "fods", *tmp_path.glob("*.*"))
        for path in opened:
            text = path.read_text()
            assert "table:formula" not in text
            path.write_text(text.replace("Second article", "Second paper").replace("a survey", "a study"))
        expected = [(it, text.replace("Second article", "Second paper")) for it, text in before]
        expected = sorted((it, text.replace("what: Tides; a survey", "what:; Tides; a study")) for it, text in expected)
        assert len(set(expected) - set(before)) == 2
        for form in ("csv:Text - txt - csv (StarCalc):44,34,76", "xlsx", "xls", "ods"):
            one, three, two = libreoffice(tmp_path / form[:4].strip(":"), form, *opened)
            for path in (one, two):
                catalog.load(path)
                assert stored(catalog) == expected
            notes = [str(it.get("note")) for it in kernel_rdf.read(three) if str(it.what) == "Fragile"]
            assert sorted(notes) == sorted(FRAGILE)


@pytest.mark.parametrize(
    ("anvl", "edits", "expected"),
    [
        ("erc: A | B | 1901", {"what": "50%sc; C", "note": "new"}, "erc: A |; 50%%sc; C | 1901\nnote: new\n"),
        ("erc:\nnote: a\nwho: A\nnote: b", {"note": "a\nc\nd"}, "erc:\nnote: a\nwho: A\nnote: c\nnote: d\n"),
        ("erc:\nwho:, Gogh, V\nnote: secret; x", {"note": ""}, "erc:\nwho:, Gogh, V\n"),
        ("erc:\nlanguage: en; fr", {"language": "en; de"}, "erc:\nlanguage: en; de\n"),
        (
            ":: ark:/99999/fk4a\ndc.title: A\ndatacite.title: A",
            {"title": "B", "who": "C"},
            ":: ark:/99999/fk4a\ndc.title: B\ndatacite.title: B\nerc.who: C\n",
        ),
    ],
)
def test_an_edit_changes_only_its_element(anvl, edits, expected):
    row = kernel_rdf.parse(anvl)[0].to_dict()
    assert "secret" not in row["kernel_rdf"]
    assert str(Record.from_dict(row | edits)) == expected


def test_an_export_guards_what_excel_would_change(tmp_path):
    with Catalog(tmp_path / "store", create=True) as catalog:
        catalog.load([Record(who="9780306406157", what="1815", when="2001-03-04", where="ark:/99999/fk4a")])
        catalog.export(tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().splitlines()[1] == "'9780306406157,1815,'2001-03-04,ark:/99999/fk4a,"

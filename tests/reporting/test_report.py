import io
import json
from html.parser import HTMLParser

import pytest

from kernel_rdf import Catalog, parse, report
from kernel_rdf.cli import main
from kernel_rdf.reporting import headings

TEXT = """\
erc: Lange, Dorothea; Dorothea Lange | Camp | 1942 | ark:/99999/a
subject: Farms

erc: dorothea lange. | Road | May 1949 | doi:10.5072/B
subject: farms

erc: Unknown | Field | (:unav) | Box 3

:: ark:/99999/d
dc.creator: Lange, D.
dc.date: 1961-02-03
"""


def test_the_numbers():
    found = report(io.StringIO(TEXT))
    assert (found.records, found.answered, found.years, found.undated) == (4, 2, (1942, 1961), 1)
    assert [(it.filled, it.explained, it.absent) for it in found.citation] == [
        (3, 1, 0),
        (3, 0, 1),
        (3, 1, 0),
        (4, 0, 0),
    ]
    assert [(it.filled, it.explained, it.absent) for it in found.elements if it.label == "who"] == [(2, 1, 1)]
    assert found.decades == {1940: 2, 1960: 1}
    assert [(it.records, len(it.spellings)) for it in found.names.commonest] == [(2, 3), (1, 1)]
    assert [it.spellings for it in found.subjects.variants] == [{"Farms": 1, "farms": 1}]
    assert found.schemes == {"ARK": 2, "DOI": 1, "local or unrecognised": 1}
    assert {it.code for it in found.problems} == {"not-temper", "placeholder", "stub", "incomplete"}


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Smith, J.", "Smith, John"),
        ("Lee, Ann", "Ann, Lee"),
        ("Lee, Ann, 1900-", "Lee, Ann"),
        ("C++", "C#"),
        ("か", "が"),
    ],
)
def test_what_may_differ_is_kept_apart(one, other):
    assert headings.likeness(one, True) != headings.likeness(other, True)


def test_workers_give_the_same_report():
    text = (TEXT + "\n") * 400
    assert report(io.StringIO(text), jobs=2).json() == report(io.StringIO(text)).json()


def test_too_many_names_are_not_all_kept(monkeypatch):
    monkeypatch.setattr(headings, "MOST_KEPT", 10)
    found = report(parse("".join(f"erc: Common; Rare {number} | B\n\n" for number in range(50))))
    assert (found.names.is_exact, found.names.commonest[0].records) == (False, 50)
    assert found.names.different <= 10
    assert "counts may be too low" in found.html()


def test_the_page_loads_nothing_and_keeps_text_as_text():
    evil = '<img src=x onerror="a()"></title><script>'
    page = report(parse(f"erc: {evil} | B | {evil}\nsubject: {evil}\na<b>: 1\n\n{TEXT}"), title=evil).html()
    tags, texts, parser = [], [], HTMLParser()
    parser.handle_starttag = lambda name, attributes: tags.append((name, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(page)
    assert not [tag for tag in tags if tag[0] in ("script", "img", "link", "b") or tag[1].keys() & {"src", "href"}]
    assert ("url(" in page, texts.count(evil)) == (False, 3)
    assert all(it.keys() & {"aria-hidden", "aria-label"} for name, it in tags if name == "svg")
    assert '<th scope="row">1940s</th><td>2</td>' in page


def test_stray_years_do_not_squeeze_the_chart():
    page = report(parse(f"{TEXT}\nerc: A | B | BCE0500 | c\n\nerc: A | B | 9999 | d")).html()
    assert "for the chart: 2 records" in page
    assert "500 BCE" in page


def test_no_records():
    found = report([])
    assert (str(found), "None was found" in found.html()) == ("Records: 0 records\n\nNo problems.", True)


def test_the_command(tmp_path, capsys):
    with Catalog(store := tmp_path / "store") as catalog:
        catalog.load(parse(TEXT))
    assert main(["report", "--store", str(store), "--format", "json"]) == 0
    numbers = json.loads(capsys.readouterr().out)
    assert (numbers["title"], numbers["decades"]) == ("store", {"1940": 2, "1960": 1})
    (source := tmp_path / "a.txt").write_text(TEXT)
    assert main(["report", str(source), "-o", str(tmp_path / "a.html")]) == 0
    page = (tmp_path / "a.html").read_text("utf-8")
    assert ("a.txt, line 4" in page, str(tmp_path) in page) == (True, False)
    assert [main(["report", str(source), "-o", str(it)]) for it in (source, tmp_path / "a.pdf")] == [2, 2]
    assert source.read_text() == TEXT


def test_a_callback_is_refused_by_its_name():
    with pytest.raises(TypeError, match="report takes no on_warning"):
        report([], on_warning=print)

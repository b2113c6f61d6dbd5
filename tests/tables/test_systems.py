"""Tables with the headings and the conventions of other systems' exports."""

import pytest

import kernel_rdf
from kernel_rdf.errors.reporting import SILENT
from kernel_rdf.formats.tables.rows import row_reader
from kernel_rdf.model.label_map import LabelMap, Rule
from tests.support import canonical

EXPORTS = {
    "EZID": (
        "_id,_created,_target,_mappedCreator,_mappedTitle,_mappedDate\n"
        'doi:10.5072/FK2T,1700000000,https://example.org/a%20b,"Ruiz, Ana; Zorn, Max",Tides; a survey,1901\n',
        "info:doi/10.5072/FK2T",
    ),
    "EZID with an embedded record": (
        '_id,erc\nark:/99999/fk4t,"who: Ruiz, Ana; Zorn, Max what: Tides; a survey when: 1901"\n',
        "info:ark/99999/fk4t",
    ),
    "DSpace": (
        "id,collection,dc.contributor.author,dc.contributor.author[en_US],dc.date.accessioned,dc.date.available[],"
        "dc.date.issued[],dc.identifier.doi,dc.identifier.uri,dc.title[en_US],dc.title.alternative\n"
        '7,123456789/2,"Ruiz, Ana::0f-1e::600","Zorn, Max||Ruiz, Ana",2020-01-01T10:00:00Z,2020-01-01,1901,10.5072/x,'
        "http://hdl.handle.net/123456789/7,Tides; a survey,Waves\n",
        "info:hdl/123456789/7",
    ),
    "Omeka Classic": (
        "Dublin Core:Title,Dublin Core:Creator,Dublin Core:Date,Dublin Core:Identifier,Item Type Metadata:Text\n"
        'Tides; a survey,"Ruiz, Ana^^Zorn, Max",1901,ark:/99999/fk4t,words\n',
        "info:ark/99999/fk4t",
    ),
    "Omeka S": (
        "o:id,o:created,dcterms:title:literal,dcterms:creator:literal,dcterms:created,dcterms:modified,dcterms:identifier\n"
        '7,2020-01-01,Tides; a survey,"Ruiz, Ana|Zorn, Max",1901,2020,ark:/99999/fk4t\n',
        "info:ark/99999/fk4t",
    ),
    "Zotero": (
        '\ufeff"Key","Publication Year","Author","Title","Publication Title","ISBN","DOI","Url","Date Added"\n'
        '"K","1901","Ruiz, Ana; Zorn, Max","Tides; a survey","Seas","9780306406157","","https://example.org/t","2020"',
        "https://example.org/t",
    ),
    "CONTENTdm": (
        "Title\tCreator\tDate Original\tNotes\tDate created\tDate modified\tReference URL\tCONTENTdm number\n"
        'Tides; a survey\tRuiz, Ana; Zorn, Max;\t1901\t"Open\t2020-01-01\t2020-01-02\thttps://example.org/id/7\t7\n',
        "https://example.org/id/7",
    ),
}


@pytest.mark.parametrize("system", EXPORTS)
def test_an_export_needs_no_options(system):
    text, subject = EXPORTS[system]
    problems = []
    [record] = kernel_rdf.parse(text, on_warning=problems.append)
    cited = record.citation
    assert (cited.creators, cited.title, cited.years) == (("Ruiz, Ana", "Zorn, Max"), "Tides; a survey", (1901, 1901))
    assert record.subject == subject
    assert canonical(kernel_rdf.serialize(record), on_warning=problems.append) == str(record)
    assert kernel_rdf.parse(str(record)) == [record]
    assert problems == []
    assert not str(record).startswith("erc:")


@pytest.mark.parametrize(
    "headings", ["Date created,Date modified", "dc.date.accessioned,dc.date.available", "Date Added,Date/Time Added"]
)
def test_bookkeeping_is_never_the_year(headings):
    assert kernel_rdf.parse(f"Title,{headings}\nA,2020,2021\n", "csv")[0].citation.years is None


def test_an_authority_is_kept():
    assert str(kernel_rdf.parse(EXPORTS["DSpace"][0])[0].get("authority")) == "Ruiz, Ana = 0f-1e"


def test_contentdm_keeps_its_quotes():
    [record] = kernel_rdf.parse('Title\tCreator\tCONTENTdm number\n"Tides"\t"Bud" Ruiz\t7\n')
    assert (record.citation.title, record.citation.creators) == ('"Tides"', ('"Bud" Ruiz',))


def test_a_heading_can_be_chosen():
    assert canonical("Title,Author,Editor\nA,B,C\n", labels_only="author") == "creator/Author: B\n"


def test_a_mapped_heading_stays_local():
    rules = LabelMap((Rule("Author", "http://purl.org/dc/terms/contributor"), Rule("Places", separator="/")))
    entry = row_reader(("Author", "Places"), False, rules).entry(["A; B", "x; y / z"], None, 0, SILENT)
    assert entry.outline.names == ("Author", "Places")
    assert [[it.text for it in values] for values in entry.values] == [["A", "B"], ["x; y", "z"]]


def test_each_row_is_dated_by_the_best_date_that_it_has():
    table = (
        "id,collection,dc.title,dc.date,dc.date.issued,dc.date.created,dc.date.copyright\n"
        "1,c,A,2012,1894,1890,\n2,c,B,,,1901,1960\n3,c,C,,,,1960\n4,c,D,1950,,1901,\n"
    )
    records = kernel_rdf.parse(table)
    assert [it.citation.years for it in records] == [(year, year) for year in (1894, 1901, 1960, 1950)]
    assert "date.other: 2012" in str(records[0])


@pytest.mark.parametrize(
    ("own", "years"), [("Date Created", (1901, 1901)), ("Creation Date", (1901, 1901)), ("Era", None)]
)
def test_contentdm_has_a_date_created_of_its_own(own, years):
    table = f"Title\t{own}\tDate created\tDate modified\tCONTENTdm number\nMill\t1901\t2010-01-01\t2011-01-01\t1\n"
    assert kernel_rdf.parse(table)[0].citation.years == years
    assert "probable-typo" not in kernel_rdf.validate(kernel_rdf.parse(table)).counts


def test_omeka_headings_give_subjects_and_labels_that_read_back():
    table = "Dublin Core : Title,Dublin Core : Spatial Coverage,Item URI,bibo:doi\nA,Kent,https://a.example/1,\nB,,,10.5072/b\n"
    records, warnings = kernel_rdf.parse(table), []
    assert [it.subject for it in records] == ["https://a.example/1", "info:doi/10.5072/B"]
    assert kernel_rdf.parse(kernel_rdf.serialize(records, "anvl"), on_warning=warnings.append) == records
    assert not warnings

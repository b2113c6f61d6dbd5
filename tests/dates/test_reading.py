import pytest

from kernel_rdf.dates import EDTF, DateReading, is_placeholder, read_date

XSD = "http://www.w3.org/2001/XMLSchema#"
POINTS = {
    ("0384", "gYear"): ["0384", "AD 384", "384 CE"],
    ("1954", "gYear"): ["[:] 1954", "[1954]", "c1954", "©1954", "1954]", "1954.", "19[54]", "1954-00-00", "19540000"],
    ("2020-04", "gYearMonth"): ["20200400", "2020-04", "2020-04-00", "April, 2020", "2020 Apr.", "04/2020", "2020.04"],
    ("2009-04-23", "date"): [
        "20090423",
        "2009.04.23",
        "2009/4/23",
        "April 23, 2009",
        "Thursday, 23rd of April 2009",
        "23-APR-2009",
        "2009 April 23",
        "4/23/2009",
        "23.04.2009",
    ],
    ("1989-01-01", "date"): ["1-1-1989"],
    ("2000-02-29", "date"): ["20000229"],
    ("1999-09-16Z", "date"): ["19990916_Z"],
    ("1999-09-16T14:00:00", "dateTime"): [
        "1999091614",
        "199909161400",
        "1999.09.16_14:00:00",
        "Sept. 16, 1999 2:00 pm",
    ],
    ("1999-09-16T14:59:03.25", "dateTime"): ["1999091614590325", "19990916145903.25"],
    ("1999-09-16T14:59:03Z", "dateTime"): ["19990916145903_z", "19990916145903_GMT", "19990916T145903Z"],
    ("1999-09-16T14:59:03-01:00", "dateTime"): ["19990916145903_0100", "1999-09-16 14:59:03-01"],
    ("1999-09-16T14:59:03+01:00", "dateTime"): ["19990916145903_2300", "Thu, 16 Sep 1999 14:59:03 +0100"],
}


@pytest.mark.parametrize(("text", "literal"), [(text, literal) for literal, texts in POINTS.items() for text in texts])
def test_a_point_is_xsd(text, literal):
    lexical, datatype = literal
    year = int(lexical[:4])
    assert read_date(text) == (lexical, XSD + datatype, year, year, False, False)


@pytest.mark.parametrize(
    ("texts", "lexical", "earliest", "latest"),
    [
        (["1958~", "ca. 1958", "circa 1958", "[ca. 1958]", "ca, 1958", "c. 1958"], "1958~", 1958, 1958),
        (["20020800~"], "2002-08~", 2002, 2002),
        (["1970?", "[1970?]"], "1970?", 1970, 1970),
        (["BCE0551", "bce0551", "551 B.C."], "-0550", -550, -550),
        (["BCE0001"], "0000", 0, 0),
        (["BCE0551-BCE0479", "551-479 BC", "-0550/-0478"], "-0550/-0478", -550, -478),
        (["1996-1997", "1996\t\tto\t\t1997", "1996/1997", "1996\u20131997", "1996 - 1997"], "1996/1997", 1996, 1997),
        (["1860~-1872"], "1860~/1872", 1860, 1872),
        (["[ca. 1855-1858]", "ca. 1855-ca. 1858"], "1855~/1858~", 1855, 1858),
        (["1-1-1989 to 12-31-1989", "1989-01-01-1989-12-31"], "1989-01-01/1989-12-31", 1989, 1989),
        (["2004-", "2004-present", "2004/.."], "2004/..", 2004, None),
        (["-1872", "../1872"], "../1872", None, 1872),
        (["1952, 1958-1967, 1985", "[:] 1952,1958-1967,1985"], "{1952,1958..1967,1985}", 1952, 1985),
        (["1985, 1952"], "{1985,1952}", 1952, 1985),
        (["[185-]", "1850s", "1850's", "185u"], "185X", 1850, 1859),
        (["[18--]", "18uu"], "18XX", 1800, 1899),
    ],
)
def test_the_rest_is_edtf(texts, lexical, earliest, latest):
    expected = (lexical, EDTF, earliest, latest, earliest is None, latest is None)
    assert {text: read_date(text) for text in texts} == dict.fromkeys(texts, expected)


@pytest.mark.parametrize(
    ("text", "earliest", "latest"),
    [
        ("1999091614~", 1999, 1999),
        ("1999091614-2000091614", 1999, 2000),
        ("1952, 1958~-1967", 1952, 1967),
        ("19990916145903_CST", 1999, 1999),
        ("19981231235960", 1998, 1998),
        ("2009-04-23T24:00:00", 2009, 2009),
        ("9/7/2016", 2016, 2016),
        ("Summer 1957", 1957, 1957),
        ("late 1957", 1957, 1957),
        ("Revised July 8, 1998", 1998, 1998),
        ("May 14-June 2, 1914", 1914, 1914),
        ("Box 1234, about spring 1950", 1950, 1950),
        ("1950 [i.e. 1951]", 1951, 1951),
        ("[between 1803 and 1807]", 1803, 1807),
        ("[1667,1668]", 1667, 1668),
        ("1914-18", 1914, 1918),
        ("1999-00", 1999, 2000),
        ("ca. 1920s", 1920, 1929),
        ("194-?", 1940, 1949),
        ("early 18--", 1800, 1899),
        ("1950s-60s", 1950, 1969),
        ("before 1950", None, 1950),
        ("not before 1950", 1950, None),
        ("Summer 1957-", 1957, None),
        ("Reprinted 1950", 1950, 1950),
        ("n.d. [1950]", 1950, 1950),
        ("MDCCL [i.e. 1751]", 1751, 1751),
        ("vol. 3, no. 45 (1950)", 1950, 1950),
        ("1950-1960 (bulk 1955)", 1950, 1960),
        ("Thu Sep 16 14:59:03 PDT 1999", 1999, 1999),
        ("April 23, 2009 at 5 pm", 2009, 2009),
        ("2020-W15", 2020, 2020),
        ("since 1950 until 1960", 1950, 1960),
        ("published by 1950", None, 1950),
        ("printed before 1950", None, 1950),
        ("from 1950 on", 1950, None),
    ],
)
def test_a_plain_string_whose_years_are_certain(text, earliest, latest):
    assert read_date(text) == (text, "", earliest, latest, earliest is None, latest is None)


@pytest.mark.parametrize(
    "text",
    [
        *["", "undated", "n.d.", "19", "192?", "981207", "202004", "0000", "BCE0000", "\uff11\uff19\uff19\uff19"],
        *["20010230", "19000229", "19404200", "2001-02-30", "February 30, 2001", "13/13/2016", "1999091625"],
        *["2000-1996", "2000 to 1996", "2003/04", "1900s", "1/2/98 to 3/4/1999", "Dec 28-Jan 3, 1915"],
        *[
            "1400 AH",
            "spring of 1200 BC",
            "Box 1234",
            "A1999",
            "3.1415",
            "April 23, 2009 1530",
            "http://a.example/1999",
        ],
        *["towards the war of 1950", "London, 1950", "≤1950", "<1950>", "1950 ± 30", "1950 +/- 30"],
        *["1950 or", "spring, and 1950 until", "950-1050", "1903  15-1474", "2020-W01", "printed -1950"],
        pytest.param("1999-" * 200_000, id="a megabyte"),
    ],
)
def test_nothing_is_guessed(text):
    assert read_date(text) == DateReading(text)


@pytest.mark.parametrize("text", ["0000", " 0000 ", "00000000", "0000-00-00", "00/00/0000", "0000-00-00T00:00:00Z"])
def test_all_zeros_are_a_placeholder(text):
    assert is_placeholder(text)
    assert read_date(text) == DateReading(text)


@pytest.mark.parametrize("text", ["", "0", "0001", "20000000", "0000-01-01", "0000-1950", "BCE0000", "n.d."])
def test_other_texts_are_no_placeholder(text):
    assert not is_placeholder(text)

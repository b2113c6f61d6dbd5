import pytest

from kernel_rdf.dates import EDTF, date_key, is_temper, to_temper, typed_to_temper

XSD = "http://www.w3.org/2001/XMLSchema#"


@pytest.mark.parametrize(
    "text", ["1999", "20070500", "bce0551", "1850~", "-1872", "1952,1958-1967", "19990916145903_PST"]
)
def test_temper_is_left_as_it_is(text):
    assert is_temper(text)
    assert to_temper(text) == text


@pytest.mark.parametrize(
    ("text", "spelling"),
    [
        ("April 23, 2009", "20090423"),
        ("2020-04", "20200400"),
        ("2018-03-07T05:36:51-08:00", "20180307053651_0800"),
        ("2018-03-07T05:36:51.5+05:30", "201803070536515_1830"),
        ("{1952,1958..1967}", "1952, 1958-1967"),
        ("../1872", "-1872"),
        ("2018-03-07T05:36:51+13:00", None),
        *((text, None) for text in ["", "-", "1999,,2000", "981207", "20010230", "9/7/2016", "185X", "1970?", "2004/"]),
    ],
)
def test_other_spellings(text, spelling):
    assert not is_temper(text)
    assert to_temper(text) == spelling


@pytest.mark.parametrize(
    ("lexical", "datatype", "spelling"),
    [
        ("-0550", XSD + "gYear", "BCE0551"),
        ("-384", XSD + "gYear", "BCE0385"),
        ("384", XSD + "gYear", "0384"),
        ("0000", XSD + "gYear", "BCE0001"),
        ("2001-05:00", XSD + "gYear", "2001_0500"),
        ("12001", XSD + "gYear", None),
        ("2001-05-02Z", XSD + "date", "20010502_Z"),
        ("2001", XSD + "date", "2001"),
        ("May 2, 2001", XSD + "date", "20010502"),
        ("01-02-03", XSD + "date", None),
        ("2001-02-30", XSD + "date", None),
        ("2001-05-02T10:30+01:00", "http://purl.org/dc/terms/W3CDTF", "200105021030_2300"),
        ("-0550~", EDTF, "BCE0551~"),
        ("[1667]", EDTF, None),
        ("-1872", XSD + "string", "-1872"),
        ("-1872", XSD + "integer", None),
    ],
)
def test_typed_literals(lexical, datatype, spelling):
    assert typed_to_temper(lexical, datatype) == spelling


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("1999-09-16T14:59:03Z", "1999-09-16T14:59:03+00:00", True),
        ("1999-09-16T14:59:00", "1999-09-16T14:59:00.000", True),
        ("1999-09-16T14:59:03.1234567", "1999-09-16T14:59:03.123456", True),
        ("1999-12-31T23:30:00-01:00", "2000-01-01T00:30:00Z", True),
        ("-384", "-0384", True),
        ("1999-09-16Z", "1999-09-16", True),
        ("1999-09-16T14:59:03", "1999-09-16T14:59:03Z", False),
        ("1999-09-16T14:59:03Z", "1999-09-16T14:59:30Z", False),
        ("1999-09-16T00:00:00", "1999-09-16", False),
        ("-0384", "0384", False),
        ("1999", "1999~", False),
        ("junk", "2001-02-30", False),
    ],
)
def test_respellings_share_a_key(a, b, expected):
    assert (date_key(a) == date_key(b)) == expected

import random

import pytest
from edtf import parse_edtf
from edtf.parser.edtf_exceptions import EDTFParseException

from kernel_rdf.dates import EDTF, DateReading, former_literal, read_date, to_temper


@pytest.mark.parametrize(
    ("text", "earliest", "latest"),
    [
        ("2019-~12/2020", 2019, 2020),
        ("2019?-12/2020", 2019, 2020),
        ("?2004-06-~11", 2004, 2004),
        ("2001-21/2002-23", 2001, 2002),
        ("2001-21~", 2001, 2001),
        ("1985-XX-XX", 1985, 1985),
        ("1XXX-12", 1000, 1999),
        ("1X5X", 1050, 1959),
        ("-1985-~04", -1985, -1985),
        ("[1667,1670..1672]", 1667, 1672),
        ("[..-1985-02]", None, -1985),
        ("[1760-12..]", 1760, None),
        ("/1985-~04", None, 1985),
    ],
)
def test_other_forms_keep_their_text_and_give_years(text, earliest, latest):
    assert read_date(text) == (text, "", earliest, latest, earliest is None, latest is None)
    assert to_temper(text) is None


@pytest.mark.parametrize(
    "text",
    ["XXXX-12-XX", "Y170000002", "Y-17E7", "1950S2", "2001-21", "2001-33", "-198X", "2019-~02-30", "2020-~12/2019"],
)
def test_forms_that_give_no_year(text):
    assert read_date(text) == DateReading(text)


def generated(count):
    chance = random.Random(1)

    def point():
        year = chance.choice(["2001", "2019", "201X", "19XX", "1X5X", "-1985", "0384"])
        month, day = chance.choice(["02", "12", "XX", "1X"]), chance.choice(["11", "XX"])
        parts = chance.choice([[year], [year, chance.choice(["21", "33"])], [year, month], [year, month, day]])
        return "-".join(chance.choice(["{}"] * 9 + ["~{}", "?{}", "{}%"]).format(part) for part in parts)

    forms = ["{}", "{}/{}", "{}/{}", "../{}", "{}/", "[{},{}]", "{{{}..{}}}", "[..{}]", "[{}..]"]
    # A negative year alone is TEMPER's open start.
    return {chance.choice(forms).format(point(), point()) for _ in range(count)} - {"-1985"}


def test_years_are_those_of_the_edtf_package_or_none():
    compared = 0
    for text in sorted(generated(500)):
        reading = read_date(text)
        if reading[2:4] == (None, None):
            continue
        try:
            parsed = parse_edtf(text)
            bounds = parsed.lower_strict(), parsed.upper_strict()
        except (EDTFParseException, AttributeError, TypeError, ValueError):
            # The package fails on some valid forms.
            continue
        assert all(year is None or year == bound.tm_year for year, bound in zip(reading[2:4], bounds, strict=True)), (
            text
        )
        compared += 1
    assert compared > 50


@pytest.mark.parametrize(
    ("text", "former", "lexical"),
    [
        ("2019-~12/2020", "2019/2020-12~", "2019-~12/2020"),
        ("2019-06-~11/2020", "2019-06/2020-11~", "2019-06-~11/2020"),
        ("[2019-12/2020]", "2019/2020-12", "2019-12/2020"),
        ("BC 1500-1400", "-1499/1400", "-1499/-1399"),
    ],
)
def test_the_first_releases_wrong_literals_are_known(text, former, lexical):
    assert former_literal(text) == (former, EDTF)
    assert read_date(text).lexical == lexical


@pytest.mark.parametrize(
    "text",
    [
        "1999",
        "2019-12/2020",
        "1/2019-12/2020",
        "2019-06-11-2020",
        "BC 551 to 2018",
        "avril 1918",
        "Summer 1957",
        "0000",
        "",
    ],
)
def test_other_texts_have_no_former_literal(text):
    assert former_literal(text) is None

from datetime import date, datetime

import rdflib
from edtf import parse_edtf
from hypothesis import given, settings
from hypothesis import strategies as st

from kernel_rdf.dates import EDTF, date_key, is_temper, read_date, to_temper, typed_to_temper
from kernel_rdf.dates.reading import read_in_full

days = st.dates().map(lambda day: day.isoformat().replace("-", ""))
calendar_points = st.one_of(days, days.map(lambda day: day[:4]), days.map(lambda day: day[:6] + "00"))
points = st.builds("{}{}{}".format, st.sampled_from(["", "", "BCE"]), calendar_points, st.sampled_from(["", "", "~"]))
ends = points | st.just("")
temper_like = st.lists(points | st.builds("{}-{}".format, ends, ends), min_size=1, max_size=3).map(", ".join)

PIECES = ["1999", "2004", "0000", "02", "12", "29", "31", "-", "/", ", ", " to ", "~", "?", "ca. ", "[:] ", "May ", "s"]
PIECES += ["vers ", "avant ", "années ", " avril ", " a. C.", " г.", " bis ", "年", "4月", " h", "no "]
jumbles = st.lists(st.sampled_from(PIECES), max_size=7).map("".join)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)


def assert_well_typed(reading):
    if reading.datatype == EDTF:
        parsed = parse_edtf(reading.lexical)
        if not reading.open_start and not reading.open_end:
            assert (parsed.lower_strict().tm_year, parsed.upper_strict().tm_year) == reading[2:4]
    else:
        assert not rdflib.Literal(reading.lexical, datatype=reading.datatype).ill_typed
        assert int(reading.lexical[:4]) == reading.earliest == reading.latest


@seeded
@given(temper_like | jumbles)
def test_a_literal_is_well_typed_or_the_text_itself(text):
    reading = read_date(text)
    if reading.datatype:
        assert_well_typed(reading)
    else:
        assert reading.lexical == text


@seeded
@given(temper_like | jumbles)
def test_the_temper_spelling_says_the_same(text):
    reading = read_date(text)
    for spelling in filter(None, [to_temper(text), reading.datatype and typed_to_temper(*reading[:2])]):
        assert is_temper(spelling)
        assert read_date(spelling)[1:] == reading[1:]


@seeded
@given(st.datetimes(), st.sampled_from(["", "Z", "+05:30", "-12:00"]))
def test_a_time_survives_temper_and_rdflib(moment, zone):
    lexical = moment.isoformat() + zone
    reading = read_date(to_temper(lexical))
    assert reading.lexical == lexical
    assert date_key(lexical) == date_key(str(rdflib.Literal(lexical, datatype=reading.datatype)))
    assert datetime.fromisoformat(reading.lexical).year == reading.earliest


def test_the_shortcuts_agree_with_the_full_reader():
    forms = ["1999{}{}", "1999-{}-{}", "[:] 1999-{}-{}T10:30:00-08:00", "1999-06-15 to 1999-{}-{}", "1999-{}-{}/2000"]
    forms += ["1999-{}-{}-2000"]
    texts = [form.format(f"{month:02}", f"{day:02}") for form in forms for month in range(14) for day in range(33)]
    texts += ["1999", "ca. 1999", "[:] 1999-2000", "2000-1999", date.max.isoformat()]
    assert [read_date(text) for text in texts] == [read_in_full(text) for text in texts]

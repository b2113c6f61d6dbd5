import subprocess
import sys

import pytest
from babel import Locale

from kernel_rdf.dates import DateReading, read_date, to_temper
from kernel_rdf.dates.languages import calendar_names
from kernel_rdf.dates.languages.words import BOUND_COMES_LAST, WORDS
from tests.dates import make_calendar_names as cldr
from tests.support import ROOT

LITERALS = {
    "1918-04-05": "5 avril 1918|le vendredi 5 avril 1918|05-avr-1918|Fr., 5. April 1918|5 de abril de 1918|"
    "5 aprile 1918|5 d’abril de 1918|den 5 april 1918|5. huhtikuuta 1918|5 kwietnia 1918 r.|5. dubna 1918|"
    "1918. április 5.|5 aprilie 1918|5 апреля 1918 г.|5 Απριλίου 1918|die 5 Aprilis 1918|5.IV.1918|"
    "1918年4月5日|１９１８年４月５日|1918년 4월 5일",
    "1918-02": "février 1918|fevrier 1918|fe\u0301vrier 1918|ΦΕΒΡΟΥΑΡΙΟΣ 1918|Feber 1918|1918年2月",
    "1918-05-01": "1er mai 1918|1º de mayo de 1918|1° maggio 1918",
    "1950": "en 1950|im Jahre 1950|1950 г.|1950-ben|anno Domini 1950|1950 d.C.|1950 n. Chr.|1950年",
    "1950~": "vers 1950|um 1950|hacia 1950|ок. 1950|1950 körül|kolem roku 1950|1950年頃",
    "195X": "années 1950|1950er|1950er Jahre|anni 1950|década de 1950|1950-talet|1950'erne|1950-е годы|1950年代",
    "1914/1918": "de 1914 à 1918|von 1914 bis 1918|dal 1914 al 1918|desde 1914 hasta 1918|années 1914-1918|"
    "с 1914 по 1918 г.|1914-től 1918-ig|1914-1918年",
    "-1499": "1500 a. C.|1500 av. J.-C.|1500 v. Chr.|1500 г. до н. э.|1500 p.n.e.|Kr. e. 1500|1500 π.Χ.|紀元前1500年",
    "-1499/-1399": "1500-1400 a.C.|Kr. e. 1500-1400|公元前1500年-1400年",
    "-0043~": "vers 44 av. J.-C.",
    "0800": "800 n. Chr.|800 jKr.",
}
YEARS = {
    (None, 1950): "avant 1950|vor dem 3. März 1950|antes de 1950|prima del 1950|do 3 marca 1950|до 1950 г.|"
    "1950 előtt|ennen vuotta 1950|non post 1950|imprimé avant 1950|1950年以前",
    (1950, None): "après 1950|nach 1950|des de 1950|na 1950|po 3 kwietnia 1950|vuoden 1950 jälkeen|1950 et après",
    (1950, 1950): "l'été 1950|Ende 1950|kesä 1950|avril-mai 1950|listopad 1950|11 listopada 1950|IV 1950|1950年春",
    (1950, 1959): "fin des années 1950|Anfang der 1950er Jahre",
    (1914, 1918): "entre 1914 et 1918|zwischen 1914 und 1918|tra il 1914 e il 1918|1914 és 1918 között",
}
NO_YEAR = (
    "1500 A.C.|a.C. 1500|1500 e.Kr.|i. e. 1500|i. e. 1500 - i. e. 1400|v. 1950|a. 1950|avant 1500 av. J.-C.|"
    "années 1950-1960|années 1900|1900-talet|vor 1950 Jahren|1500 años antes de Cristo|1950 ago|1950 avant|1950 bis|"
    "avant 1950 ou après 1960|30 février 1918|28 décembre-3 janvier 1915|na rok 1950|avril 5710|1400 H|abril 1400 h.|"
    "1400 г. х.|1400 ش|1950 öncesi|avant März 1950|昭和25年|民國107年4月|107年4月|檀紀4283年|2493年|1950年前|1950年度"
)
MEANINGS = {
    **dict.fromkeys(["before", "until", "not after"], (None, 1950)),
    **dict.fromkeys(["after", "since", "not before"], (1950, None)),
    **dict.fromkeys(["decade", "s"], (1950, 1959)),
    **dict.fromkeys(["to", "and", "or"], (1950, 1960)),
    "bc": (-1949, -1949),
}
# Each means one thing in one language and another in the next.
AMBIGUOUS = {"v", "e Kr", "eKr", "fins"}


def each(table):
    return [(text, expected) for expected, texts in table.items() for text in texts.split("|")]


@pytest.mark.parametrize(("text", "lexical"), each(LITERALS))
def test_a_date_in_another_language_is_typed(text, lexical):
    reading = read_date(text)
    assert reading.datatype
    assert reading.lexical == lexical


@pytest.mark.parametrize(("text", "years"), each(YEARS))
def test_wording_in_another_language_gives_years(text, years):
    assert read_date(text) == (text, "", *years, years[0] is None, years[1] is None)
    assert to_temper(text) is None


@pytest.mark.parametrize("text", NO_YEAR.split("|"))
def test_doubt_gives_no_year(text):
    assert read_date(text) == DateReading(text)
    assert to_temper(text) is None


def test_a_translated_date_has_a_temper_spelling():
    assert [to_temper(text) for text in ["5 avril 1918", "um 1950", "551 a.C."]] == ["19180405", "1950~", "BCE0551"]


def example(language, meaning, entry):
    if meaning in ("to", "and", "or"):
        return f"1950 {entry} 1960"
    if entry.startswith("-"):
        return f"1950{entry}"
    return f"1950 {entry}" if meaning in ("bc", "ad", "s") or language in BOUND_COMES_LAST else f"{entry} 1950"


@pytest.mark.parametrize("language", WORDS)
def test_no_word_is_hidden_by_another_language(language):
    expected = {
        example(language, meaning, entry): (None, None) if entry in AMBIGUOUS else MEANINGS.get(meaning, (1950, 1950))
        for meaning, entries in WORDS[language].items()
        if meaning not in ("", "from")
        for entry in entries.split(", ")
    }
    assert {text: read_date(text)[2:4] for text in expected} == expected


@pytest.mark.parametrize("language", cldr.LANGUAGES)
def test_babels_month_names_never_give_another_month(language):
    months = Locale.parse(language).months
    readings = [
        (read_date(f"5 {months[context][width][month]} 1918"), f"1918-{month:02}-05")
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
        for month in range(1, 13)
    ]
    assert all(reading.lexical == day for reading, day in readings if reading.datatype)
    assert all(reading.earliest in (1918, None) for reading, _ in readings)
    assert sum(reading.lexical == day for reading, day in readings[:12]) >= 10


@pytest.mark.parametrize("language", cldr.LANGUAGES)
def test_the_table_is_close_to_babel(language):
    """Each CLDR release respells a few names."""
    ours = [*calendar_names.MONTHS[language], calendar_names.WEEKDAYS[language]]
    theirs = [*cldr.months(language), cldr.weekdays(language, "wide")]
    assert all(set(a.split(", ")) & set(b.split(", ")) for a, b in zip(ours, theirs, strict=True))


def test_english_dates_load_no_table_and_none_loads_babel():
    script = (
        "import sys; from kernel_rdf.dates import read_date\n"
        "read_date('Summer 1957'); assert 'kernel_rdf.dates.languages' not in sys.modules\n"
        "assert read_date('été 1957').latest == 1957 and 'babel' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)

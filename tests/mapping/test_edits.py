"""The triples are the truth."""

import random
import re
from zlib import crc32

import pytest

from kernel_rdf import parse, serialize
from kernel_rdf.mapping import triples_by_subject
from tests.support import EXAMPLES, TURTLE_PREFIXES
from tests.test_round_trip import check_round_trip

RECORD = "erc:\nwhere: PMID 1\nwho:, Zeller, Ann; Abara, Ben\nwhat: Tides\nnote: twice\nwhen: 2001\nnote: twice\n"


def edited(text=RECORD, replace=(), delete=None, add=""):
    """The text and the problem codes that come back after an edit to the N-Triples."""
    lines = serialize(parse(text), "nt").splitlines()
    for predicate, old, new in replace:
        lines = [line.replace(old, new) if f"{predicate}>" in line else line for line in lines]
    lines = [line for line in lines if not (delete and re.search(delete, line))]
    warnings = []
    document = TURTLE_PREFIXES + "\n".join(lines) + (f"\n<{parse(text)[0].subject}> {add} ." if add else "")
    records = parse(document, on_warning=warnings.append)
    assert parse(serialize(records, "anvl")) == records
    return serialize(records, "anvl"), [warning.code for warning in warnings]


def test_an_edited_value_comes_back_in_its_place_and_wins_over_dublin_core():
    assert edited(replace=[("h1", "Zeller", "Keller")]) == (RECORD.replace("Zeller", "Keller"), ["derived-conflict"])


def test_an_edit_to_both_layers_is_no_conflict():
    assert edited(replace=[("", "Tides", "A; b")]) == (RECORD.replace(" Tides", "; A; b"), [])


def test_an_edited_value_that_was_repeated():
    assert edited(replace=[("h601", "twice", "again")]) == (RECORD.replace("twice", "again"), [])


def test_two_edits_to_one_term_keep_their_places():
    text, _ = edited(replace=[("h1", "Zeller", "Zeiler"), ("h1", "Abara", "Abarra")])
    assert text == RECORD.replace("Zeller", "Zeiler").replace("Abara", "Abarra")


def test_a_conflict_shows_the_language_that_makes_it_one():
    (record,), problems = parse(RECORD), []
    parse(f'{serialize(record)}<{record.subject}> dcterms:title "Tides"@en .', on_warning=problems.append)
    assert 'dcterms:title "Tides"@en disagrees' in problems[0].message


def test_edits_that_cannot_be_told_apart_are_warned_of():
    text, codes = edited("note: a; b\n", replace=[("h601", '"a"', '"y"'), ("h601", '"b"', '"x"')])
    assert (text, codes) == ("note: x; y\n", ["ambiguous-edit"])


def test_a_deleted_value_is_gone_and_its_stale_dublin_core_does_not_bring_it_back():
    assert edited(delete="/h2>") == (RECORD.replace("what: Tides\n", ""), ["derived-conflict"])
    assert edited(delete="Abara")[0] == RECORD.replace("; Abara, Ben", "")
    assert edited("erc: a | b | 2001 | PMID 1\n", delete='"b"') == ("erc: a | | 2001 | PMID 1\n", [])


def test_an_added_value_is_appended():
    text, codes = edited(add='erc:h1 "Moss, C" ; erc:h501 "Marées"@fr ; label:shelf_x002F_2 "a\\nb"')
    assert (text, codes) == (RECORD + "who: Moss, C\ntitle: (fr) Marées\nshelf/2: a b\n", [])


def test_an_added_value_stays_out_of_an_ark_segment():
    text, _ = edited("erc:\nwhere: PMID 1\nerc-support:\nwho: Archive\n", add='erc:h1 "Author"')
    assert text == "erc:\nwhere: PMID 1\nwho: Author\nerc-support:\nwho: Archive\n"


def test_an_addition_to_an_ezid_record_repeats_no_label():
    text, codes = edited(":: ark:/99999/x\nerc.who: A\n", add='erc:h1 "B" ; erc:h501 "a\\nb"')
    assert (text, codes) == (":: ark:/99999/x\nerc.who: A; B\ndc.title: a%0Ab\n", [])


def test_an_added_ezid_label_does_not_change_the_dialect():
    assert edited("where: PMID 1\n", add='label:_target "a%20b"')[0] == "erc:\nwhere: PMID 1\n_target: a%20b\n"


def test_an_edit_that_no_longer_fits_its_place():
    text, _ = edited("erc: a | b\n", delete='"b"', add='erc:h2 "c | d"^^kr:Value')
    assert text == "erc: a |\nwhat: c | d\n"


def test_dublin_core_that_no_kernel_value_feeds_comes_back_as_an_element():
    assert edited(add='dcterms:publisher "Example Press"') == (RECORD + "publisher: Example Press\n", [])
    assert edited(add='dcterms:title "Other"') == (RECORD, ["derived-conflict"])
    assert edited(add='dcterms:audience "all"') == (RECORD, ["unmapped-property"])


def test_a_store_s_respelling_is_no_disagreement():
    text = "when: 19990916145903_z\nwhat: (pt-BR) a\n"
    assert edited(text, replace=[("date", "03Z", "03.000+00:00"), ("title", "pt-BR", "pt-br")]) == (text, [])


IN_VOCABULARY_ORDER = "erc:\nwho: Abara, Ben\nwho: Zeller, Ann\nwhat: Tides\nwhen: 2001\nwhere: PMID 1\nnote: twice\n"


def test_without_a_layout_all_values_come_back():
    assert edited(delete="#layout>")[0] == IN_VOCABULARY_ORDER
    assert serialize(parse(serialize(parse(RECORD), profile="kernel")), "anvl") == IN_VOCABULARY_ORDER


def test_without_a_layout_the_lost_word_order_mark_is_no_disagreement():
    assert edited(delete="#layout>")[1] == []


@pytest.mark.parametrize(
    ("old", "new"), [("v1", "v2"), ("v1 ", ""), (" =", " "), ("what:", "what:|"), ("what:", "a%0Ab:")]
)
def test_with_a_damaged_layout_all_values_come_back(old, new):
    assert edited(replace=[("layout", old, new)]) == (IN_VOCABULARY_ORDER, ["bad-layout"])


def test_no_damage_to_a_layout_loses_a_value():
    chance = random.Random(0)
    (layout,) = re.findall('"(v1 .*)"', serialize(parse(RECORD)))
    for _ in range(300):
        at = chance.randrange(len(layout))
        damaged = (
            layout[:at]
            + chance.choice(["", " ", ";", "|", "0", ">", ",", "%", ":"])
            + layout[at + chance.randrange(9) :]
        )
        text, _ = edited(replace=[("layout", layout, damaged)])
        assert all(value in text for value in ("Zeller, Ann", "Abara, Ben", "Tides", "2001", "PMID 1", "twice")), (
            damaged
        )


def test_values_with_the_same_fingerprint():
    assert crc32(b"plumless") == crc32(b"buckeroo")
    check_round_trip(parse("who: plumless; buckeroo; plumless\nwhat: buckeroo\nwho: plumless"))
    pairs = [(one, two) for one in ("plumless", "buckeroo") for two in ("plumless1", "buckeroo1")]
    check_round_trip(parse("".join(f"erc: {one} | {two} | 2001 | PMID 1\n\n" for one, two in pairs)))


def test_records_that_share_a_subject_keep_their_order_and_their_own_edits():
    text = "erc: A | Tides | 2001 | PMID 1\n\nerc: B | Other | 2001 | PMID 2\n\nerc: A | Winds | 2001 | PMID 1\n"
    assert edited(text) == (text, [])
    assert edited(text, replace=[("", "Winds", "Rain")]) == (text.replace("Winds", "Rain"), [])


def test_identical_records_are_one_record():
    assert edited(f"{RECORD}\n{RECORD}") == (RECORD, [])


def test_spilling_to_disk_changes_nothing(monkeypatch):
    text = serialize(parse((EXAMPLES / "books.anvl").read_bytes() + f"\n{RECORD}\nwhere: PMID 1".encode()), "nt")
    lines = text.splitlines()
    random.Random(0).shuffle(lines)
    documents = [text, "\n".join(lines), (EXAMPLES / "dublin-core.ttl").read_text("utf-8")]
    in_memory = [serialize(parse(document)) for document in documents]
    monkeypatch.setattr(triples_by_subject, "MEMORY_BUDGET", 500)
    assert [serialize(parse(document)) for document in documents] == in_memory

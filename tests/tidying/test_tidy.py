import gzip
import io
import random

import pytest

from kernel_rdf import Catalog, RecordError, UsageError, parse, read, serialize, tidy
from kernel_rdf.cli import main

HEAD = "erc:\nwhere: ark:/99999/x\n"
EZID = ":: ark:/99999/x\n"
REFUSED = ": refused\nwhen: May 1950"
DRAFT = f"# mine\nerc:\nwho:   Zoë\nwhat:  A;\n\tb  \n# note\nwhen:  May 1950\nwhere: ark:/99999/x\n\n\n{REFUSED}"
MENDED = DRAFT.replace("what: ", "what:;").replace("May 1950", "19500500", 1)


def tidied(data, **options):
    """The result, once it is known that a second run changes nothing and that subjects and years stay."""
    if isinstance(data, str):
        return tidied(data.encode(), **options).decode()
    once, twice = io.BytesIO(), io.BytesIO()
    tidy(io.BytesIO(data), once, **options)
    assert tidy(io.BytesIO(once.getvalue()), twice, **options).changed == 0
    assert twice.getvalue() == once.getvalue()
    reading = {name: options[name] for name in options.keys() & {"encoding", "subject", "dialect"}}
    before, after = (
        [(it.subject, it.citation.years) for it in read(io.BytesIO(text), on_error=lambda _: None, **reading)]
        for text in (data, once.getvalue())
    )
    assert before == after
    return once.getvalue()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (HEAD + "when:  ca. 1958 | ca. 1958", HEAD + "when:  1958~ | ca. 1958"),
        (HEAD + "when: [:] 1954;May 1950 ; n.d.", HEAD + "when: 1954;19500500 ; (:unav) n.d."),
        (HEAD + "when: April\n  23, 2009\nwho: Unknown\n", HEAD + "when: 20090423\nwho: (:unkn) Unknown\n"),
        (HEAD + "who:Unknown; A; unknown", HEAD + "who: (:unkn) Unknown; A; (:unkn) unknown"),
        (HEAD + "what: [Untitled]", HEAD + "what: (:unas) [Untitled]"),
        (HEAD + "what: “RenÃ©”;\n  ZoÃ« %vb ﬁ", HEAD + "what:; “René”;\n  Zoë %vb ﬁ"),
        (HEAD + "note: itâ€™s", HEAD + "note: it’s"),
        ("erc: Unknown | A; b\n  | May 1950 | PMID 1", "erc: (:unkn) Unknown |; A; b\n  | 19500500 | PMID 1"),
        ("erc: A | May 1950 | May 1950 | PMID 1", "erc: A | May 1950 | 19500500 | PMID 1"),
        (EZID + "erc: what%3A A; b%0Awhen: 2001-02-03", EZID + "erc: what%3A; A; b%0Awhen: 20010203"),
        (EZID + "erc.when: 2001-02-03T04%3A05Z", EZID + "erc.when: 200102030405_Z"),
        (EZID + "dc.title: Ren%C3%A9%0A5%25", EZID + "dc.title: René%0A5%25"),
        (EZID + "dc.date: undated", EZID + "dc.date: (:unav) undated"),
    ],
)
def test_repairs(old, new):
    assert tidied(old) == new


@pytest.mark.parametrize(
    "text",
    [
        *(f"{HEAD}when: {date}" for date in ("[1954]", "[ca. 1954]", "[:] [1954]", "c1954", "©1954", "9/7/2016")),
        *(f"{HEAD}what: {title}" for title in ("Untitled", "Unknown", "None", "(en) Sea; (fr) Mer", "A; (:etal)")),
        HEAD + "who: Anonymous",
        HEAD + "note: NÃO, café… «à»",
        HEAD + "note: RenÃ© \ufffd",
        HEAD + "identifier: RenÃ©",
        EZID + "dc.date: 2001-02-03",
        EZID + "dc.relation: http://a.example/Ren%C3%A9",
        "",
    ],
)
def test_what_is_not_certain_stays(text):
    assert tidied(text) == text


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("mark", "encoding"), [("", "utf-8"), ("\ufeff", "utf-8"), ("", "cp1252"), ("\ufeff", "utf-16-be")]
)
def test_all_else_keeps_its_bytes(end, mark, encoding):
    old, new = ((mark + text.replace("A;", "É;").replace("\n", end)).encode(encoding) for text in (DRAFT, MENDED))
    assert tidied(old) == new


def test_a_repair_that_the_encoding_cannot_hold_is_left_and_said():
    data, said = (HEAD + "who: Å\x81ukasz").encode("latin-1"), []
    assert tidied(data, encoding="latin-1", on_warning=said.append) == data
    assert (said[0].code, said[0].line) == ("not-mended", 3)


@pytest.mark.parametrize("kind", ["dates", "placeholders", "mojibake", "titles"])
def test_each_kind_can_be_switched_off(kind):
    done = tidy(io.StringIO("erc: Unknown | Ã©; b | May 1950 | PMID 1"), **{kind: False})
    assert done.mended.keys() == {"dates", "placeholders", "mojibake", "titles"} - {kind}


@pytest.mark.parametrize("text", ["erc: A | B | May 1950", "erc:\r\nwho: A\r\nwhen: May 1950\r\n"])
def test_a_record_with_no_identifier_keeps_its_subject_and_replaces_its_stored_self(text, tmp_path):
    mended = tidied(text)
    assert mended.splitlines()[1].startswith("# kernel-rdf replaces <urn:uuid:")
    with Catalog(tmp_path / "store") as catalog:
        catalog.load(parse(text))
        catalog.load(parse(mended))
        assert [(it.subject, it.when[0].text) for it in catalog.records()] == [(parse(text)[0].subject, "19500500")]


def test_a_record_whose_subject_would_change_is_left(tmp_path):
    said, text = [], "erc: A | B | May 1950"
    assert tidied(text, subject="info:x/{when}", on_warning=said.append) == text
    (tmp_path / "bag-info.txt").write_text("Contact-Name: RenÃ©\n", "utf-8")
    assert tidy(tmp_path / "bag-info.txt", on_warning=said.append).left == {"mojibake": 1}
    assert [it.code for it in said] == ["not-mended"] * 3


@pytest.mark.parametrize("name", ["a.ttl", "a.jsonld", "a.rdf"])
def test_rdf_is_written_in_its_own_format_or_as_asked(name, tmp_path):
    path, records = tmp_path / name, parse("erc: Unknown | B | May 1950")
    path.write_text(serialize(records, {"a.ttl": "turtle", "a.jsonld": "json-ld", "a.rdf": "rdf-xml"}[name]))
    for target in (tmp_path / "a.anvl", path):
        assert "+erc: (:unkn) Unknown | B | 19500500\n" in tidy(path, target).diff
        assert [(it.subject, it.when[0].text) for it in read(target)] == [(records[0].subject, "19500500")]


def test_foreign_rdf_is_not_overwritten(tmp_path):
    path, text = tmp_path / "a.ttl", '<http://a.example/> <http://purl.org/dc/terms/title> "[Untitled]" .'
    path.write_text(text)
    with pytest.raises(RecordError, match="left as it was"):
        tidy(path, path)
    assert path.read_text() == text


def test_what_tidy_does_not_take(tmp_path):
    with pytest.raises(UsageError, match="one file"):
        tidy(tmp_path)
    with pytest.raises(UsageError, match="keeps all"):
        tidy(io.StringIO(HEAD), public_only=True)


def test_the_command_in_place(tmp_path, capsys):
    path = tmp_path / "a.anvl.gz"
    path.write_bytes(before := gzip.compress(DRAFT.encode()))
    assert main(["tidy", str(path), "--diff", "--no-titles"]) == 1
    said = capsys.readouterr()
    assert "@@ -4,7 +4,7 @@\n what:  A;\n \tb  \n # note\n-when:  May 1950\n+when:  19500500\n" in said.out
    assert ("Would mend 1 of 1" in said.err, "1  bad-label" in said.err, path.read_bytes()) == (True, True, before)
    main(["tidy", str(path), "-o", str(path)])
    assert gzip.decompress(path.read_bytes()).decode() == MENDED


def test_any_mixture_keeps_subjects_years_and_comments():
    chance = random.Random(15)
    labels = ["who", "what", "when", "erc", "note", "dc.date", "erc.when", "about-erc", "# when"]
    words = ["Unknown", "n.d.", "May 1950", "ca.\n 1958", "Ã©", "a", "%0Awhen: 2001-02", "%sc", "(=)", "[:] 1954"]
    changed = 0
    for _ in range(150):
        lines = []
        for _ in range(8):
            pieces = [chance.choice(words) + chance.choice(["; ", ";", " | ", " "]) for _ in range(chance.randrange(3))]
            lines += chance.choice([[], [], ["", "erc:"], ["", EZID.strip()]]) if lines else ["erc:"]
            lines.append(f"{chance.choice(labels)}: {''.join(pieces)}{chance.choice(words)}")
        mended = tidied(text := "\n".join(lines))
        assert all(line in mended.split("\n") for line in text.split("\n") if line.startswith("#"))
        changed += mended != text
    assert changed > 100


@pytest.mark.parametrize("text", ["Title: Pier\nTaken: May 1950\n", "Title,Taken\nPier,May 1950\n"])
def test_mapped_labels_are_mended_and_a_record_with_no_identifier_keeps_its_subject(text):
    def label_map():
        return io.StringIO("propertyLabel,propertyID,mandatory\nTaken,dcterms:created,\nShelf,,true\n")

    mended = io.StringIO()
    done = tidy(io.StringIO(text), mended, map=label_map())
    (old,), (new,) = (parse(it, map=label_map()) for it in (text, mended.getvalue()))
    assert (str(new.get("Taken")), new.subject) == ("19500500", old.subject)
    assert done.left == {"incomplete": 1, "missing-value": 1}
    assert tidy(io.StringIO(mended.getvalue()), map=label_map()).changed == 0

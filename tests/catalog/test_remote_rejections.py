"""Records that a server will not store as they are."""

from uuid import uuid4

import pytest

from kernel_rdf import CatalogError, Record, RecordError, parse, serialize
from kernel_rdf.catalog import Catalog, Load
from tests.catalog import imitations
from tests.catalog.gateway import forward, gateway
from tests.catalog.imitations import text_in
from tests.catalog.samples import anvl, exported, numbered, titles, triples
from tests.support import run_command

DOTTED = ["http://a.example/x/../y", "http://a.example/./y", "info:ark/99999/a/./b", "urn:x:a/./b"]
REJECTED = "http://-a.example/1"


@pytest.fixture
def jena(oxigraph):
    with gateway(imitations.like_jena(oxigraph)) as server:
        yield server


def behind(server):
    return Catalog(server.url + "/query", graph=uuid4().urn)


def about(subject, title):
    return anvl(f'<{subject}> <http://purl.org/dc/terms/title> "{title}" .')


def load(catalog, source, **options):
    """The outcome, and the errors and warnings that speak of the server."""
    problems = []
    outcome = catalog.load(source, on_error=problems.append, on_warning=problems.append, **options)
    return outcome, [it for it in problems if it.code in ("server-rejected", "stale-kept")]


@pytest.mark.parametrize("subject", DOTTED)
def test_a_subject_that_the_server_would_respell_is_refused_by_name(jena, subject):
    catalog, respelled = behind(jena), subject.replace("/x/..", "").replace("/./", "/")
    catalog.load(about(respelled, "Other"), "turtle")
    outcome, problems = load(catalog, about(subject, "Dotted"), format="turtle", replace=True)
    assert (outcome, [it.code for it in problems]) == (Load(0, 0, 1), ["server-rejected", "stale-kept"])
    assert f"the server reads <{subject}> as <{respelled}>" in problems[0].message
    assert titles(catalog.records()) == ["Other"]


def test_other_servers_keep_dot_segments(catalog):
    for edition in ("Old", "New"):
        catalog.load([about(subject, edition) for subject in DOTTED], "turtle", replace=True)
        assert {it.subject: str(it.what) for it in catalog.records()} == dict.fromkeys(DOTTED, edition)
    assert catalog.remove(DOTTED) == len(DOTTED)
    assert triples(catalog) == ["?s\t?p\t?o"]


def test_a_label_namespace_that_the_server_would_respell(jena):
    catalog, text = behind(jena), "erc: A | B | 2000 | ark:/99999/a\nshelf: 12\n"
    outcome, (problem,) = load(catalog, anvl(text), label_namespace="http://a.example/x/../labels#")
    assert (outcome, "labels#shelf" in problem.message, list(catalog.records())) == (Load(0, 0, 1), True, [])


def test_a_graph_name_that_the_server_would_respell(jena):
    catalog = Catalog(jena.url + "/query", graph=f"http://a.example/{uuid4()}/./g")
    catalog.load(numbered(1))
    assert list(catalog.records()) == numbered(1)


def test_a_link_with_dot_segments_is_stored_and_found_again(jena):
    catalog = behind(jena)
    record = Record(what="Linked", where=["ark:/99999/a", DOTTED[0]])
    assert catalog.load([record], replace=True) == Load(1, 0, 0)
    assert list(catalog.records()) == catalog.get(DOTTED[0]) == [record]


@pytest.mark.parametrize("subject", [DOTTED[0], REJECTED])
def test_a_stored_subject_that_cannot_be_named_is_read_and_removed_alone(oxigraph, jena, subject):
    catalog = behind(jena)
    Catalog(oxigraph.url, graph=catalog.graph).load(about(subject, "Odd"), "turtle")
    catalog.load(about("http://a.example/y", "Plain"), "turtle")
    assert titles(catalog.records()) == ["Odd", "Plain"]
    catalog.load(about("http://a.example/y", "Plain"), "turtle", replace=True)
    assert titles(catalog.records()) == ["Plain"]


def test_a_rejected_subject_does_not_end_the_load(jena):
    catalog = behind(jena)
    bad = [Record(what="Bad", where=f"{REJECTED}{n}") for n in range(10, 25)]
    outcome, problems = load(catalog, [*numbered(30), *bad])
    assert (outcome, set(catalog.records())) == (Load(30, 0, 15), set(numbered(30)))
    assert [f"Bad IRI: <{it.subject}>" in problem.message for it, problem in zip(bad, problems, strict=True)] == [
        True
    ] * 15
    assert catalog.get(REJECTED) == []


@pytest.mark.parametrize("replace", [False, True])
def test_a_rejected_link_leaves_the_old_record_whole(jena, replace):
    catalog = behind(jena)
    catalog.load(numbered(21))
    bad = [Record(what="Bad", where=[f"ark:/99999/{name}", REJECTED]) for name in ("n0", "unheard")]
    outcome, problems = load(catalog, [*bad, *numbered(19, "new", 1), *numbered(5, "new", 50)], replace=replace)
    assert (outcome, outcome.removed) == (Load(5, 19, 2), 0)
    assert [it.code for it in problems] == ["server-rejected"] * 2 + ["stale-kept"] * replace
    assert all("Bad IRI" in it.message and "<info:ark/99999/" in it.message for it in problems[:2])
    kept = [*numbered(1), *numbered(1, start=20)]
    assert set(catalog.records()) == {*kept, *numbered(19, "new", 1), *numbered(5, "new", 50)}


def test_without_a_callback_a_rejected_subject_raises_before_anything_changes(jena):
    catalog = behind(jena)
    with pytest.raises(RecordError) as caught:
        catalog.load([*numbered(3), Record(what="Bad", where=REJECTED)])
    assert (caught.value.code, list(catalog.records())) == ("server-rejected", [])


def test_the_command_names_the_record_and_exits_1(jena):
    text = f"erc: A | B | 2000 | ark:/99999/a\n\nerc: C | D | 2000 | {REJECTED}\n"
    done = run_command("load", "--store", jena.url + "/query", "--graph", uuid4().urn, stdin=text, status=1)
    assert f"<{REJECTED}>" in done.stderr
    assert "1 added" in done.stderr + done.stdout


def test_a_value_that_no_request_can_hold_is_refused(oxigraph):
    with gateway(imitations.with_body_limit(oxigraph, 20_000)) as server:
        catalog = behind(server)
        catalog.load(numbered(2))
        large = Record(what="x" * 30_000, where="ark:/99999/n0")
        outcome, (problem,) = load(catalog, [large, *numbered(1, "new", 1)])
        assert (outcome, "HTTP 413" in problem.message) == (Load(0, 1, 1), True)
        assert list(catalog.records()) == [*numbered(1), *numbered(1, "new", 1)]


def test_the_cause_is_found_after_a_request_that_the_server_repeats(oxigraph):
    def answer(request):
        if "Bad" not in text_in(request):
            return forward(request, oxigraph)
        trace = "a.b.WrapperException: wrapped\n\tat a.b.C.d(C.java:1)\nCaused by: a.b.RealException: the cause\n\t..."
        return 500, {}, f"SPARQL-UPDATE: updateStr={text_in(request)}\n{trace}".encode()

    with gateway(answer) as server:
        _, (problem,) = load(behind(server), [Record(what="Bad", where="ark:/99999/a")])
    assert problem.message.endswith("HTTP 500: the cause")


@pytest.mark.parametrize(
    ("refused", "status", "code", "most_blamed"),
    [
        ("Title", 403, "login-refused", 0),
        ("Title", 507, "server-error", 0),
        ("VALUES", 400, "server-error", 0),
        ("INSERT", 400, "server-error", 0),
        ("INSERT", 500, "server-error", 0),
        ("Title", 500, "server-error", 9),
    ],
)
def test_a_fault_that_is_not_about_a_record_ends_the_load_quickly(oxigraph, refused, status, code, most_blamed):
    def answer(request):
        is_refused = request.path.startswith("/store") or refused in text_in(request)
        return (status, {}, b"No") if is_refused else forward(request, oxigraph)

    blamed = []
    with gateway(answer) as server, pytest.raises(CatalogError) as caught:
        behind(server).load(numbered(600), on_error=blamed.append)
    assert (caught.value.code, len(blamed)) == (code, most_blamed)
    # Halving the 600 records, and then the triples of one, takes a few requests more than stopping at once.
    assert len(server.requests) < 30 + 5 * most_blamed


def test_an_edit_to_a_rejected_subject_keeps_the_record_under_its_old_one(jena):
    catalog = behind(jena)
    alone, *siblings = [Record(what=name, where=f"ark:/99999/{place}") for name, place in ("Aa", "Bb", "Cb")]
    catalog.load([alone, *siblings])
    edited = exported(catalog).replace("where: ark:/99999/a", f"where: {REJECTED}")
    edited = edited.replace("where: ark:/99999/b", f"where: {DOTTED[0]}", 1)
    outcome, _ = load(catalog, anvl(edited))
    assert outcome == Load(0, 0, 3)
    assert set(catalog.records()) == {alone, *siblings}


def test_a_link_that_passes_only_as_turtle_can_be_loaded_again(oxigraph):
    strict = imitations.like_jena(oxigraph)
    with gateway(lambda it: forward(it, oxigraph) if it.path.startswith("/store") else strict(it)) as server:
        catalog = behind(server)
        old, new = (Record(what=edition, where=["ark:/99999/a", REJECTED]) for edition in ("Old", "New"))
        assert (catalog.load([old]), catalog.load([new])) == (Load(1, 0, 0), Load(0, 1, 0))
        assert list(catalog.records()) == [new]


@pytest.mark.parametrize(
    ("link", "respelled"),
    [
        ("http://a.example/x/../y?a/../b", "http://a.example/y?a/../b"),
        ("http://a.example/../x/./y/..", "http://a.example/x/"),
        ("http://a.example/x//../y/.", "http://a.example/x/y/"),
    ],
)
def test_a_link_that_a_server_has_respelled_is_no_edit(link, respelled):
    text = f"erc:\nwho: A\nsubject: (:at) {link}\nwhere: {link}\n"
    turtle = serialize(parse(text), "turtle").replace(f"<{link}>", f"<{respelled}>")
    problems = []
    assert (parse(turtle, on_warning=problems.append), problems) == (parse(text), [])

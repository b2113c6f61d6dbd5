"""Harvesting into a file, from a repository with each kind of fault."""

import gzip
import io
from datetime import date, datetime, timedelta, timezone
from itertools import count, repeat

import pytest

import kernel_rdf
from kernel_rdf import InputError, RecordError, UsageError
from kernel_rdf.cli import main
from kernel_rdf.harvest import Harvest, client, harvest
from tests.harvest.repository import TOKEN, Reply, dublin_core, record, serving
from tests.support import free_port

TITLES = [f"Title {number}" for number in range(1, 6)]
WEB_PAGE = b"<!DOCTYPE html><html><body>Down for maintenance<br></body></html>"


def take(url, **options):
    """The titles, and the problems."""
    text, problems = io.StringIO(), []
    harvest(url, text, on_warning=problems.append, on_error=problems.append, **options)
    return [str(it.what) for it in kernel_rdf.parse(text.getvalue())], problems


def codes(problems):
    return [problem.code for problem in problems]


def test_a_token_goes_alone_and_escaped_and_deletions_are_no_warning(repository):
    repository.delete("oai:x:gone")
    assert take(repository.url) == (TITLES, [])
    assert repository.lists[1:] == [{"verb": "ListRecords", "resumptionToken": f"{TOKEN}{it}"} for it in (2, 4)]


@pytest.mark.parametrize("name", ["out.anvl", "out.ttl", "out.jsonld", "out.nt.gz"])
def test_the_name_of_the_file_gives_its_format(repository, tmp_path, name):
    progress = []
    assert harvest(repository.url, tmp_path / name, on_progress=progress.append) == Harvest(5, 0, 0)
    assert sorted(it.subject for it in kernel_rdf.read(tmp_path / name))[0] == "info:doi/10.5072/1"
    assert [it.records for it in progress] == [2, 4, 5]
    assert progress[0].bytes_read < progress[0].total_bytes


def test_the_later_copy_of_a_record_wins(repository):
    again = [record("oai:x:1", dublin_core("Changed")), record("oai:x:2", None), record("oai:x:5", dublin_core("Last"))]
    repository.faults[3] = lambda _: Reply(repository.page(again))
    assert take(repository.url) == (["Title 3", "Title 4", "Changed", "Last"], [])


@pytest.mark.parametrize(
    "fault",
    [
        lambda body: None,
        lambda body: Reply(b""),
        lambda body: Reply(body[: body.index(b"<resumptionToken")]),
        lambda body: Reply(body[:-3]),
        lambda body: Reply(body[:200], headers=[("Content-Length", len(body))]),
        lambda body: Reply(gzip.compress(body)[:-20], headers=[("Content-Encoding", "gzip")]),
        lambda body: Reply(WEB_PAGE),
        lambda body: Reply(b"Oops", 500),
        lambda body: Reply(b"", 503),
    ],
)
def test_the_last_token_is_sent_again_after_a_passing_fault(repository, pauses, fault):
    repository.faults[2] = fault
    titles, (problem,) = take(repository.url)
    assert (titles, pauses) == (TITLES, [1])
    assert (problem.code, problem.source) == ("harvest-retry", f"{repository.url} (page 2)")
    assert repository.lists[1] == repository.lists[2]


@pytest.mark.parametrize("status", [429, 503])
def test_retry_after_is_waited_out(repository, pauses, status):
    dated = [("Date", "Fri, 01 Mar 2024 12:00:00 GMT"), ("Retry-After", "Fri, 01 Mar 2024 12:01:30 GMT")]
    repository.faults = {1: lambda _: Reply(b"", status, [("Retry-After", 20)]), 3: lambda _: Reply(b"", status, dated)}
    assert (take(repository.url)[0], pauses) == (TITLES, [20, 90])


def test_a_refused_token_starts_the_list_over(repository):
    repository.faults[3] = lambda _: Reply(repository.error("badResumptionToken"))
    titles, problems = take(repository.url)
    assert (titles, codes(problems)) == (TITLES, ["harvest-retry"])
    assert repository.lists[3] == repository.lists[0]


@pytest.mark.parametrize(
    ("fault", "code", "words"),
    [
        (lambda it, body: Reply(b"", 403), "repository-refused", "403"),
        (lambda it, body: Reply(b"", 503, [("Retry-After", 5)]), "repository-error", "503"),
        (lambda it, body: Reply(b"", 429, [("Retry-After", 86400)]), "repository-error", "86,400 s"),
        (lambda it, body: None, "unreachable-repository", "connection failed"),
        (lambda it, body: Reply(body[:-40]), "broken-response", "cut short"),
        (lambda it, body: Reply(it.response("")), "broken-response", "neither"),
        (lambda it, body: Reply(WEB_PAGE), "not-a-repository", "web page"),
        (lambda it, body: Reply(body.replace(b"Title", b"AT&T")), "broken-response", "(page 2):5: error"),
        (lambda it, body: Reply(it.error("badResumptionToken")), "repository-error", "badResumptionToken (Sorry)"),
        (lambda it, body: Reply(it.page([], f"{TOKEN}2")), "endless-list", "repeats"),
        (
            lambda it, body: Reply(it.page([record("oai:x:1", None)], f"{TOKEN}{len(it.lists) + 2}")),
            "endless-list",
            "nothing new",
        ),
        (lambda it, body: Reply(repeat(b" " * 4096)), "broken-response", "larger than"),
        (lambda it, body: Reply(gzip.compress(b" " * 2**21)), "broken-response", "larger than"),
        (lambda it, body: Reply(b"", 302, [("Location", "/oai")]), "repository-error", "redirects do not end"),
        (lambda it, body: Reply(b"", 302, [("Location", "file:///x")]), "repository-error", "no http"),
    ],
)
def test_a_harvest_that_cannot_finish_leaves_the_old_file(
    repository, tmp_path, capsys, monkeypatch, fault, code, words
):
    monkeypatch.setattr(client, "LARGEST_RESPONSE", 2**20)

    def on_later_pages(body):
        return fault(repository, body) if "resumptionToken" in repository.lists[-1] else Reply(body)

    repository.faults = dict.fromkeys(range(50), on_later_pages)
    (out := tmp_path / "out.anvl").write_text("old")
    assert main(["harvest", repository.url, "-o", str(out)]) == 2
    last = capsys.readouterr().err.splitlines()[-1]
    assert words in last
    assert last.endswith(f"the harvest did not finish, and nothing was written [{code}]")
    assert [it.read_text() for it in tmp_path.iterdir()] == ["old"]


def test_a_response_that_trickles_is_given_up(repository, monkeypatch):
    monkeypatch.setattr(client, "monotonic", count(step=1000).__next__)
    repository.faults = dict.fromkeys(range(50), lambda _: Reply(repeat(b" " * 4096)))
    with pytest.raises(InputError, match="did not answer within"):
        take(repository.url)


def test_forbidden_characters_cost_nothing_else(repository):
    repository.put("oai:x:3", "A\x01B&#x2;C&#11;D &amp; &#233; <![CDATA[&#1;]]>")
    titles, (problem,) = take(repository.url)
    assert titles[2].startswith("ABC D & é")
    assert titles[3:] == TITLES[3:]
    assert (problem.code, problem.place) == ("control-character", f"{repository.url} (page 2):5")
    assert problem.message.startswith("3 characters")
    with pytest.raises(RecordError):
        take(repository.url, strict=True)


def test_gzip_other_encodings_and_prefixed_envelopes_are_read(repository):
    repository.put("oai:x:3", "Café")
    prefixed = (
        '\n<o:OAI-PMH xmlns:o="http://www.openarchives.org/OAI/2.0/"><o:ListRecords '
        'xmlns:dc="http://purl.org/dc/elements/1.1/"><o:record><o:header><o:identifier>oai:x:5</o:identifier>'
        f"</o:header><o:metadata>{dublin_core('Title 5')}</o:metadata></o:record></o:ListRecords></o:OAI-PMH>"
    )
    repository.faults = {
        1: lambda body: Reply(gzip.compress(body), headers=[("Content-Encoding", "gzip")]),
        2: lambda body: Reply(body.decode().replace("UTF-8", "ISO-8859-1").encode("latin-1")),
        3: lambda _: Reply(prefixed.encode()),
    }
    assert take(repository.url) == (["Title 1", "Title 2", "Café", "Title 4", "Title 5"], [])


def test_a_bad_record_is_refused_by_its_identifier(repository):
    repository.records["oai:x:4"] = ("<odd xmlns='urn:odd'/>", repository.now, ())
    titles, (problem,) = take(repository.url)
    assert (len(titles), problem.severity, problem.place) == (4, "error", "oai:x:4")
    with pytest.raises(RecordError, match=r"^oai:x:4: "):
        harvest(repository.url, io.StringIO())


def test_a_format_that_cannot_be_read_stops_the_harvest_early(repository):
    repository.page_size = 20
    repository.records = {f"oai:x:{it}": ("<odd xmlns='urn:odd'/>", repository.now, ()) for it in range(100)}
    with pytest.raises(InputError, match='no record can be read with the prefix "oai_dc"'):
        take(repository.url)
    assert len(repository.lists) == 1


@pytest.mark.parametrize("status", [200, 422])
def test_no_records_match_is_an_empty_result(repository, status):
    repository.faults[1] = lambda _: Reply(repository.error("noRecordsMatch"), status)
    assert take(repository.url) == ([], [])


def test_a_wrong_prefix_or_set_names_those_on_offer(repository):
    with pytest.raises(UsageError, match='no prefix "dc"; it offers oai_dc, mods'):
        take(repository.url, prefix="dc")
    with pytest.raises(UsageError, match='no set "map"; it offers maps, theses'):
        take(repository.url, set="map")
    assert take(repository.url, set="maps") == ([], [])


@pytest.mark.parametrize(
    ("granularity", "since", "until", "sent"),
    [
        ("YYYY-MM-DD", "2020-02-03T04:05:06Z", "2024-02", ["2020-02-03", "2024-02-29"]),
        ("YYYY-MM-DDThh:mm:ssZ", date(2020, 2, 3), "2024", ["2020-02-03", "2024-12-31"]),
        (
            "YYYY-MM-DDThh:mm:ssZ",
            datetime(2020, 2, 3, 1, 0, 0, 500, timezone(timedelta(hours=2))),
            "2024-03-01",
            ["2020-02-02T23:00:00Z", "2024-03-01T23:59:59Z"],
        ),
    ],
)
def test_dates_are_no_finer_than_the_repository_s(repository, granularity, since, until, sent):
    repository.granularity = granularity
    take(repository.url, since=since, until=until)
    assert [repository.lists[0][name] for name in ("from", "until")] == sent


@pytest.mark.parametrize(
    "options",
    [
        {"since": "last week"},
        {"until": "2024-13"},
        {"since": "2024", "until": "2023"},
        {"set": ""},
        {"set": "a\udcff"},
        {"full": True, "match": "x"},
        {"timeout": 0},
        {"format": "nonsense"},
    ],
)
def test_wrong_arguments_are_refused_before_anything_is_asked(repository, options):
    with pytest.raises(UsageError):
        take(repository.url, **options)
    assert not repository.requests


def test_a_pasted_url_gives_its_arguments_and_a_set_stays_text(repository):
    repository.put("oai:x:6", "Odd", sets=["a&verb=b #+é"])
    url = f"{repository.url}?site=one&verb=ListIdentifiers&metadataPrefix=oai_dc&set=maps&from=2020-01-01#top"
    assert take(url, set="a&verb=b #+é") == (["Odd"], [])
    assert repository.requests[0] == {"site": "one", "verb": "Identify"}
    take(url)
    assert [repository.lists[-1][name] for name in ("site", "set", "from")] == ["one", "maps", "2020-01-01"]


def test_a_redirect_is_followed_without_the_login(repository, monkeypatch):
    monkeypatch.setenv("KERNEL_RDF_TOKEN", "for-the-sparql-server")
    first, second, answer = set(), set(), repository.answer
    repository.answer = lambda request: second.add(request.headers["Authorization"]) or answer(request)
    moved = Reply(b"", 301, [("Location", repository.url)])
    with serving(lambda request: first.add(request.headers["Authorization"]) or moved) as url:
        assert take(url.replace("//", "//ann:pw@")) == (TITLES, [])
    assert (first, second) == ({"Basic YW5uOnB3"}, {None})


def test_secrets_stay_out_of_messages(repository, capsys):
    repository.faults[1] = lambda _: Reply(repository.response('<error code="badVerb">key sesame-key-1</error>'))
    for url in (repository.url, f"http://127.0.0.1:{free_port()}/oai", "ftp://127.0.0.1/oai"):
        assert main(["harvest", url.replace("//", "//ann:sesame@") + "?key=sesame-key-1"]) == 2
    said = capsys.readouterr().err
    assert said.count("error: ") == 3
    assert "sesame" not in said


@pytest.mark.parametrize("reply", [Reply(WEB_PAGE), Reply(WEB_PAGE, 404), Reply(b"{}"), Reply(b"<rss/>")])
def test_an_address_that_is_no_repository_fails_at_once(pauses, reply):
    with serving(lambda _: reply) as url, pytest.raises(InputError, match="base URL"):
        take(url)
    assert not pauses


def test_the_command_writes_anvl_and_a_summary(repository, capsys):
    repository.delete("oai:x:2")
    assert main(["harvest", repository.url, "--as-erc", "--match", "title [12]", "--labels-only", "what"]) == 0
    out, err = capsys.readouterr()
    assert (out.strip(), err) == ("erc:\nwhat: Title 1", "1 record written, 1 left out as deleted\n")

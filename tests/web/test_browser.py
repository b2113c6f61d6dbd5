from contextlib import contextmanager

import pytest
from axe_playwright_python.sync_playwright import Axe

import kernel_rdf
from tests.links.site import running_site
from tests.web.serving import AWKWARD_SUBJECTS, EMMA, MARKUP

PAGES = [
    "/",
    "/search?q=pamphlet&page=2",
    "/search?when=soon",
    "/id/ark:/99999/fk4emma",
    "/id/ark:/99999/fk4hostile",
    "/id/ark:/99999/fk4shared",
    "/id/doi:10.5072/FK2BIRDS",
    "/sparql?query=SELECT*{?s?p?o}LIMIT 50",
    "/convert",
    "/vocab/",
    "/vocab/who",
    "/search?q=onerror&creator=x",
    "/search?who=abara&decade=2000&sort=year",
]
FAULTS = """() => {
    const all = selector => [...document.querySelectorAll(selector)];
    const levels = all("h1, h2, h3, h4").map(heading => +heading.tagName[1]);
    const ids = all("[id]").map(element => element.id);
    return Object.entries({
        "scrolls sideways": document.documentElement.scrollWidth > innerWidth,
        "has no style": getComputedStyle(document.body).margin == "8px",
        "has no language or title": !document.documentElement.lang || !document.title,
        "has not one h1 and one main": all("h1").length != 1 || all("main").length != 1,
        "skips a heading": levels.some((level, index) => level > (levels[index - 1] || 0) + 1),
        "has a field without a label": all("input:not([type=hidden]), select, textarea").some(it => !it.labels.length),
        "has a link without text": all("a").some(link => !link.textContent.trim()),
        "has a link that is not http": all("a").some(link => !/^https?:$/.test(link.protocol)),
        "repeats an id": new Set(ids).size < ids.length,
    }).filter(([, holds]) => holds).map(([fault]) => fault);
}"""


@contextmanager
def tab(browser, client, **options):
    """A page that can reach only the server under test, and must not try anything else."""
    outside = []
    with browser.new_context(base_url=client.url, **options) as context:
        context.route(
            lambda url: not url.startswith(client.url), lambda route: (outside.append(route.request.url), route.abort())
        )
        yield context.new_page()
    assert outside == []


@pytest.fixture
def page(browser, client):
    with tab(browser, client, java_script_enabled=False) as opened:
        yield opened


def values_of(page, label):
    return page.locator(f"dl > div:has(dt:text-is('{label}'))").first.locator("dd").all_inner_texts()


@pytest.mark.parametrize("width", [320, 1280])
def test_every_page_is_sound(browser, client, width):
    with tab(browser, client, viewport={"width": width, "height": 700}) as page:
        for path in [*PAGES, "/missing"]:
            assert "default-src 'none'" in page.goto(path).headers["content-security-policy"]
            assert page.evaluate(FAULTS) == [], path


@pytest.mark.parametrize(("width", "scheme"), [(375, "dark"), (1280, "light")])
def test_axe_finds_no_fault(browser, client, width, scheme):
    paths = ["/", "/search?who=abara&decade=2000", "/id/doi:10.5072/FK2BIRDS", "/vocab/who"]
    with tab(browser, client, viewport={"width": width, "height": 700}, color_scheme=scheme) as page:
        for path in paths + ["/vocab/", "/sparql", "/convert"] * (scheme == "light"):
            page.goto(path)
            assert [fault["id"] for fault in Axe().run(page).response["violations"]] == [], path


def test_narrowing_and_widening_without_scripts(page):
    page.goto("/")
    page.get_by_role("link", name="2000s").click()
    page.locator(".side").get_by_role("link", name="Moss, C").click()
    assert page.locator(".results > li > a").all_inner_texts() == ["Second account"]
    page.get_by_role("link", name="Remove Creator").click()
    page.get_by_label("Words, or an identifier").fill("account")
    page.get_by_role("button", name="Search").click()
    assert (page.locator("mark").all_inner_texts(), "decade=2000" in page.url) == (["account"] * 2, True)


def test_from_a_search_to_a_record_without_scripts(page):
    page.goto("/")
    page.get_by_label("Words, or an identifier").fill("courtship")
    page.get_by_role("button", name="Search").click()
    page.get_by_role("link", name="Emma").click()
    assert page.locator("h1").inner_text() == "Emma"
    assert page.locator("h2").all_inner_texts() == [
        "Location",
        "The object",
        "What it is about",
        "Cite this",
        "Other formats",
    ]
    assert values_of(page, "Who") == ["Jane Austen"]
    assert page.get_by_role("link", name=EMMA).first.get_attribute("href") == EMMA
    (embedded,) = kernel_rdf.parse(page.locator("script[type='application/ld+json']").first.text_content())
    assert embedded.subject == "info:ark/99999/fk4emma"


def test_codes_are_in_words_and_languages_are_marked(page):
    page.goto("/search?q=fishing")
    page.locator(".results > li > a").click()
    assert (values_of(page, "Who"), values_of(page, "Where")) == (["unknown: anonymous"], ["unavailable"])
    page.goto("/id/ark:/99999/fk4werther")
    assert page.locator("h1").get_attribute("lang") == "de"
    assert page.locator("dd [lang=en]").inner_text() == "The Sorrows of Young Werther"


def test_a_browser_keeps_awkward_identifiers_whole(page):
    page.goto("/search?q=awkward")
    links = {link.inner_text(): link.get_attribute("href") for link in page.locator(".results > li > a").all()}
    assert len(links) == len(AWKWARD_SUBJECTS)
    for title, link in links.items():
        page.goto(link)
        assert page.locator("h1").inner_text() == title


def test_record_text_stays_text_even_without_the_policy(browser, client):
    with tab(browser, client, bypass_csp=True) as page:
        for path in (
            "/search?q=onerror",
            "/sparql?query=DESCRIBE<info:ark/99999/fk4hostile>",
            "/id/ark:/99999/fk4hostile",
        ):
            page.goto(path)
            assert MARKUP in page.locator("main").inner_text()
            assert page.locator("img, b, script:not([type]), a[href^=javascript], a[href^=data]").count() == 0
        assert str(kernel_rdf.parse(page.locator("script").first.text_content())[0].what) == MARKUP


def test_the_query_form(page):
    page.goto("/sparql")
    page.get_by_role("link", name="Records of the 1950s").click()
    assert "Fishing boats" in page.locator("table").inner_text()
    page.get_by_label("Query").fill("SELECT </textarea>")
    page.get_by_role("button", name="Run the query").click()
    assert "sparql-syntax" in page.get_by_role("alert").inner_text()
    assert page.get_by_label("Query").input_value() == "SELECT </textarea>"


def test_the_converter(page):
    page.goto("/convert")
    page.get_by_label("To", exact=True).select_option("JSON-LD")
    page.get_by_role("button", name="Convert").click()
    assert str(kernel_rdf.parse(page.locator("pre").inner_text(), "json-ld")[0].what) == "Emma"


def test_a_script_of_another_origin_can_query(browser, client):
    script = """async url => {
        const headers = {"Content-Type": "application/sparql-query"};
        return (await (await fetch(url, {method: "POST", headers, body: "ASK {}"})).json()).boolean;
    }"""
    with running_site() as site, browser.new_context() as context:
        page = context.new_page()
        page.goto(site.add("/", (200, {"Content-Type": "text/html"})))
        assert page.evaluate(script, client.url + "/sparql") is True

import io

import pytest

import kernel_rdf
from kernel_rdf.identifiers.registry import NAMESPACES
from kernel_rdf.model.codes import ESCAPES, VALUE_CODES
from kernel_rdf.model.namespaces import KR
from kernel_rdf.model.terms import TERMS
from kernel_rdf.publish import build_vocabulary

MARKUP = "x<b id=bold>&amp;</b>"
LABELS = f"{MARKUP}: 1\nShelf mark: 2\nlayout: 3\ncrosswalk: 4\n{'long' * 60}: 5\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    build_vocabulary(folder, base="https://library.example/a&amp;'b/", labels=io.StringIO(LABELS))
    return folder


@pytest.fixture
def page(browser, folder):
    page = browser.new_page()
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((folder / "index.html").as_uri())
    yield page
    page.close()
    assert requests == [(folder / "index.html").as_uri()]


def test_it_needs_no_script_and_no_other_file(page):
    assert page.locator("script, [src], [style], link[rel=stylesheet]").count() == 0
    assert page.locator("style").count() == 1


def test_each_term_is_under_its_story(page):
    sections = {}
    for term in TERMS:
        entry = page.locator(f"#{term.synonym}")
        assert term.definition in entry.inner_text()
        sections.setdefault(term.story, set()).add(entry.evaluate("it => it.closest('section').id"))
    assert [len(found) for found in sections.values()] == [1] * 7
    assert len(set.union(*sections.values())) == 7


def test_ids_are_unique_and_links_lead_somewhere(page, folder, site, vocabulary):
    ids = page.eval_on_selector_all("[id]", "all => all.map(it => it.id)")
    targets = page.eval_on_selector_all("a", "all => all.map(it => it.getAttribute('href'))")
    assert len(ids) == len(set(ids))
    assert {target[1:] for target in targets if target.startswith("#")} <= set(ids)
    assert {target for target in targets if not target.startswith(("#", "http"))} == site.keys() - {"index.html"}
    assert {str(it).removeprefix(KR) for it in vocabulary.subjects() if it.startswith(KR)} <= set(ids)


def test_the_tables_are_whole(page):
    assert "narrower than coverage" in page.locator("#crosswalk tr", has_text="about-when").inner_text()
    for name, code in VALUE_CODES.items():
        assert code.definition in page.locator(f"#{name}").inner_text()
    assert page.locator(".escapes code").all_inner_texts() == [f"%{name}" for name in ESCAPES]
    for name, namespace in NAMESPACES.items():
        assert namespace.rule in page.locator(f"#info-{name}").inner_text()


def test_the_turtle_is_what_the_converter_makes_of_the_anvl_beside_it(page):
    pairs = [pair.locator("pre").all_inner_texts() for pair in page.locator(".pair").all()]
    assert len(pairs) == 3
    for anvl, turtle in pairs:
        warnings = []
        assert kernel_rdf.serialize(kernel_rdf.parse(anvl, on_warning=warnings.append)).endswith(f"\n\n{turtle}\n")
        assert warnings == []


def test_labels_and_the_base_stay_text(page):
    assert MARKUP in page.locator("#Local-labels bdi").all_inner_texts()
    assert page.locator("#bold").count() == 0
    assert "Shelf mark" in page.locator("#shelf_mark").inner_text()
    assert page.locator("link[rel=canonical]").get_attribute("href") == "https://library.example/a&amp;'b/"


@pytest.mark.parametrize("width", [320, 390, 720, 1000, 1280])
def test_nothing_is_wider_than_the_screen(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width

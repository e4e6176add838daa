"""The map of the proof, in a real browser."""

import pytest

from tests.conftest import ROOT

MARKUP = '<img src=x onerror="document.title=1"> {{ 7*7 }} </script>'
LEMMA = f"""
from pinwheel import claim

@claim("<b>mine</b>", rests_on=["eq:marker-gcd"], statement={MARKUP!r})
def test_mine(graph):
    assert graph.n > 0  # <i>always</i>
"""


@pytest.fixture
def open_map(browser, tmp_path, without_coq):
    """Opens the map in a new tab, and checks what must hold at any width."""
    contexts, problems = [], []

    def open_map(width, anchor=""):
        contexts.append(browser.new_context(viewport={"width": width, "height": 768}, offline=True))
        page, requests = contexts[-1].new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", problems.append)
        page.goto((tmp_path / "proof.html").as_uri() + anchor)
        assert len(requests) == 1
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        return page

    yield open_map
    for context in contexts:
        context.close()
    assert not problems


def panel(page, heading):
    """The panel that is shown, once it has this heading."""
    shown = page.locator(".panel.shown")
    shown.locator("h2", has_text=heading).wait_for()
    return shown


def test_a_green_map_leads_from_sections_to_a_claims_evidence(open_map, pinwheel, tmp_path):
    (tmp_path / "test_mine.py").write_text(LEMMA)
    files = ROOT / "properties/test_4_soundness.py", "test_mine.py"
    options = "-n0", "--hypothesis-profile=quick", "-k", "products_share or test_mine"
    pinwheel("test", *files, *options, "--map", "proof.html")

    page = open_map(1366)
    assert "No claim failed" in panel(page, "The answer").inner_text()
    assert page.locator(".claim:visible").count() == 0
    page.locator("#sections svg a", has_text="Section 4").click()
    page.locator(".view.shown svg a", has_text="marker gcd").click()
    shown = panel(page, "Equation (4)").inner_text()
    assert "properties/test_4_soundness.py:" in shown and "def test_marker_products" in shown
    assert "proofs_smt/lemmas/" in shown and "proofs_coq/statement.v:" in shown
    assert "105 enumerated" in shown and "Known faults that it catches" in shown
    assert panel(page, "Equation (4)").locator(".bars").count() == 2

    # The address is a link to the claim, and it works on a phone too.
    narrow = open_map(375, "#" + page.url.partition("#")[2])
    assert 0 <= panel(narrow, "Equation (4)").locator("h2").bounding_box()["y"] < 768

    panel(page, "Equation (4)").locator("a", has_text="<b>mine</b>").click()
    own = panel(page, "<b>mine</b>")
    assert own.locator(".statement").inner_text() == MARKUP
    assert "# <i>always</i>" in own.inner_text()
    assert page.locator("img, b, i").count() == 0


def test_a_red_map_opens_on_the_earliest_broken_step(open_map, pinwheel):
    options = "-n0", "--hypothesis-profile=quick", "--challenge-budget=0", "--map", "proof.html"
    chosen = "-k", "products_share or distinct_primes and any"
    pinwheel("test", *options, *chosen, "--mutant", "repeated-marker", status=1)
    for width in (375, 1366):
        page = open_map(width)
        broken = panel(page, "Section 3.2, markers")
        assert "This is the earliest broken step" in broken.inner_text()
        assert "2 triangles have the marker 5" in broken.inner_text()
        assert broken.locator("svg circle").count() == 6
    assert page.locator(".view.shown svg a.follows", has_text="marker products").count() == 1
    assert page.locator(".view.shown svg a.follows", has_text="triangle list").count() == 0


def test_a_map_without_a_run_works_from_the_keyboard(open_map, pinwheel):
    pinwheel("claims", "--map", "proof.html")
    page = open_map(1366)

    def tab_to(text):
        for _ in range(40):
            page.keyboard.press("Tab")
            if text in page.evaluate("document.activeElement.textContent"):
                return page.keyboard.press("Enter")
        pytest.fail(f"Tab does not reach {text}")

    tab_to("Section 4")
    page.locator(".view.shown h2", has_text="Section 4").wait_for()
    tab_to("Lemma 4.1")
    assert "each part uses each color once" in panel(page, "Lemma 4.1").inner_text()
    page.keyboard.press("Escape")
    panel(page, "How to read this map")
    # Marks differ in shape, and not only in color.
    shapes = page.locator("defs path").evaluate_all("all => all.map(p => p.getAttribute('d'))")
    assert len(set(shapes)) == len(shapes) >= 5

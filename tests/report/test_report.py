"""The page, in a real browser."""

import json

import pytest

from benchmarks import workloads
from pinwheel.formats.documents import to_document
from tests.conftest import EXAMPLES
from tests.engine.test_challenge import variant_with


@pytest.fixture
def show(browser, pinwheel, tmp_path, without_coq):
    """Opens a report at a phone's width, and checks what must hold of every page."""
    context = browser.new_context(viewport={"width": 375, "height": 700}, offline=True)

    def show(path, *options):
        pinwheel("report", path, "-o", "page.html", *options)
        page, requests = context.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "page.html").as_uri())
        assert requests == [page.url]
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert page.locator("script, img, iframe, link").count() == 0
        return page

    yield show
    context.close()


def test_a_yes_shows_partition_grids_and_schedule(show):
    page = show(EXAMPLES / "graph-yes.json")
    assert page.locator("svg circle").count() == 9
    assert sorted(page.locator("svg .marker.chosen").all_text_contents()) == ["11", "17", "5"]
    assert page.locator("#blocks tr").count() == 1 + 9
    assert page.locator("#grids td").count() == 3 * (5 + 11 + 17)
    assert page.locator("#grids td.witness").count() == 3 * 9
    assert page.locator("#schedule td").count() == 3 * 24
    assert page.locator(".bad").count() == 0
    results = page.locator("#claims .result").all_text_contents()
    assert [result for result in results if result != "holds"] == ["needs Coq"]

    def colors(scheme):
        page.emulate_media(color_scheme=scheme)
        style = page.evaluate(
            "(s => [s.color, s.backgroundColor])(getComputedStyle(document.body))"
        )
        return [sum(json.loads(f"[{color[4:-1]}]")) for color in style]

    (dark_ink, light_paper), (light_ink, dark_paper) = colors("light"), colors("dark")
    assert max(dark_ink, dark_paper) < 200 < 600 < min(light_ink, light_paper)


def test_a_no_shows_the_witnesses_that_cannot_be_separated(show):
    page = show(EXAMPLES / "graph-no.json")
    assert page.locator("#inseparable .name").all_text_contents() == ["Ben", "harp", "Tue"]
    assert page.locator("#inseparable .clash").count() == 6
    assert page.locator("svg .marked").count() == 3


def test_3dm_shows_its_gadgets(show):
    page = show(EXAMPLES / "3dm-yes.csv")
    assert page.locator("svg circle").count() == 42
    assert page.locator("#gadgets strong").count() == 2
    assert page.locator("#blocks td.number").first.inner_text().strip() == "17\xa0·\xa019 = 323"
    for term in ("marker", "witness", "color", "local phase"):
        text, definition = page.locator("body").inner_text(), page.locator("dfn", has_text=term)
        place = text.index(definition.first.locator("..").inner_text())
        assert term not in text[:place].lower(), f"{term} is used before it is defined"


def test_names_stay_text(show, tmp_path):
    names = ["<script>alert(1)</script>", '"><img src=x onerror=alert(1)>', "{{ 7*7 }}" + "w" * 300]
    text = (EXAMPLES / "graph-yes.json").read_text()
    for old, new in zip(["Ada", "oboe", "Mon"], names, strict=True):
        text = text.replace(f'"{old}"', json.dumps(new))
    (tmp_path / "<b>.json").write_text(text)
    page = show("<b>.json")
    assert page.locator("h1").text_content() == "<b>.json"
    assert set(names) <= set(page.locator("svg title").all_text_contents())


@pytest.mark.parametrize(
    ("mutant", "chosen", "highlight"),
    [
        ("repeated-marker", "marker_products_share", "svg .marked"),
        ("regions-are-crosses", "regions_have_size and not any_markers", "#grids td.bad"),
        ("diamond-is-complete", "form_a_valid_graph", "#claims tr.bad"),
    ],
)
def test_a_counterexample_highlights_what_breaks(
    show, pinwheel, tmp_path, mutant, chosen, highlight
):
    options = "--challenge-budget=0", "--hypothesis-profile=quick"
    pinwheel("test", *options, "--mutant", mutant, "-k", chosen, status=1)
    (saved,) = (tmp_path / "counterexamples").iterdir()
    page = show(saved)
    assert "fails" in page.locator("#broken h2").text_content()
    assert page.locator(highlight).count() > 0


def refutation(pinwheel, *arguments):
    options = "--seed=0", "--max-size=2", "--workers=1", "--json"
    done = pinwheel("challenge", *arguments, *options, status=1)
    return json.loads(done.stdout)["counterexample"]["file"]


def test_an_unsound_variant_shows_its_schedule_and_a_false_triangle(show, pinwheel):
    variant = EXAMPLES / "variants/three_markers.py"
    saved = refutation(pinwheel, variant)
    page = show(saved, "--construction", variant)
    assert page.locator("h2").first.text_content() == "Refuted: the reduction is unsound"
    assert "share the factor 5" in page.locator("#colors tr.bad").text_content()
    assert page.locator("svg .false").count() == 1
    assert page.locator("#found h2").text_content() == "The spurious schedule"
    assert page.locator("#found td.witness").count() > 0

    without_its_code = show(saved)
    assert without_its_code.locator("#verdict, #output, #found").count() == 3
    assert without_its_code.locator("#blocks, #claims, svg .marker").count() == 0


def test_the_periods_shown_are_those_that_were_built(show, tmp_path):
    body = "return Instance({2 * a: 2 * c for a, c in super().instance(graph).counts.items()})"
    (tmp_path / "twice.py").write_text(variant_with("instance(self, graph)", body))
    page = show(EXAMPLES / "graph-yes.json", "--construction", "twice.py")
    assert page.locator("#verdict, #blocks, #grids").count() == 0
    assert "does not refute the theorem" in page.locator("#broken").text_content()
    assert page.locator("#output .name").count() == 9
    assert page.locator("#colors .name").count() == 2 * 9


def test_a_step_that_crashes_costs_only_the_claims(show, tmp_path):
    (tmp_path / "exits.py").write_text(variant_with("region(self, label, p)", "os._exit(0)"))
    page = show(EXAMPLES / "graph-yes.json", "--construction", "exits.py")
    assert "not all checked" in page.locator(".remark").text_content()
    assert page.locator("#blocks tr").count() == 1 + 9


@pytest.mark.parametrize("q", [pytest.param(10, marks=pytest.mark.slow), 200])
def test_a_large_instance_is_summarised(show, tmp_path, q):
    (tmp_path / "large.json").write_text(json.dumps(to_document(workloads.three_dm(q, True, 0))))
    page = show("large.json")
    assert f"Showing 130 of {21 * q:,} vertices" in page.locator("#graph").text_content()
    assert (tmp_path / "page.html").stat().st_size < 400_000

"""`pinwheel challenge --report`."""

import json
import re

import pytest
from click.testing import CliRunner

from pinwheel.cli.challenge import challenge
from pinwheel.engine.challenge import Result
from pinwheel.engine.challenge.cases import Route
from pinwheel.engine.challenge.outcome import Tally
from pinwheel.engine.sources import GRAPHS, STOCK
from pinwheel.formats.text import BadInput
from pinwheel.report.challenge import render
from tests.conftest import EXAMPLES
from tests.engine.growth.test_classes import of_runs


def test_the_page_has_the_verdict_the_curves_and_the_open_cases():
    growth = of_runs(lambda n, _: {10**5000 << n: n}, most=64)
    growth.series[0].ended = "<script>alert(1)</script>"
    yes, no = ({f"{side}{i}": 2 for i in range(10)} for side in "yn")
    tallies = {Route("main", GRAPHS, STOCK["packing"]): Tally(yes, no, {"open": 37})}
    page = render("<script>.py", Result(60, 0, 5, tallies=tallies, growth=growth), {})
    assert page.index("Survived") < page.index("binary, by a fit") < page.index("<svg")
    assert page.count('<polyline class="paper" points="1') == 3
    open_row = re.search(r'<tr class="bad">.*', page)[0]
    assert " ".join(re.findall(r"\d+", open_row)) == "37 0 0 1 0"
    assert "<script" not in page
    places = re.findall(r"([-\d.]+),([-\d.]+)", " ".join(re.findall('points="(.*?)"', page)))
    assert all(0 < float(x) < 300 and 0 < float(y) < 224 for x, y in places)


def test_a_refuted_run_has_a_page_and_says_why_it_has_no_class(pinwheel, tmp_path):
    file = EXAMPLES / "variants/three_markers.py"
    done = pinwheel("challenge", file, "--seed", 0, "--json", "--report", "page.html", status=1)
    growth = json.loads(done.stdout)["growth"]
    assert growth["class"] is None
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert page.index("Refuted") < page.index(growth["reason"]) < page.index("--replay")


@pytest.mark.parametrize("output", ["nowhere/page.html", ".", "mine.py", "-", "", "x" * 300])
def test_a_bad_path_is_refused_before_the_file_is_run(output, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.py").write_text("raise RuntimeError('it was run')")
    error = CliRunner().invoke(challenge, ["mine.py", "--report", output]).exception
    assert isinstance(error, BadInput)
    assert "it was run" not in str(error)

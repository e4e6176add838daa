"""Every file under examples/ reaches the verdict that the docs give it."""

import json

import pytest

from pinwheel.engine.sources import STOCK
from pinwheel.engine.variants import Choice
from tests.conftest import EXAMPLES
from tests.engine.hunting import Hunt

# The direction and the size of the counterexample, or None for one that survives.
VERDICTS = {
    "reductions/capping.py": ("incomplete", 6),
    "reductions/coloring.py": None,
    "reductions/padding.py": None,
    "reductions/padding_thrifty.py": ("unsound", 3),
    "variants/labels_reversed.py": None,
    "variants/markers_from_five.py": None,
    "variants/three_markers.py": ("unsound", 2),
}
INSTANCES = {
    f"{stem}-{answer}.{suffix}": (problem, answer == "yes")
    for stem, problem, suffixes in [
        ("3dm", "3DM", ("csv", "json")),
        ("formula", "3-SAT", ("cnf", "cnf")),
        ("graph", "graph", ("json", "json")),
        ("periods", "packing", ("txt", "txt")),
    ]
    for answer, suffix in zip(("yes", "no"), suffixes, strict=True)
}


def test_none_is_left_out():
    files = {path.relative_to(EXAMPLES).as_posix() for path in EXAMPLES.rglob("*.*")}
    assert {name for name in files if "__pycache__" not in name} == {*VERDICTS, *INSTANCES}


@pytest.mark.parametrize("name", INSTANCES)
def test_an_instance_has_the_answer_in_its_name(name):
    problem, is_yes = STOCK[INSTANCES[name][0]], INSTANCES[name][1]
    assert problem.answer(problem.read((EXAMPLES / name).read_text("utf-8"), {})).is_yes == is_yes


@pytest.mark.parametrize("name", VERDICTS)
def test_a_short_hunt(name):
    hunt = Hunt(Choice.of(None, str(EXAMPLES / name), None).subject())
    if VERDICTS[name]:
        found = hunt.counterexample(sizes=[VERDICTS[name][1]], rounds=200)
        assert ("incomplete" if found.source_answer else "unsound", found.case.size) == VERDICTS[
            name
        ]
    else:
        assert not hunt.counterexample(small=12)
        assert hunt.answers.count(True) == hunt.answers.count(False) == 6


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("name", VERDICTS)
def test_the_command(name, seed, pinwheel):
    wanted = VERDICTS[name]
    done = pinwheel(
        "challenge", EXAMPLES / name, "--seed", seed, "--json", status=int(bool(wanted))
    )
    result = json.loads(done.stdout)
    assert result["direction"] == (wanted and wanted[0])
    assert not wanted or f" = {wanted[1]} has " in result["summary"]

"""A schedule in any form comes back checked, for the tasks in the order that the caller has."""

import json
from random import Random

import pytest

from pinwheel.cli.answer_files import checked_answer, read_answer
from pinwheel.formats.text import BadInput
from pinwheel.problems import Cuts, Instance, Invalid, check_schedule
from tests.formats.test_faithful_reading import Original

INSTANCE = Instance.of([4, 2, 4])


@pytest.mark.parametrize(
    ("text", "slots"),
    [
        ("BABC", [1, 0, 1, 2]),
        ("ABAC", [1, 0, 1, 2]),  # for the periods in increasing order
        ("(4 4 2): CBCA", [1, 2, 1, 0]),
        ("(2 4 4): (2 4)", [1, 0, 1, 2]),
        ('{"periods": {"x": 2, "y": 4, "z": 4}, "cycle": "z x y x"}', [2, 1, 0, 1]),
        ('{"periods": [2, 4, 4], "cycle": {"word": [0, 1, 0, 2], "parts": [0, 2, 1]}}', None),
        ('{"periods": [2, 4, 4], "residues": {"2": [0], "4": [3, 1]}}', [1, 2, 1, 0]),
        ('{"residues": {"2": [0], "4": [1, 3]}, "problem": "exact"}', [1, 0, 1, 2]),
        ("0 mod 2, 5 mod 4, -1 mod 4", [1, 0, 1, 2]),
        ("A: 3 mod 4\nB: 0 mod 4, 2 mod 4\nC: 1 mod 4", [1, 2, 1, 0]),
        ("task,period,offset\nfan,4,2\nlamp,4,0\npump,2,1", [2, 1, 0, 1]),
    ],
)
def test_each_form_gives_a_schedule_of_the_instance(text, slots):
    schedule = checked_answer(text, INSTANCE).schedule
    check_schedule(INSTANCE, schedule)
    found = schedule.slots(4) if hasattr(schedule, "word") else schedule.slots(INSTANCE, 4)
    assert found == (slots or [1, 2, 1, 0])


def test_a_word_for_shuffled_periods_is_valid_exactly_if_it_was():
    random, verdicts = Random(0), set()
    for _ in range(60):
        case = Original.draw(random, has_offsets=False)
        case.problem, instance = "packing", Instance.of(case.shuffled(case.periods))
        if not instance.is_dense:
            continue
        text = json.dumps({"periods": case.periods, "cycle": case.slots})
        verdicts.add(case.is_valid())
        if case.is_valid():
            check_schedule(instance, checked_answer(text, instance).schedule)
        else:
            with pytest.raises(Invalid):
                checked_answer(text, instance)
    assert verdicts == {True, False}


def test_a_recipe_is_not_unfolded():
    tasks = 10**30
    text = json.dumps({"cuts": [{"modulus": 1, "times": 1, "into": tasks}]})
    assert isinstance(checked_answer(text, Instance({tasks: tasks})).schedule, Cuts)


def test_the_certificate_of_a_no():
    no = {"format": "pinwheel-refutation", "version": 1, "steps": [{"rule": "density"}]}
    assert checked_answer(json.dumps(no), Instance({2: 3})).schedule is None
    with pytest.raises(Invalid):
        checked_answer(json.dumps(no), INSTANCE)
    with pytest.raises(BadInput, match="for other periods"):
        checked_answer(json.dumps(no | {"periods": [[2, 3]]}), INSTANCE)
    with pytest.raises(BadInput, match="for covering, not for packing"):
        checked_answer(json.dumps(no | {"problem": "covering"}), Instance({3: 2}))


def test_a_wrong_file_is_refused_with_its_cause(tmp_path):
    (path := tmp_path / "answer").write_text("(2 2): AB")
    with pytest.raises(BadInput, match="answer: it is for other periods: it has 2 tasks of"):
        read_answer(str(path), INSTANCE)
    path.write_text("(4 2 4): ABAC")  # which would do for 2 4 4
    with pytest.raises(Invalid, match="task B"):
        read_answer(str(path), INSTANCE)

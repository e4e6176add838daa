"""Damaged files end in a result or a refusal: never in a traceback, and never in a hang."""

import re
from contextlib import suppress
from functools import partial
from random import Random

import pytest

from pinwheel.cli.answer_files import check_text
from pinwheel.engine.sources import STOCK
from pinwheel.formats.any_triples import parse_any_triples
from pinwheel.formats.formulas import parse_formula
from pinwheel.formats.periods import parse_named_periods, parse_periods, parse_tasks
from pinwheel.formats.sources import parse_source
from pinwheel.formats.text import BadInput
from pinwheel.limits import within
from pinwheel.problems import Invalid, TooLarge
from pinwheel.refutations import Malformed
from tests.conftest import ROOT
from tests.engine.sources import test_files
from tests.formats import (
    test_formulas,
    test_period_forms,
    test_schedule_forms,
    test_source_forms,
    test_what_changes_the_answer,
)
from tests.formats.test_faithful_reading import FORMS, OFFSETS, Original

pytestmark = pytest.mark.slow

PIECES = [
    *"0129 \n\t,;:=()[]{}<>|\"'\\^*-_.#$%xAé²",
    "...",
    "mod",
    "null",
    "true",
    "[]",
    "{}",
    "1e400",
]
PIECES += ["period", "task", "offset", "slot", "cycle", "length", "edges", "triples", "9" * 120]
VALUES = ["null", "true", "0", "-1", "2.5", '""', '"x"', "[]", "{}", "[[]]", "[{}]", '{"a": {}}']
VALUES += [f'"{key}"' for key in ("periods", "tasks", "slots", "offsets", "cycle", "moduli", "n")]
TEXTBOOK = ["3-SAT", "3-coloring", "vertex cover", "partition"]
GIVEN = [None, *map(parse_named_periods, ["2 4 4", "pump=2 fan=4 lamp=4", "A=2 B=5"])]


def texts_in(module):
    """The files that its tests are parametrized with."""
    marks = (mark for test in vars(module).values() for mark in getattr(test, "pytestmark", []))
    cases = (case[0] if type(case) is tuple else case for mark in marks for case in mark.args[1])
    return [text for text in cases if isinstance(text, str) and len(text) < 3000]


def schedules():
    written = [write(Original.draw(Random(0), form in OFFSETS)) for form, write in FORMS.items()]
    stored = [path.read_text() for path in sorted((ROOT / "tests" / "stored").glob("*.json"))]
    typed = [test_schedule_forms.lettered(t, [0, 1, 0, 2]) for t in texts_in(test_schedule_forms)]
    return written + [text for text in stored if len(text) < 1000] + typed


def stock_files():
    tests = (test for test in vars(test_files).values() if hasattr(test, "pytestmark"))
    cases = (case for test in tests for case in test.pytestmark[0].args[1])
    return [case[1] for case in cases if type(case) is tuple] + texts_in(test_source_forms)


def ignore(_):
    pass


READERS = {
    "periods": (lambda: texts_in(test_period_forms), lambda text, _: parse_periods(text, ignore)),
    "argument": (lambda: texts_in(test_period_forms), lambda text, _: parse_named_periods(text)),
    "source": (lambda: texts_in(test_source_forms), lambda text, _: parse_source(text, ignore)),
    "extras": (
        lambda: texts_in(test_what_changes_the_answer),
        lambda text, _: parse_tasks(text, ignore),
    ),
    "formula": (lambda: texts_in(test_formulas), lambda text, _: parse_formula(text)),
    "triples": (
        lambda: texts_in(test_source_forms),
        lambda text, _: parse_any_triples(text, ignore),
    ),
    "stock": (stock_files, lambda text, random: STOCK[random.choice(TEXTBOOK)].read(text, {})),
    "schedule": (schedules, lambda text, random: check_text(text, random.choice(GIVEN), None)),
}


def damaged(text, others, random):
    for _ in range(random.randint(1, 3)):
        start = random.randint(0, len(text))
        end = start + random.choice([0, 0, 1, 1, 2, 5, 30])
        new = random.choice(["", text[start:end] * 2, random.choice(others)[:30], *PIECES[::9]])
        text = text[:start] + random.choice([new, random.choice(PIECES)]) + text[end:]
    return text


def retyped(text, _, random):
    """A word, a number or a bracket gives way to a value of another type, or to another key."""
    for _ in range(random.randint(1, 2)):
        found = list(re.finditer(r'"[^"]*"|\w+|\[[^][]*\]|\{[^{}]*\}', text))
        start, end = random.choice(found).span() if found else (0, 0)
        text = text[:start] + random.choice(VALUES) + text[end:]
    return text


def stretched(text, _, random):
    """One piece many times over, which is what makes a careless pattern backtrack."""
    start = random.randint(0, len(text))
    piece = random.choice([text[start : start + random.randint(1, 6)], random.choice(PIECES)[:6]])
    return text[:start] + piece * 5000 + random.choice(["", text[start:]])


def fuzz(reader, change, rounds):
    """Gives the number of texts that were read, and not refused."""
    (samples, read), random, accepted = READERS[reader], Random(reader), 0
    samples = samples()
    for _ in range(rounds):
        text = change(random.choice(samples), samples, random)
        try:
            with suppress(BadInput, Invalid, TooLarge, Malformed):
                accepted += bool(read(text, random))
        except Exception as error:
            raise AssertionError(f"{error!r} on {text[:500]!r}") from error
    return accepted


@pytest.mark.parametrize(
    ("change", "rounds"), [(damaged, 15_000), (retyped, 5_000), (stretched, 400)]
)
@pytest.mark.parametrize("reader", READERS)
def test_no_traceback_and_no_hang(reader, change, rounds):
    assert 0 < within(600, partial(fuzz, reader, change, rounds)) < rounds

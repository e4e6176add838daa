"""Whatever Hypothesis and pytest would do with a test, `@claim` does too, or refuses."""

import re
from functools import wraps

import hypothesis
import pytest
from hypothesis import example, given, reproduce_failure
from hypothesis import strategies as st

from pinwheel import claim

LEMMAS = """
import numpy as np, pytest
from hypothesis import assume, example, given, settings, strategies as st
from pinwheel import NotApplicable, claim

def long_array(middle):
    array = np.zeros(5000, dtype=int)
    array[2500] = middle
    return array

@claim("same-repr")
@given(st.integers(0, 9).map(long_array))
def test_fails_on_values_that_print_alike(array):
    assert not array.any()

@claim("example")
@example(123_456_789)
@given(st.integers(0, 9))
def test_fails_on_its_example(number):
    assert number < 10

@given(st.integers(0, 9))
@example(123_456_789)
def test_fails_as_a_plain_hypothesis_test(number):
    assert number < 10

calls = []

@claim("settings")
@settings(max_examples=300)
@given(st.integers())
def test_fails_only_with_as_many_examples_as_it_asks_for(number):
    calls.append(number)
    assert len(calls) < 250 or number == calls[0]

@claim("assume")
@given(st.integers())
def test_fails_since_it_assumes_the_impossible(number):
    assume(False)

@claim("not-applicable")
@given(st.booleans())
def test_fails_since_nothing_applies(flag):
    raise NotApplicable

@claim("returns")
@given(st.booleans())
def test_fails_since_it_returns_a_pair(flag):
    return False, "which is truthy"

@claim("true")
@example(5)
@given(st.integers(0, 9))
def test_passes(number):
    assume(number != 3)
    assert number < 10

@claim("marked")
@pytest.mark.skip
@given(st.booleans())
def test_is_skipped_by_its_mark(flag):
    assert False

@claim("skips")
@given(st.booleans())
def test_is_skipped_by_a_call(flag):
    pytest.skip("not today")
"""
DYING = """
import os
from hypothesis import given, strategies as st
from pinwheel import claim

@claim("dies")
@given(st.integers(0, 9))
def test_dies(number):
    if number:
        os._exit(1)
"""


def test_each_lemma_ends_as_its_name_says(pinwheel, tmp_path):
    (tmp_path / "test_mine.py").write_text(LEMMAS)
    output = pinwheel("test", "test_mine.py", "-n0", "-v", "--hypothesis-seed=0", status=1).stdout
    ended = dict(re.findall(r"::(test_\w+)\S* (PASSED|FAILED|SKIPPED)", output))
    word = {"fails": "FAILED", "passes": "PASSED", "is": "SKIPPED"}
    names = re.findall(r"def (test_\w+)", LEMMAS)
    assert ended == {name: word[name.split("_")[1]] for name in names}
    assert "assert 123456789 < 10" in output
    assert output.count("no case was checked") == 2


def test_the_claim_of_a_worker_that_dies_has_not_passed(pinwheel, tmp_path):
    (tmp_path / "test_mine.py").write_text(DYING)
    options = "-n1", "--max-worker-restart=0"
    output = pinwheel("test", "test_mine.py", *options, status=1).stdout
    assert "its test ended without a result" in output
    assert "generated" not in output and "None of your lemmas failed" not in output


def generator(graph):
    yield


async def coroutine(graph): ...


def lemma():
    return given(st.integers())(lambda number: None)


def wrapped(test):
    return wraps(test)(lambda *arguments: test(*arguments))


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: generator, "is a generator"),
        (lambda: coroutine, "is async"),
        (lambda: wrapped(lemma()), "a decorator between @claim and @given"),
        (lambda: example(1).xfail()(lemma()), "xfail"),
        (lambda: example(other=1)(lemma()), r"must give exactly \(number\)"),
        (lambda: reproduce_failure("0", b"")(lemma()), "use --replay"),
    ],
)
def test_what_cannot_be_honored_is_refused(make, cause):
    with pytest.raises(TypeError, match=cause):
        claim("refused")(make())


def test_a_release_of_hypothesis_that_renames_what_we_read_is_refused(monkeypatch):
    test = lemma()
    monkeypatch.delattr(test.hypothesis, "_given_kwargs")
    with pytest.raises(TypeError, match="cannot read the @given"):
        claim("refused")(test)

    monkeypatch.setattr(hypothesis, "example", lambda *_: lambda function: function)
    with pytest.raises(TypeError, match="cannot read the decorators"):
        claim("refused")(lemma())

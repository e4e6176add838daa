"""`solve --each` with reuse, and the batches that carry its lines."""

import json
import os
import time
from itertools import count

import pytest

from pinwheel.cli import batches
from pinwheel.cli.batches import Batches
from pinwheel.limits import cores, step
from tests.proofs_smt.oracle.test_reuse import is_above_the_surface, near_the_surfaces, serves


def test_lists_on_both_sides_of_the_pareto_surfaces(pinwheel):
    lists = near_the_surfaces()[:1_000]
    text = "".join(f"{periods}\n" for periods in lists)
    done = pinwheel("solve", "--each", "-", "--json", "--slots", 80, stdin=text)
    lines = done.stdout.splitlines()
    rows = [*map(json.loads, lines)]
    assert [row["line"] for row in rows] == [*range(1, len(lists) + 1)]
    for periods, row in zip(lists, rows, strict=True):
        assert row["verdict"] == ("feasible" if is_above_the_surface(periods) else "infeasible")
        assert row["verdict"] == "infeasible" or serves(periods, row["slots"])
    reused = [line for line in lines if "reuse" in line]
    assert len(reused) > 100
    assert pinwheel("verify", "-", stdin=reused[-1]).stdout.startswith("valid")


def answers(work, items):
    stream = Batches(work, dict, lambda _, error: type(error).__name__).answers(items)
    return (answer for ready in stream for answer in ready)


def test_a_lost_worker_costs_only_the_item_that_it_was_on():
    def work(item, _, send_ready):
        if item in (700, 1_400):
            send_ready()
            with step("stuck", 0.1):
                os._exit(1) if item == 700 else time.sleep(600)
        return item

    expected = [*range(2_000)]
    expected[700], expected[1_400] = "Crashed", "OutOfTime"
    assert list(answers(work, range(2_000))) == expected


def test_an_endless_input_is_read_only_a_little_ahead_of_a_slow_item():
    def work(item, *_):
        time.sleep(item == 0)
        return item

    stream = answers(work, items := count())
    assert next(stream) == 0
    assert next(items) < batches._AHEAD * (cores() + 2)
    stream.close()


def test_what_was_read_is_answered_before_a_failure_to_read():
    def items():
        yield from range(5)
        raise OSError("the disk is gone")

    given = []
    with pytest.raises(OSError, match="the disk is gone"):
        given.extend(answers(lambda item, *_: item, items()))
    assert given == [*range(5)]

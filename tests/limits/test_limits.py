"""Work is ended at its limit whatever it does, and nothing is left behind."""

import os
import re
import subprocess
import sys
import time
from contextlib import suppress
from functools import partial

import psutil
import pytest

from pinwheel.limits import (
    Crashed,
    OutOfMemory,
    OutOfTime,
    Overdue,
    Pool,
    Task,
    clock,
    say,
    step,
    within,
)


def is_gone(pid):
    with suppress(psutil.NoSuchProcess):
        for _ in range(600):
            if psutil.Process(pid).status() == psutil.STATUS_ZOMBIE:
                return True
            time.sleep(0.05)
        return False
    return True


def test_a_worker_is_kept_and_an_error_comes_back():
    assert within(60, os.getpid) == within(60, os.getpid) != os.getpid()
    with pytest.raises(ZeroDivisionError):
        within(60, lambda: 1 / 0)


def test_a_step_that_loops_gives_way_and_its_worker_lives():
    def work():
        with suppress(Overdue), step("looping", 0.1):
            while True:
                with suppress(Exception):
                    pass
        return "went on"

    assert within(60, work) == "went on"


@pytest.mark.parametrize(
    ("misdeed", "ending"),
    [
        (partial(time.sleep, 999), OutOfTime),
        (partial(re.fullmatch, "(a*)*b", "a" * 99), OutOfTime),  # never lets another thread run
        (lambda: (b"x" * 2**28, time.sleep(999)), OutOfMemory),
        (partial(os._exit, 3), Crashed),
    ],
    ids=["asleep", "in C", "greedy", "exits"],
)
def test_a_step_that_does_not_is_ended_and_named(misdeed, ending):
    def work(state):
        say(os.getpid())
        with step("mine", 0.2 if ending is OutOfTime else 60):
            misdeed()

    heard = []
    with Pool(setup=Task(lambda: 7), memory=2**28) as pool:
        with pytest.raises(ending) as raised:
            pool.run(work, hear=heard.append)
        assert raised.value.step.name == "mine"
        assert is_gone(heard[0])
        assert pool.run(lambda state: state) == 7


def test_time_that_does_not_count_is_given_again():
    def work():
        with step("waiting", 0.1, counts=lambda frame: False):
            time.sleep(1)
        return "done"

    assert within(60, work) == "done"


def test_what_a_worker_started_ends_with_it():
    def work():
        say(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(999)"]).pid)
        with step("waiting", 0.1):
            time.sleep(999)

    heard = []
    with Pool() as pool, pytest.raises(OutOfTime):
        pool.run(work, hear=heard.append)
    assert is_gone(heard[0])


SCRIPT = """
import functools, os, re, sys, time
from hypothesis import find, strategies as st
from pinwheel.limits import Pool, say

@functools.cache
def fibonacci(n):
    return n if n < 2 else fibonacci(n - 1) + fibonacci(n - 2)

trees = st.recursive(st.just(0), lambda trees: st.tuples(trees, trees))
find(trees, bool)

def work():
    say(f"{os.getpid()} {fibonacci(50)} {len(find(trees, bool))}")
    exec(ENDING, {"re": re, "time": time})

ENDING = sys.argv[1]
with Pool() as pool:
    pool.run(work, 5, hear=lambda message: print(message, flush=True))
"""


REPLIES = """
import dataclasses, enum, typing
from pinwheel.limits import Pool, say, within

scale = 1

class Color(enum.Enum):
    RED = 1

class Pair(typing.NamedTuple):
    x: int
    color: Color

@dataclasses.dataclass(frozen=True)
class Box:
    pair: Pair

    def scaled(self):
        return scale * self.pair.x

class Refusal(Exception):
    pass

def refuse():
    raise Refusal(box)

def local_object():
    class Local:
        value = 3
    return Local()

box, heard = Box(Pair(2, Color.RED)), []
with Pool() as pool:
    for _ in range(2):
        assert pool.run(lambda: say(box) or Box(Pair(2, Color.RED)), hear=heard.append) == box
    assert heard == [box, box]
    try:
        pool.run(refuse)
    except Refusal as error:
        print(error.args == (box,))
    assert pool.run(local_object).value == 3 and pool.run(lambda: lambda: 4)() == 4
    assert pool.run(lambda: within(60, lambda: box)) == box  # through a worker's own worker
scale = 10
print(box.scaled())  # the class is still the script's own
"""


def test_objects_of_a_scripts_own_classes_come_back(run, tmp_path):
    (tmp_path / "replies.py").write_text(REPLIES)
    assert run("replies").stdout.split() == ["True", "20"]


def test_a_result_that_cannot_be_sent_is_an_error_and_the_worker_lives():
    pid = within(60, os.getpid)
    with pytest.raises(TypeError, match="generator"):
        within(60, lambda: (x for x in ()))
    assert within(60, os.getpid) == pid


def started(ending, tmp_path):
    command = [sys.executable, "-c", SCRIPT, ending]
    return subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True)


def test_a_scripts_own_objects_are_sent_and_nothing_outlives_it(tmp_path):
    with started("re.fullmatch('(a*)*b', 'a' * 99)", tmp_path) as process:
        pid, *computed = map(int, process.stdout.readline().split())
        process.kill()
    assert computed == [12586269025, 2]
    assert is_gone(pid)


@pytest.mark.slow
def test_a_stopped_run_goes_on_with_the_time_that_it_had(tmp_path):
    with started("[time.sleep(0.1) for _ in range(10)]", tmp_path) as process:
        family = [
            psutil.Process(process.pid),
            psutil.Process(int(process.stdout.readline().split()[0])),
        ]
        for act in (psutil.Process.suspend, lambda _: time.sleep(4), psutil.Process.resume):
            for member in family:
                act(member)
    assert process.returncode == 0


def test_the_clock_skips_a_gap_unless_the_process_worked_in_it(monkeypatch):
    def passed(wall, work):
        before = clock.now()
        monkeypatch.setattr(clock, "_last_wall", clock._last_wall - wall)
        monkeypatch.setattr(clock, "_last_work", clock._last_work - work)
        monkeypatch.setattr(clock, "_asleep", clock._asleep - wall)
        return round((clock.now() - before) / 1000)

    assert (passed(30_000, 0), passed(30_000, 30_000), passed(30_000, 10_000)) == (0, 30, 10)

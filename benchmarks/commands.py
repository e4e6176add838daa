"""Whole commands as a user runs them: start-up, sweeps, and certificates."""

import os
import subprocess
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

import click

from benchmarks.families import Known
from benchmarks.five_sixths import tight_lists
from pinwheel.cli.terminal import tracked

CERTIFICATE_SECONDS = 120
# A child's peak memory starts at its parent's, so the parent must be a small process.
_METER = """
import resource, subprocess, sys, time
started = time.perf_counter()
status = subprocess.call(sys.argv[2:], stdout=open(sys.argv[1], "w"))
print(status, time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: int  # of the largest process


def cost(*arguments: object, status: int = 0, output: str | Path = os.devnull) -> Cost:
    words = ["pinwheel", *map(str, arguments)]
    command = [sys.executable, "-S", "-c", _METER, str(output), sys.executable, "-m", *words]
    ending, seconds, kilobytes = subprocess.check_output(command).split()
    if int(ending) != status:
        raise click.ClickException(f"{' '.join(words)} exited {int(ending)}")
    return Cost(float(seconds), int(kilobytes) // 1024)


def command_costs(seed: int) -> Iterator[list[object]]:
    def row(name: str, costs: list[Cost]) -> list[object]:
        seconds, megabytes = map(median, zip(*costs, strict=True))
        return [name, f"{seconds:.2f}", megabytes]

    yield row("`pinwheel solve 2 4 4`", [cost("solve", 2, 4, 4) for _ in range(9)])
    yield row("`pinwheel solve 100..255`", [cost("solve", "100..255") for _ in range(3)])
    random = Random(seed)
    with TemporaryDirectory() as folder:
        for count in (10_000, 40_000):
            lists = (sorted(random.randint(2, 20) for _ in range(5)) for _ in range(count))
            (path := Path(folder, "lists.txt")).write_text("".join(f"{a}\n" for a in lists))
            name = f"`pinwheel solve --each`, {count:,} lists of five periods from 2 to 20"
            yield row(name, [cost("solve", "--each", path)])
        tight, answers = list(tight_lists()), Path(folder, "answers.txt")
        path.write_text("".join(f"{a}\n" for a in tight))
        sweep = cost("solve", "--each", path, output=answers)
        if ("\n" + answers.read_text()).count("\nfeasible") != len(tight):
            raise click.ClickException("a list of the 5/6 lemma was not found feasible")
        yield row(f"`pinwheel solve --each`, the {len(tight):,} lists of the 5/6 lemma", [sweep])


def _certified(known: Known) -> tuple[int, Cost, Cost] | None:
    """The size in bytes, and the costs of `solve` and of `verify`."""
    with TemporaryDirectory() as folder:
        periods, path = Path(folder, "periods.txt"), Path(folder, "no.json")
        periods.write_text(" ".join(f"{a}x{count}" for a, count in known.instance.runs))
        options = (
            "--problem",
            known.problem,
            "--certificate",
            path,
            "--timeout",
            CERTIFICATE_SECONDS,
        )
        writing = cost("solve", periods, *options, status=1)
        return (path.stat().st_size, writing, cost("verify", path)) if path.exists() else None


def certificate_costs(noes: Mapping[str, list[Known]]) -> Iterable[list[object]]:
    for name, instances in noes.items():
        if not (done := [*filter(None, map(_certified, tracked(instances, name)))]):
            yield [name, f"0 of {len(instances)}", *[""] * 5]
            continue
        sizes, writing, checking = zip(*done, strict=True)
        yield [
            name,
            f"{len(done)} of {len(instances)}",
            *(f"{size / 1000:,.1f}" for size in (median(sizes), max(sizes))),
            *(f"{max(each.seconds for each in costs):.1f}" for costs in (writing, checking)),
            max(each.megabytes for each in writing + checking),
        ]

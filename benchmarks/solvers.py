"""The oracle beside its peers: on outputs of the reduction, and on general instances."""

import shlex
import sys
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median

import click

from benchmarks import workloads
from benchmarks.peers import Run, Solver
from pinwheel.cli.terminal import tracked
from pinwheel.problems import Graph, Instance, ThreeDM
from proofs_smt.oracle import decide

_PYTHON = shlex.quote(sys.executable)
OURS = Solver("pinwheel", f"{_PYTHON} -m pinwheel solve -", reads_counts=True)
TEXTBOOK = [
    Solver(f"{s} textbook", f"{_PYTHON} -m benchmarks.textbook {s}") for s in ("cp-sat", "z3")
]
PARTS = ("verdicts", "ladder", "general")
_WORD = {True: "feasible", False: "infeasible"}


def table(headings: list[str], rows: Iterable[Iterable[object]]) -> None:
    for row in (headings, ["---"] * len(headings), *rows):
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def verdict_times() -> Iterable[list[str]]:
    """Inside one process, from the periods to the checked verdict."""
    decide(workloads.reduced(workloads.graph(3, False, 0)))  # pays for the imports
    families: list[tuple[str, Callable[[int, bool, int], Graph | ThreeDM], int, int]] = [
        ("graph, n = 12", workloads.graph, 12, 15),
        *((f"3DM, q = {q}", workloads.three_dm, q, 5) for q in (5, 10, 40)),
    ]
    for name, make, size, seeds in families:
        for answer in (True, False):
            instances = [workloads.reduced(make(size, answer, seed)) for seed in range(seeds)]
            times = []
            for instance in instances:
                started = time.perf_counter()
                if (word := decide(instance, engine="z3").word) != _WORD[answer]:
                    raise click.ClickException(f"{name}: {word}, but it is {_WORD[answer]}")
                times.append(time.perf_counter() - started)
            tasks = f"{median(instance.tasks for instance in instances):,}"
            yield [name, _WORD[answer], tasks, f"{median(times):.2f}", f"{max(times):.2f}"]


def climb(solver: Solver, answer: bool, limit: float) -> str:
    """The largest rung that the solver decides rightly, stopping at the first that runs out."""
    largest, wrong = "none", []
    for instance in workloads.ladder(answer):
        verdict = solver.run(instance, limit).verdict
        if verdict == "unknown":
            break
        if verdict == _WORD[answer]:
            largest = f"{instance.tasks:,}"
        else:
            wrong.append(f"{instance.tasks:,}")
    return largest + (f" (wrong on {' and '.join(wrong)})" if wrong else "")


def compare(runs: dict[str, list[Run]]) -> Iterable[list[object]]:
    for name, own in runs.items():
        pairs = [(a.verdict, b.verdict) for a, b in zip(own, runs[OURS.name], strict=True)]
        yes, no = (sum(verdict == _WORD[answer] for verdict, _ in pairs) for answer in _WORD)
        beyond = sum(verdict != ours == "unknown" for verdict, ours in pairs)
        disputed = sum({*pair} == {*_WORD.values()} for pair in pairs)
        yield [name, f"{yes + no} of {len(own)}", yes, no, beyond, disputed]


def plot(runs: dict[str, list[Run]], limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.4, 3.4), layout="constrained")
    axes = figure.subplots()
    for name, own in runs.items():
        times = sorted(run.seconds for run in own if run.verdict != "unknown")
        axes.step(
            [*times, limit], [*range(1, len(times) + 1), len(times)], where="post", label=name
        )
    axes.set(xscale="log", xlabel="seconds, whole process", ylabel="instances decided")
    axes.set_ylim(0, len(runs[OURS.name]))
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=130, metadata={"Software": None} if path.suffix == ".png" else None)


@click.command()
@click.option(
    "--peer", "peers", nargs=2, multiple=True, metavar="NAME COMMAND", help=Solver.__doc__
)
@click.option(
    "--instances",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help='General instances, as JSON lines with "periods".',
)
@click.option("--seed", default=0, help="Draws the general instances when no file is given.")
@click.option("--limit", default=10.0, show_default=True, help="Seconds for each run.")
@click.option("--only", "parts", type=click.Choice(PARTS), multiple=True, default=PARTS)
@click.option("--plot", "picture", type=Path, help="Draw the general results here.")
def main(
    peers: tuple[tuple[str, str], ...],
    instances: Path | None,
    seed: int,
    limit: float,
    parts: tuple[str, ...],
    picture: Path | None,
) -> None:
    """Print Markdown tables of how fast each solver decides."""
    solvers = [OURS, *(Solver(*peer) for peer in peers)]
    try:
        lists: list[Instance] = (
            workloads.from_file(instances) if instances else [*workloads.general(seed)]
        )
    except (ValueError, KeyError, TypeError) as error:
        raise click.BadParameter(
            f'{instances}: each line needs a list of "periods" ({error})'
        ) from None
    if "verdicts" in parts:
        table(["source", "answer", "median tasks", "median s", "slowest s"], verdict_times())
    if "ladder" in parts:
        rows = (
            [s.name, *(climb(s, answer, limit) for answer in _WORD)] for s in solvers + TEXTBOOK
        )
        table(["solver", "largest yes, tasks", "largest no, tasks"], rows)
    if "general" in parts:
        runs = {
            s.name: [s.run(instance, limit) for instance in tracked(lists, s.name)] for s in solvers
        }
        table(
            ["solver", "decided", "yes", "no", "beyond pinwheel", "against pinwheel"], compare(runs)
        )
        if picture:
            plot(runs, limit, picture)


if __name__ == "__main__":
    main()

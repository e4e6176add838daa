"""The oracle beside its peers: on outputs of the reduction, and on families of lists."""

import shlex
import sys
import time
from collections.abc import Callable, Iterable
from functools import cache
from itertools import chain
from pathlib import Path
from statistics import median

import click

from benchmarks import commands, families, workloads
from benchmarks.families import Known
from benchmarks.peers import Run, Solver
from pinwheel.cli.terminal import tracked
from pinwheel.problems import Graph, ThreeDM
from proofs_smt.oracle import decide

_PYTHON = shlex.quote(sys.executable)
OURS = Solver("pinwheel", f"{_PYTHON} -m pinwheel solve -", reads_counts=True)
OURS_BY_Z3 = Solver("pinwheel --engine z3", f"{OURS.command} --engine z3", reads_counts=True)
TEXTBOOK = [
    Solver(f"{s} textbook", f"{_PYTHON} -m benchmarks.textbook {s}") for s in ("cp-sat", "z3")
]
PARTS = ("commands", "verdicts", "ladder", *families.DRAWN, "certificates")
# No method was tuned on this seed's lists. Take a new one if that changes.
SEED = 2718
_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_WORD = {True: "feasible", False: "infeasible"}


def table(headings: list[str], rows: Iterable[Iterable[object]]) -> None:
    for row in chain([headings, ["---"] * len(headings)], rows):
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    print()


def verdict_times() -> Iterable[list[str]]:
    """Measure the CPU seconds inside one process, from the periods to the checked verdict."""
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
                started = time.process_time()
                if (word := decide(instance, engine="z3").word) != _WORD[answer]:
                    raise click.ClickException(f"{name}: {word}, but it is {_WORD[answer]}")
                times.append(time.process_time() - started)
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


def by_family(lists: list[Known], runs: list[Run]) -> Iterable[list[object]]:
    for family in dict.fromkeys(known.family for known in lists):
        own = [run for known, run in zip(lists, runs, strict=True) if known.family == family]
        times = [run.seconds for run in own if run.verdict != "unknown"]
        yield [family, f"{len(times)} of {len(own)}", f"{max(times):.1f}" if times else ""]


@cache
def run_once(solver: Solver, known: Known, limit: float) -> Run:
    return solver.run(known.instance, limit, known.problem)


def run_all(solver: Solver, lists: list[Known], limit: float) -> list[Run]:
    """Ends the benchmark if one of our own answers contradicts a known one."""
    runs = []
    for number, known in enumerate(tracked(lists, solver.name), start=1):
        runs.append(run := run_once(solver, known, limit))
        is_wrong = known.feasible is not None and run.verdict == _WORD[not known.feasible]
        if is_wrong and solver in (OURS, OURS_BY_Z3):
            raise click.ClickException(f"{solver.name} wrongly calls list {number} {run.verdict}")
    return runs


def noes(lists: dict[str, list[Known]], limit: float) -> dict[str, list[Known]]:
    """The lists that the oracle refutes within the limit, and some outputs of the reduction."""
    sources = (workloads.three_dm(10, False, seed) for seed in range(5))
    found = {"3DM, q = 10": [Known("chain", workloads.reduced(source)) for source in sources]}
    for name, own in lists.items():
        own = [known for known in own if not known.feasible]
        pairs = zip(own, run_all(OURS, own, limit), strict=True)
        found[name] = [known for known, run in pairs if run.verdict == "infeasible"]
    return {name: instances for name, instances in found.items() if instances}


def lists_of(part: str, path: Path | None, seed: int) -> list[Known]:
    try:
        return families.from_file(path) if path else families.DRAWN[part](seed)
    except (ValueError, KeyError, TypeError) as error:
        raise click.BadParameter(f'{path}: each line needs a list of "periods" ({error})') from None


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
@click.option("--instances", type=_FILE, help='General lists, as JSON lines with "periods".')
@click.option("--dense", type=_FILE, help="Dense lists, in the same form.")
@click.option("--long", type=_FILE, help="Long lists, in the same form.")
@click.option("--outputs", type=_FILE, help='Outputs of other reductions, each with its "problem".')
@click.option("--noes", "hard_noes", type=_FILE, help="Published noes, in the same form.")
@click.option("--seed", default=SEED, help="Draws the lists for which no file is given.")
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
    dense: Path | None = None,
    long: Path | None = None,
    outputs: Path | None = None,
    hard_noes: Path | None = None,
) -> None:
    """Print Markdown tables of how fast each solver decides."""
    solvers = [OURS, *(Solver(*peer) for peer in peers)]
    files = dict(zip(families.DRAWN, (instances, dense, outputs, long, hard_noes), strict=True))
    lists = {part: lists_of(part, path, seed) for part, path in files.items()}
    if "commands" in parts:
        table(["command", "seconds", "peak MB"], commands.command_costs(seed))
    if "verdicts" in parts:
        table(["source", "answer", "median tasks", "median s", "slowest s"], verdict_times())
    if "ladder" in parts:
        rows = (
            [s.name, *(climb(s, answer, limit) for answer in _WORD)] for s in solvers + TEXTBOOK
        )
        table(["solver", "largest yes, tasks", "largest no, tasks"], rows)
    for part in filter(parts.__contains__, lists):
        with_z3 = [OURS, OURS_BY_Z3, *solvers[1:]]
        chosen = {"general": solvers, "noes": [OURS]}.get(part, with_z3)
        runs = {solver.name: run_all(solver, lists[part], limit) for solver in chosen}
        headings = ["decided", "yes", "no", "beyond pinwheel", "against pinwheel"]
        table([f"{part} lists", *headings], compare(runs))
        if part != "general":
            table(["family", "decided", "slowest s"], by_family(lists[part], runs[OURS.name]))
        if picture and part == "general":
            plot(runs, limit, picture)
    if "certificates" in parts:
        headings = ["median kB", "most kB", "most s to solve and write", "most s to check"]
        table(
            ["no's", "verified", *headings, "peak MB"],
            commands.certificate_costs(noes(lists, limit)),
        )


if __name__ == "__main__":
    main()

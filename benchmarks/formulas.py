"""How large a formula the oracle decides when it is given only the formula's periods.

Run it as `python -m benchmarks.formulas`. For each reduction and each answer, it draws formulas of
more and more clauses, and stops at the first size at which the oracle runs out of time.
"""

import time
from collections.abc import Iterator
from functools import partial
from random import Random
from typing import NamedTuple

import click
from pysat.solvers import Solver

from benchmarks.solvers import table
from pinwheel.limits import within
from pinwheel.problems import Formula, Instance, TooLarge
from pinwheel.reductions import Construction, Direct
from proofs_smt.oracle import Infeasible, Unknown
from proofs_smt.oracle.decision import decide_here

SIZES = {"direct": (8, 20, 45, 91, 140, 218), "paper": (3, 8, 16, 24, 32, 45)}
# Random formulas are hardest at this many clauses for each variable, as in SATLIB's uf20-91.
_CLAUSES_PER_VARIABLE = 4.55
# With fewer clauses than this, three different variables in each all but never give a no.
_FEWEST_FULL_CLAUSES = 16


def formula(clauses: int, answer: bool, seed: int) -> Formula:
    """Draw a formula with this answer. A small one may have short clauses and repeated literals."""
    random = Random(f"{clauses} {answer} {seed}")
    variables = range(1, max(3, round(clauses / _CLAUSES_PER_VARIABLE)) + 1)

    def clause() -> list[int]:
        if clauses < _FEWEST_FULL_CLAUSES:
            chosen = random.choices(variables, k=random.randint(1, 3))
        else:
            chosen = random.sample(variables, 3)
        return [random.choice([variable, -variable]) for variable in chosen]

    while True:
        drawn = [clause() for _ in range(clauses)]
        with Solver(name="minisat22", bootstrap_with=drawn) as solver:
            if solver.solve_limited(expect_interrupt=True) == answer:
                return Formula(drawn)


def periods(source: Formula, reduction: str) -> Instance:
    """Reduce a formula, and sort the periods, so that their order tells the oracle nothing."""
    paper = Construction()
    three_dm = paper.three_dm(source)
    if reduction == "direct":
        return Instance(Direct().instance(three_dm).counts)
    return Instance(paper.instance(paper.graph(three_dm)).counts)


class _Times(NamedTuple):
    deciding: float
    certifying: float  # 0 for a yes, whose schedule is checked as part of deciding


def _timed(instance: Instance, answer: bool) -> _Times | None:
    """Decide and certify, in CPU seconds. Return None if the oracle gives up."""
    started = time.process_time()
    verdict = decide_here(instance, "packing", "auto", rounds=None)
    decided = time.process_time()
    if isinstance(verdict, Unknown):
        return None
    if isinstance(verdict, Infeasible) == answer:
        raise click.ClickException(f"the oracle wrongly says {verdict.word}")
    if isinstance(verdict, Infeasible):
        verdict.certify()
    return _Times(decided - started, time.process_time() - decided)


def _rows(reduction: str, answer: bool, seeds: range, limit: float) -> Iterator[list[object]]:
    for clauses in SIZES[reduction]:
        instances = [periods(formula(clauses, answer, seed), reduction) for seed in seeds]
        finished = []
        for instance in instances:
            try:
                times = within(limit, partial(_timed, instance, answer))
            except (TimeoutError, TooLarge):
                times = None
            if times is not None:
                finished.append(times)
        yield [
            reduction,
            clauses,
            "yes" if answer else "no",
            f"{max(len(instance.counts) for instance in instances):,}",
            f"{len(finished)} of {len(instances)}",
            f"{max(times.deciding for times in finished):.1f}" if finished else "",
            f"{max(times.certifying for times in finished):.1f}" if finished and not answer else "",
        ]
        if len(finished) < len(instances):
            return


@click.command()
@click.option("--seed", default=0, show_default=True, help="The seed of each size's first formula.")
@click.option("--each", default=2, show_default=True, help="Formulas of each size and answer.")
@click.option("--limit", default=60.0, show_default=True, help="Seconds to decide and certify one.")
def main(seed: int, each: int, limit: float) -> None:
    """Print a Markdown table of the times, in CPU seconds."""
    headings = ["reduction", "clauses", "answer", "distinct periods", "finished"]
    seeds = range(seed, seed + each)
    table(
        [*headings, "most s to decide", "most s to certify"],
        (
            row
            for reduction in SIZES
            for answer in (True, False)
            for row in _rows(reduction, answer, seeds, limit)
        ),
    )


if __name__ == "__main__":
    main()

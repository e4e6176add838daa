"""The textbook model as a peer: a phase for each task, and Equation (1) for each pair.

Usage: python -m benchmarks.textbook z3|cp-sat, with the periods on standard input.
"""

import sys
from itertools import combinations
from math import gcd

from pinwheel.problems import Instance


def with_z3(periods: list[int]) -> str:
    import z3

    solver = z3.Solver()
    phase = [z3.Int(f"r{i}") for i in range(len(periods))]
    solver.add(*(z3.And(r >= 0, r < a) for r, a in zip(phase, periods, strict=True)))
    for (r, a), (s, b) in combinations(zip(phase, periods, strict=True), 2):
        solver.add(r % gcd(a, b) != s % gcd(a, b))
    return {"sat": "feasible", "unsat": "infeasible"}.get(str(solver.check()), "unknown")


def with_cp_sat(periods: list[int]) -> str:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    phase = [model.new_int_var(0, a - 1, "") for a in periods]
    reduced = {}
    for i, j in combinations(range(len(periods)), 2):
        g = gcd(periods[i], periods[j])
        for k in (i, j):
            if (k, g) not in reduced:
                reduced[k, g] = model.new_int_var(0, g - 1, "")
                model.add_modulo_equality(reduced[k, g], phase[k], g)
        model.add(reduced[i, g] != reduced[j, g])
    status = cp_model.CpSolver().solve(model)
    return {cp_model.OPTIMAL: "feasible", cp_model.INFEASIBLE: "infeasible"}.get(status, "unknown")


def main() -> None:
    periods = list(map(int, sys.stdin.read().split()))
    answer = {"z3": with_z3, "cp-sat": with_cp_sat}[sys.argv[1]](periods)
    # Below density one a schedule need not consist of classes, so the model's no means nothing.
    print("unknown" if answer == "infeasible" and Instance.of(periods).density < 1 else answer)


if __name__ == "__main__":
    main()

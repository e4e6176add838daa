"""Walks an outline as the checker will, and finds the proof that each last step needs."""

import base64
import zlib
from typing import Any

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem
from pinwheel.refutations import FORMAT, check_refutation, clauses, digits
from pinwheel.refutations.checking import apply, least_version
from pinwheel.refutations.claims import Claim, NoCover, NoSchedule
from proofs_smt.oracle.certifying.covers import refute_cover
from proofs_smt.oracle.certifying.dead_states import dead_states
from proofs_smt.oracle.certifying.proofs import drup_proof
from proofs_smt.oracle.shared.arguments import Argument

_FORMULAS = {
    "flat": clauses.flat_formula,
    "digits": digits.digits_formula,
    "stretch": clauses.stretch_formula,
}
_BY_STATES = ("states", "holes", "chain")
_CLOSING = ("density", *_BY_STATES, *_FORMULAS)


def certificate(instance: Instance, problem: Problem, argument: Argument) -> dict[str, Any]:
    try:
        steps = _steps(NoSchedule.of(problem, instance.counts), argument)
        document = {
            "format": FORMAT,
            "version": least_version(steps),
            "periods": [list(run) for run in instance.runs],
            "problem": problem,
            "verdict": "infeasible",
            "steps": steps,
        }
        check_refutation(document)
    except (MemoryError, RecursionError):
        raise TooLarge("the certificate outgrew its memory") from None
    return document


def _steps(goal: Claim, argument: Argument) -> list[dict[str, Any]]:
    steps: list[dict[str, Any]] = []
    proved: set[Claim] = set()
    pending: list[tuple[Claim, Argument | None]] = [(goal, argument)]
    while pending:
        claim, outline = pending.pop()
        if outline is None:
            proved.add(claim)
        elif claim in proved:
            continue
        elif not outline and isinstance(claim, NoCover):
            pending.append((claim, refute_cover(claim)))
        elif not outline:
            raise Invalid("step", "the oracle gave no argument for one of its cases")
        elif (fields := dict(outline[0].fields))["rule"] in _CLOSING:
            assert isinstance(claim, NoSchedule)
            steps.append(
                fields | {key: _packed(data) for key, data in _proof(claim, fields).items()}
            )
            proved.add(claim)
        elif (cases := apply(claim, fields)) == [claim]:
            pending.append((claim, outline[1:]))
        else:
            steps.append(fields)
            outlines = outline[0].cases or (outline[1:],) * len(cases)
            pending += [(claim, None), *reversed(list(zip(cases, outlines, strict=True)))]
    return steps


def _proof(claim: NoSchedule, fields: dict[str, Any]) -> dict[str, bytes]:
    if fields["rule"] in _BY_STATES:
        return dead_states(claim, fields)
    if build := _FORMULAS.get(fields["rule"]):
        return {"proof": drup_proof(build(claim, fields).clauses)}
    return {}


def _packed(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 6 if len(data) < 1 << 22 else 1)).decode()

"""Turns the outline of a no into a whole certificate.

It follows the outline from claim to claim, just as the checker will. Where the outline ends in a
rule that needs a long proof, such as a table of states, it has that proof found and adds it.

`shared/arguments.py` defines outlines, and docs/certificates.md defines claims, steps and cases.
"""

import base64
import zlib
from typing import Any, NamedTuple

from pinwheel.problems.errors import Invalid, TooLarge
from pinwheel.problems.packing import Instance
from pinwheel.problems.schedules import Problem
from pinwheel.refutations import FORMAT, check_refutation, clauses, digits
from pinwheel.refutations.checking import apply, least_version
from pinwheel.refutations.claims import Claim, NoCover, NoSchedule
from proofs_smt.oracle.certifying.covers import refute_cover
from proofs_smt.oracle.certifying.dead_states import dead_states
from proofs_smt.oracle.certifying.exact_covers import refute_exact_cover
from proofs_smt.oracle.certifying.proofs import drup_proof
from proofs_smt.oracle.shared.arguments import EXACT_COVER, Argument

# The rules that are proved by a SAT solver, each with the function that builds its clauses.
_FORMULAS = {
    "flat": clauses.flat_formula,
    "digits": digits.digits_formula,
    "stretch": clauses.stretch_formula,
}
_RULES_WITH_STATES = ("states", "holes", "chain")
_RULES_WITHOUT_CASES = ("density", *_RULES_WITH_STATES, *_FORMULAS)
# From 4 MiB on, a proof is compressed at zlib's fastest level. Its usual level, 6, would take most
# of the time.
_LARGE_PROOF = 4 << 20


def certificate(instance: Instance, problem: Problem, argument: Argument) -> dict[str, Any]:
    """Return the certificate for the outline `argument`, once the checker has accepted it."""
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


class _Pending(NamedTuple):
    """An entry on the stack of `_steps`: a claim, and the outline by which to prove it.

    An outline of None is a marker. It lies under the cases of its claim, so when it comes off the
    stack they have all been proved, and the claim has too.
    """

    claim: Claim
    outline: Argument | None


def _steps(goal: Claim, argument: Argument) -> list[dict[str, Any]]:
    """List the steps that prove the goal, depth first, which is how the checker reads them."""
    steps: list[dict[str, Any]] = []
    proved: set[Claim] = set()
    stack = [_Pending(goal, argument)]
    while stack:
        claim, outline = stack.pop()
        if outline is None:
            proved.add(claim)
            continue
        if claim in proved:
            continue  # the checker uses no step for a claim that it has met before
        if isinstance(claim, NoCover):
            outline = _with_branches(claim, outline)
        if not outline:
            raise Invalid("step", "the oracle gave no argument for one of its cases")
        first, rest = outline[0], outline[1:]
        fields = dict(first.fields)
        if fields["rule"] in _RULES_WITHOUT_CASES:
            assert isinstance(claim, NoSchedule)
            proof = {key: _packed(data) for key, data in _proof(claim, fields).items()}
            steps.append(fields | proof)
            proved.add(claim)
            continue
        cases = apply(claim, fields)
        if cases == [claim]:
            stack.append(_Pending(claim, rest))  # the step changes nothing, so it is left out
            continue
        steps.append(fields)
        outlines = first.cases or [rest for _ in cases]
        stack.append(_Pending(claim, None))
        # The cases are pushed in reverse, so that the first of them comes off the stack first.
        stack += reversed([_Pending(*pair) for pair in zip(cases, outlines, strict=True)])
    return steps


def _with_branches(claim: NoCover, outline: Argument) -> Argument:
    """Return the `branch` steps for a cover claim, searching for them if the outline has none.

    A *cover claim* says that some periods need more colors than there are: see `covers.py`.
    """
    if not outline:
        return refute_cover(claim)
    if outline[0].fields["rule"] == EXACT_COVER:
        return refute_exact_cover(claim, outline[0].fields["weights"])
    return outline


def _proof(claim: NoSchedule, fields: dict[str, Any]) -> dict[str, bytes]:
    """Find the long fields of a step that has no cases: its tables, or a SAT solver's proof.

    The result maps each field's name to its bytes. It is empty for `density`, which needs no proof.
    """
    rule = fields["rule"]
    if rule in _RULES_WITH_STATES:
        return dead_states(claim, fields)
    if rule in _FORMULAS:
        return {"proof": drup_proof(_FORMULAS[rule](claim, fields).clauses)}
    return {}


def _packed(data: bytes) -> str:
    """Compress bytes and write them in base64, as a certificate holds them."""
    level = 6 if len(data) < _LARGE_PROOF else 1
    return base64.b64encode(zlib.compress(data, level)).decode()

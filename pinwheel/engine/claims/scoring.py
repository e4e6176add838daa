"""Measuring what the properties catch: one run of one mutant with one seed.

A *mutant* is a variant of the construction with a known fault, or with a harmless change. The *main
job* is the run of every property and proof obligation.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass

from pinwheel.engine.claims.profiles import EXAMPLES, shards
from pinwheel.engine.claims.records import Record
from pinwheel.engine.claims.registry import Job, all_properties, turn
from pinwheel.engine.claims.running import run
from pinwheel.engine.claims.steps_reached import is_exposed
from pinwheel.engine.mutants import catalogue
from proofs_smt.lemmas import OBLIGATIONS, Obligation


@dataclass(frozen=True)
class Score:
    """What one run caught. `seconds` and `examples` are None if nothing failed."""

    mutant: str
    seed: int
    failed: list[Record]  # in the order of the run; only the first is shrunk
    seconds: float | None  # from the start to the first failure
    examples: int | None  # cases tried until then, over all properties


def score(
    name: str, seed: int, profile: str, every_claim: bool, first: Sequence[str] = ()
) -> Score:
    """Run the main job on a mutant, less the properties that never reach a step which it changes.

    Unless `every_claim`, stop at the first failure. The claims with the labels `first` go first.
    """
    mutant = catalogue()[name]
    construction = mutant.construction()
    exposed = [prop for prop in all_properties() if is_exposed(prop, construction)]
    jobs: list[Job] = [job for prop in exposed for job in shards(prop, EXAMPLES[profile])]
    jobs += [obligation for obligation in OBLIGATIONS if obligation.labels]
    jobs.sort(key=turn)
    if first:
        jobs.sort(key=lambda job: isinstance(job, Obligation) or job.prop.label not in first)

    failed: list[Record] = []
    started, tried = time.perf_counter(), 0
    seconds = examples = None
    for job in jobs:
        if any(record.name == job.name for record in failed):
            continue
        before = time.perf_counter() - started
        record = run(job, construction, str(seed), shrink=not failed)
        # A claim that found no case to check fails the run, but has not caught the fault. So that
        # counts only for a harmless mutant, on which nothing at all may fail.
        if record.failure and (mutant.harmless or record.failure.kind != "unchecked"):
            if not failed:
                seconds, examples = before + record.failure.seconds, tried + record.failure.examples
            failed.append(record)
            if not every_claim:
                break
        tried += len(record.passed)
    return Score(name, seed, failed, seconds, examples)

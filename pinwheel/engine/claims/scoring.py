"""Measuring what the properties catch: one trial of one mutant with one seed."""

import time
from dataclasses import dataclass

from hypothesis import settings

from pinwheel.engine.claims.profiles import register_profiles, shards
from pinwheel.engine.claims.records import Record
from pinwheel.engine.claims.registry import Job, all_properties, turn
from pinwheel.engine.claims.running import run
from pinwheel.engine.claims.steps_reached import is_exposed
from pinwheel.engine.mutants import catalogue
from proofs_smt.lemmas import OBLIGATIONS


@dataclass(frozen=True)
class Score:
    mutant: str
    seed: int
    failed: list[Record]  # in the order of the run; only the first is shrunk
    seconds: float | None  # from the start to the first failure
    examples: int | None  # cases tried until then, over all properties


def score(name: str, seed: int, profile: str, every_claim: bool) -> Score:
    """Run what the main job runs, less the properties that never reach an overridden step."""
    register_profiles()
    settings.load_profile(profile)
    construction = catalogue()[name].construction()
    exposed = [prop for prop in all_properties() if is_exposed(prop, construction)]
    jobs: list[Job] = [job for prop in exposed for job in shards(prop, settings().max_examples)]
    jobs += [obligation for obligation in OBLIGATIONS if obligation.labels]

    failed: list[Record] = []
    started, tried = time.perf_counter(), 0
    seconds = examples = None
    for job in sorted(jobs, key=turn):
        if any(record.name == job.name for record in failed):
            continue
        before = time.perf_counter() - started
        record = run(job, construction, str(seed), shrink=not failed)
        if record.failure:
            if not failed:
                seconds, examples = before + record.failure.seconds, tried + record.failure.examples
            failed.append(record)
            if not every_claim:
                break
        tried += record.exhaustive + record.sampled
    return Score(name, seed, failed, seconds, examples)

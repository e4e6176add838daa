"""Running a job: a shard of a property, or a proof. Nothing here needs pytest."""

import time
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from random import Random

from pinwheel.engine.claims import cases
from pinwheel.engine.claims.domains import Case, Scale
from pinwheel.engine.claims.limited import Stopped, limited
from pinwheel.engine.claims.one_case import judge
from pinwheel.engine.claims.records import Failure, Record
from pinwheel.engine.claims.registry import Job, Property, Shard, Verified
from pinwheel.engine.generating import Enough, explore
from pinwheel.engine.labels import CLAIMS, RESULTS, foundations, in_order
from pinwheel.engine.saved import digest
from pinwheel.engine.shrinking import shrink
from pinwheel.engine.variants import overridden
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, Obligation, Outcome, Result, prove

# Hypothesis gets this many tries at shrinking, so that a report comes within seconds.
_SHRINKS = 150
_SHRINKING_SECONDS = 8
_LARGEST_TO_PRUNE = 40  # n or q, above which there are too many single deletions to try


class Trial:
    """Tries cases on one property, counts those that pass, and keeps the smallest failure."""

    def __init__(self, prop: Property, construction: Construction) -> None:
        self.prop, self.construction = prop, construction
        claims = (CLAIMS[k] for k in sorted({prop.label, *foundations(prop.label)}, key=in_order))
        own = [asdict(claim) for claim in claims if claim.is_own]
        self.record = Record(prop.name, [prop.label], file=prop.file, own_claims=own)
        self._failed: dict[str, bool] = {}
        self._worst: Case = {}
        self._started = time.perf_counter()
        self._stop_shrinking = float("inf")

    def fails(self, case: Case, generated: bool = True) -> bool:
        key = digest(cases.encode(case))
        if key not in self._failed:
            result = judge(self.prop, self.construction, case)
            self._failed[key] = isinstance(result, Failure) and self._note(case, result)
            if isinstance(result, str) and not self.record.failure:
                self.record.sampled += generated
                self.record.exhaustive += not generated
                if self.prop.z3:
                    self.record.answers[key] = str(result), cases.size(case)[0], generated
                    self.record.certified += result == "no" and isinstance(result, Verified)
        return self._failed[key]

    def try_large(self, scale: Scale, shrink: bool) -> None:
        """A variant may be too slow or too large for this case, and yet right."""
        result = judge(self.prop, self.construction, case := scale.case(scale.most))
        if not isinstance(result, Failure):
            self.record.large += result is not None
        elif not result.is_counterexample and overridden(self.construction):
            self.record.left_out = result.found
        elif self._note(case, result) and shrink:
            passes, fails = scale.least - 1, scale.most
            while fails - passes > 1 and self._worth_shrinking:
                # Doubling comes first, since small sizes are quick to try.
                size = min(max(scale.least, 2 * passes), (passes + fails) // 2)
                passes, fails = (passes, size) if self.fails(scale.case(size)) else (size, fails)

    def _note(self, case: Case, failure: Failure) -> bool:
        """Whether this is a failure of the kind that is being shrunk."""
        best = self.record.failure
        if best is None:
            seconds, examples = time.perf_counter() - self._started, len(self._failed) + 1
            self._stop_shrinking = time.perf_counter() + _SHRINKING_SECONDS
        elif failure.kind != best.kind:
            return False
        elif failure.size >= best.size:
            return True
        else:
            seconds, examples = best.seconds, best.examples
        self.record.failure, self._worst = (
            replace(failure, seconds=seconds, examples=examples),
            case,
        )
        return True

    def generate(self, shard: Shard, seed: str, shrink: bool) -> None:
        tries = 0

        def fails(case: Case) -> bool:
            nonlocal tries
            does_fail = self.fails(case)
            tries += bool(self.record.failure)
            if tries > _SHRINKS or (tries and not (shrink and self._worth_shrinking)):
                raise Enough
            return does_fail

        family = self.prop.domain.families[shard.family]
        explore(family, fails, f"{seed} {shard.name} {shard.id}", shard.examples)

    @property
    def _worth_shrinking(self) -> bool:
        """An undecided case is slow to try, and a smaller one would show no fault either."""
        has_time = time.perf_counter() < self._stop_shrinking
        return bool(has_time and self.record.failure and self.record.failure.is_counterexample)

    def shrink(self) -> None:
        case, found = self._worst, cases.subject(self._worst)
        # A domain that enumerates holds every instance. Any other may lack the simpler ones.
        if not (found and self.prop.domain.extent) or cases.size(case)[0] > _LARGEST_TO_PRUNE:
            return
        name, problem = found

        def fails(source: object) -> bool:
            if not self._worth_shrinking:
                raise Enough
            return self.fails(case | {name: source})

        with suppress(Enough):
            shrink(problem, case[name], fails, Random(0))


def run(job: Job, construction: Construction, seed: str, shrink: bool = True) -> Record:
    if isinstance(job, Obligation):
        return _run_proof(job, construction)
    trial = Trial(job.prop, construction)
    domain = job.prop.domain
    small = (trial.fails(case, generated=False) for case in domain.exhaustive())
    if job.at_size and domain.scale:
        trial.try_large(domain.scale, shrink)
    elif not (job.exhaustive and (any(small) or any(map(trial.fails, domain.landmarks())))):
        trial.generate(job, seed, shrink)
    if shrink:
        trial.shrink()
    return trial.record


def proof(obligation: Obligation, construction: Construction) -> Result:
    """`prove`, with a limit on a variant's steps."""
    work = partial(_prove_ours, obligation.name) if obligation in OBLIGATIONS else None
    try:
        return limited(construction, work or partial(prove, obligation))
    except Stopped as error:
        return Result(Outcome.NOT_PROVED, error.why)


def _prove_ours(name: str, construction: Construction) -> Result:
    return prove(next(found for found in OBLIGATIONS if found.name == name), construction)


def _run_proof(obligation: Obligation, construction: Construction) -> Record:
    record = Record(obligation.name, list(obligation.labels), is_proof=True)
    started = time.perf_counter()
    result = proof(obligation, construction)
    if result.outcome is not Outcome.PROVED:
        record.failure = Failure(
            "false" if result.outcome is Outcome.REFUTED else "unproved",
            result.detail,
            case=dict(result.values),
            where="small parameters",
            size=[],
            context=[["obligation", obligation.statement]],
            seconds=time.perf_counter() - started,
            # An obligation speaks of the steps that the paper builds a result from, not of A(G).
            blames="argument" if set(obligation.labels) & set(RESULTS) else "statement",
        )
    return record

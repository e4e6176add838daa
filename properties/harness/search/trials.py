"""Running a job: a shard of a property, or a proof. Nothing here needs pytest."""

import time
from contextlib import suppress
from dataclasses import asdict, replace

import hypothesis

from pinwheel.reductions import Construction
from proofs_smt.lemmas import Obligation, Outcome, prove
from properties.claims import CLAIMS, foundations, in_order
from properties.domains import Case
from properties.harness.registry import Job, Property, Shard
from properties.harness.results import cases
from properties.harness.results.records import Failure, Record
from properties.harness.search.one_case import judge
from properties.harness.search.profiles import SETTINGS
from properties.harness.search.seeds import draws_by_seed_alone
from properties.harness.search.shrinking import simpler

# Hypothesis gets this many tries at shrinking, so that a report comes within seconds.
_SHRINKS = 150


class _Fails(Exception):
    """Tells Hypothesis that a case fails."""


class _Enough(BaseException):
    """Passes through Hypothesis, and so ends its shrinking."""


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

    def fails(self, case: Case, generated: bool = True) -> bool:
        key = cases.digest(cases.encode(case))
        if key not in self._failed:
            result = judge(self.prop, self.construction, case)
            self._failed[key] = isinstance(result, Failure) and self._note(case, result)
            if isinstance(result, str) and not self.record.failure:
                self.record.sampled += generated
                self.record.exhaustive += not generated
                if self.prop.z3:
                    self.record.answers[key] = result, cases.size(case)[0], generated
        return self._failed[key]

    def _note(self, case: Case, failure: Failure) -> bool:
        """Whether this is a failure of the kind that is being shrunk."""
        best = self.record.failure
        if best is None:
            seconds, examples = time.perf_counter() - self._started, len(self._failed) + 1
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

        @hypothesis.seed(f"{seed} {shard.name} {shard.id}")
        @hypothesis.settings(max_examples=shard.examples, **SETTINGS)
        @hypothesis.given(self.prop.domain.families[shard.family])
        def search(case: Case) -> None:
            nonlocal tries
            fails = self.fails(case)
            if self.record.failure:
                tries += 1
                if tries > _SHRINKS or not (shrink and self._worth_shrinking):
                    raise _Enough
            if fails:
                raise _Fails

        with suppress(_Fails, _Enough), draws_by_seed_alone():
            search()

    @property
    def _worth_shrinking(self) -> bool:
        """An undecided case is slow to try, and a smaller one would show no fault either."""
        return bool(self.record.failure and self.record.failure.is_counterexample)

    def shrink(self) -> None:
        # A domain that enumerates holds every graph. Any other may lack the simpler ones.
        if not self.prop.domain.extent:
            return
        while self._worth_shrinking and any(map(self.fails, simpler(self._worst))):
            pass


def run(job: Job, construction: Construction, seed: str, shrink: bool = True) -> Record:
    if isinstance(job, Obligation):
        return _run_proof(job, construction)
    trial = Trial(job.prop, construction)
    domain = job.prop.domain
    small = (trial.fails(case, generated=False) for case in domain.exhaustive())
    if not (job.exhaustive and (any(small) or any(map(trial.fails, domain.landmarks())))):
        trial.generate(job, seed, shrink)
    if shrink:
        trial.shrink()
    return trial.record


def _run_proof(obligation: Obligation, construction: Construction) -> Record:
    record = Record(obligation.name, list(obligation.labels), is_proof=True)
    started = time.perf_counter()
    result = prove(obligation, construction)
    if result.outcome is not Outcome.PROVED:
        record.failure = Failure(
            "false" if result.outcome is Outcome.REFUTED else "unproved",
            result.detail,
            case=dict(result.values),
            where="small parameters",
            size=[],
            context=[["obligation", obligation.statement]],
            seconds=time.perf_counter() - started,
        )
    return record

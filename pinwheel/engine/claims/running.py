"""Running a job: a shard of a property, or a proof. Nothing here needs pytest.

A *property* tests one claim on one case. A *shard* is the part of its cases that one pytest item
tries, and a *job* is a shard or an obligation for z3 to prove. `domains.py` explains the kinds of
case: enumerated, fixed, generated and large. A *sampler* draws generated cases without Hypothesis.
A property with a `file` is a user's lemma, and the others are ours.
"""

import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from functools import partial
from random import Random
from typing import Any, Literal

import hypothesis
from hypothesis import Phase
from hypothesis.errors import HypothesisException, Unsatisfiable
from hypothesis.strategies import SearchStrategy

from pinwheel.engine.claims import cases, shared_cases
from pinwheel.engine.claims.domains import Case, Described, Domain, Sampler, Scale
from pinwheel.engine.claims.limited import Stopped, announce, limited
from pinwheel.engine.claims.one_case import Skipped, failure_on, judge
from pinwheel.engine.claims.records import Failure, Origin, Passed, Record
from pinwheel.engine.claims.registry import Job, Property, Shard, Verified
from pinwheel.engine.claims.shared_cases import Keyed
from pinwheel.engine.generating import UNCHECKED, Enough, explore, handing_out, statistics
from pinwheel.engine.labels import CLAIMS, RESULTS, foundations, in_order
from pinwheel.engine.shrinking import shrink
from pinwheel.engine.variants import overridden
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, Obligation, Outcome, Result, prove

SHRINKING_SECONDS = 8.0  # for one test, so that a report comes soon. `--shrink` gives more.
# A test shrinks for only this many seconds if an earlier test in the process has already shrunk a
# case with the same arguments. `follow_up.py` looks for smaller cases at the end of the run.
_SECONDS_IF_NOT_FIRST = 2.5
# Hypothesis takes 8 ms to draw a graph. After this many tries our own shrinker is the quicker one.
_HYPOTHESIS_SHRINKS = 40
_LARGEST_TO_SHRINK = 100  # n or q. A larger instance has too many single deletions to try.

# The counterexamples that this process has shrunk, for the latest construction. One fault breaks
# many lemmas, and most of them on the same case, which then need not be found again.
_shrunk: dict[Construction, list[Case]] = {}


@dataclass(frozen=True)
class Options:
    """How a shard is run."""

    seed: str
    shrinking_seconds: float = SHRINKING_SECONDS
    # Whether Hypothesis is to see every case, for its statistics or its log. That doubles the time.
    is_watched: bool = False
    announces: bool = False  # whether a worker names each case before it tries it


class PropertyRun:
    """Tries cases on one property, counts those that pass, and keeps the smallest that fails."""

    def __init__(self, prop: Property, construction: Construction, options: Options) -> None:
        self.prop, self.construction, self.options = prop, construction, options
        self.record = new_record(prop)
        self._has_failed: dict[str, bool] = {}  # by the key of each case that was tried
        self._smallest: Case = {}  # the case of `record.failure`, once there is one
        self._started = time.perf_counter()
        self._shrinking_ends = float("inf")

    # One case

    def fails(self, one: Keyed, origin: Origin = "generated") -> bool | None:
        """Try a case. Return whether it fails, or None if the claim says nothing of it.

        Once there is a failure, only one of the same kind counts: shrinking must not turn a false
        claim into, say, a case that is too large.
        """
        # A user's lemma is run again on a repeated case, as Hypothesis would run it.
        if one.key in self._has_failed and not self.prop.file:
            return self._has_failed[one.key]
        if self.options.announces:
            # If the worker dies on this case, `run` reports the failure that was announced last.
            announce(failure_on(one.case, "stuck", ""))
        result = judge(self.prop, self.construction, one.case)
        if result is None:
            return None
        if isinstance(result, Failure):
            self._has_failed[one.key] = self._keep_if_smaller(one.case, result)
        else:
            self._has_failed[one.key] = False
            if not self.record.failure:
                self._count(one, origin, result)
        return self._has_failed[one.key]

    def _count(self, one: Keyed, origin: Origin, z3_answer: str) -> None:
        """Enter a case that passed in the record, with z3's answer if the property asks z3."""
        if one.key in self.record.passed:
            return
        _, size, answer, shapes = one.described
        self.record.passed[one.key] = Passed(origin, size, answer, shapes[0] if shapes else "")
        if self.prop.z3:
            self.record.answers[one.key] = str(z3_answer), size, origin == "generated"
            if z3_answer == "no" and isinstance(z3_answer, Verified):
                self.record.verified.append(one.key)

    def _keep_if_smaller(self, case: Case, failure: Failure) -> bool:
        """Keep a failure if it is the first, or is smaller than the best and of the same kind.

        Return False only if its kind differs from that of the first failure. The first failure also
        starts the time for shrinking.
        """
        best = self.record.failure
        if best is None:
            seconds, examples = time.perf_counter() - self._started, len(self._has_failed) + 1
            self._shrinking_ends = time.perf_counter() + self.options.shrinking_seconds
        elif failure.kind != best.kind:
            return False
        elif failure.size >= best.size:
            return True
        else:
            seconds, examples = best.seconds, best.examples
        self.record.failure = replace(failure, seconds=seconds, examples=examples)
        self._smallest = case
        return True

    # The cases of a shard

    def try_listed(self, listed: Sequence[Keyed], origin: Origin) -> None:
        """Try these cases in order, until one fails."""
        if self.record.failure or not listed:
            return
        done: set[str] = set()

        def watched(one: Keyed) -> bool:
            done.add(one.key)
            return bool(self._fails_with_events(one, origin))

        # A user's lemma may call `assume` or `event`, which work only while Hypothesis runs it.
        if self.options.is_watched or self.prop.file:
            self._explore(handing_out(listed), watched, "", len(listed), phases=[Phase.generate])
        # Try directly whichever cases Hypothesis has not been through, which may be all.
        for one in listed:
            if not self.record.failure and one.key not in done:
                self.fails(one, origin)

    def try_strategy(self, shard: Shard) -> None:
        """Try the cases that Hypothesis draws for this shard. It also shrinks one that fails."""
        domain = self.prop.domain
        if self.record.failure or shard.family not in domain.families:
            return
        # The seed does not name the property, so all those of one domain get the same cases.
        strategy, seed = domain.families[shard.family], self._seed_of(shard)
        if not (self.options.is_watched or self.prop.file):
            drawn = shared_cases.drawn_by_hypothesis(strategy, seed, shard.examples)
            self.try_listed(drawn, "generated")
            if not self._is_worth_shrinking or self._shrink_quickly():
                return
        # Hypothesis draws the same cases again. This time it hears of the failure, and shrinks it.
        tries = 0  # how many cases have been tried, counting from the first that failed

        def fails(case: Case) -> bool:
            nonlocal tries
            does_fail = self._fails_with_events(shared_cases.keyed(case), "generated")
            if does_fail is None and self.prop.file:
                hypothesis.reject()  # so that it draws another case in place of this one
            if does_fail or tries:
                tries += 1
                if tries > _HYPOTHESIS_SHRINKS and self._has_own_shrinker:
                    raise Enough
                self._stop_if_out_of_time("case" if self._has_own_shrinker else "seed")
            return bool(does_fail)

        self._explore(strategy, fails, seed, shard.examples)

    def try_sampler(self, shard: Shard) -> None:
        """Try the batch that the sampler of this shard's family draws, and record its quotas.

        This does nothing if the family has no sampler, or a case has failed already.
        """
        sampler = self.prop.domain.samplers.get(shard.family)
        if self.record.failure or sampler is None:
            return
        seed, share = self._seed_of(shard), shard.batch_share
        try:
            drawn, batch = shared_cases.drawn_by_sampler(sampler, seed, share, self.construction)
        except (Exception, SystemExit) as error:  # a sampler may ask the construction for markers
            why = f"its cases could not be drawn ({type(error).__name__}: {error})"
            self.record.failure = unchecked(why)
            return
        self.try_listed(drawn, "generated")
        self.record.sampler = sampler.name
        self.record.quotas, self.record.unmet = [*batch.quotas], [*batch.unmet]

    def try_large(self, scale: Scale) -> None:
        """Try the large case. If it fails, bisect for the least size that does.

        For a variant, only a counterexample is a failure. Any other trouble leaves the case out.
        """
        case = scale.case(scale.most)
        result = judge(self.prop, self.construction, case)
        if isinstance(result, str):
            self.record.large += 1
        elif overridden(self.construction) and not (result and result.is_counterexample):
            # A variant may be too slow or too large for this case, and yet right.
            self.record.left_out = result.found if result else "the claim says nothing of it"
        elif result:
            self._keep_if_smaller(case, result)
            if self._shrink_quickly():
                return
            # These are the largest size that is taken to pass, and the least that is known to fail.
            passes, fails = scale.least - 1, scale.most
            with suppress(Enough):
                while fails - passes > 1:
                    self._stop_if_out_of_time("seed")
                    # Doubling comes before halving, since small sizes are quick to try.
                    size = min(max(scale.least, 2 * passes), (passes + fails) // 2)
                    if self._fails_again(scale.case(size)):
                        fails = size
                    else:
                        passes = size

    def _seed_of(self, shard: Shard) -> str:
        return f"{self.prop.domain.seed or self.options.seed} {shard.id}"

    def _fails_with_events(self, one: Keyed, origin: Origin) -> bool | None:
        """Try a case while Hypothesis watches, and tell it what kind of case this is."""
        _, size, answer, shapes = one.described
        hypothesis.event("origin", origin)
        hypothesis.event("size", size)
        if answer is not None:
            hypothesis.event("answer", "yes" if answer else "no")
        for shape in shapes:
            hypothesis.event(f"shape: {shape}")
        does_fail = self.fails(one, origin)
        if does_fail is None:
            hypothesis.event("the claim says nothing of this case")
        return does_fail

    def _explore(
        self,
        strategy: SearchStrategy[Any],
        fails: Callable[[Any], bool],
        seed: str,
        examples: int,
        **settings: Any,
    ) -> None:
        """Let Hypothesis run `fails`, under the property's name and with its own settings."""
        chosen = {**UNCHECKED, **self.prop.domain.settings, **settings}
        chosen.pop("max_examples", None)
        try:
            explore(strategy, fails, seed, examples, self.prop.name, **chosen)
        except Unsatisfiable:
            pass  # `_run_shard` sees to it that some case applied
        except HypothesisException as error:  # such as a missed deadline, or a flaky failure
            why = f"Hypothesis stopped it ({type(error).__name__}: {error})"
            self.record.failure = self.record.failure or unchecked(why)

    # Shrinking

    @property
    def _is_worth_shrinking(self) -> bool:
        """Whether there is a counterexample, and shrinking has been given any time.

        Other failures are not shrunk. An undecided case, for one, is slow to try, and a smaller one
        would show no fault either.
        """
        failure = self.record.failure
        return bool(self.options.shrinking_seconds and failure and failure.is_counterexample)

    @property
    def _has_own_shrinker(self) -> bool:
        """Whether our shrinker may replace the failing case by any simpler instance of its problem.

        The case must hold a source instance, and the domain must enumerate its small cases, which
        its `extent` shows. Such a domain takes every instance of the problem. Any other may be a
        special class of instances, which a simpler one need not belong to.
        """
        return bool(self.prop.domain.extent and cases.subject(self._smallest))

    def _stop_if_out_of_time(self, resumes_from: Literal["case", "seed"]) -> None:
        """Raise `Enough` if shrinking is not worthwhile, or its time is up.

        If the time is up, the failure notes what a later run can go on from: the saved case, or the
        seed.
        """
        if not self._is_worth_shrinking:
            raise Enough
        if time.perf_counter() > self._shrinking_ends:
            assert self.record.failure
            self.record.failure.resumes_from = resumes_from
            raise Enough

    def _fails_again(self, case: Case) -> bool:
        """Try a case that might be a smaller counterexample, and return whether it fails alike."""
        described = Described(case, size=0)  # it is never counted
        return bool(self.fails(Keyed(shared_cases.key_of(case), described)))

    def _shrink_quickly(self) -> bool:
        """Use what earlier tests of this process have shrunk. Return whether that was enough.

        It is enough if this property fails on a case as small as one of theirs: on that very case,
        or on one that edits lead to. Drawing smaller cases, the slow part, is then not repeated.
        """
        # `--shrink` asks for a full search.
        is_usual_run = self.options.shrinking_seconds == SHRINKING_SECONDS
        if not (is_usual_run and self._is_worth_shrinking and self._has_own_shrinker):
            return False
        earlier = _shrunk.get(self.construction, [])
        alike = [case for case in earlier if case.keys() == self._smallest.keys()]
        if not alike:
            return False
        self._shrinking_ends = min(
            self._shrinking_ends, time.perf_counter() + _SECONDS_IF_NOT_FIRST
        )
        for case in sorted(alike, key=cases.size):
            if cases.size(case) < cases.size(self._smallest) and self._fails_again(case):
                break
        self._shrink_subject(only_edits=True)
        return cases.size(self._smallest)[0] <= max(cases.size(case)[0] for case in alike)

    def shrink(self, only_edits: bool = False) -> None:
        """Make the failing case simpler, by editing it and by trying other small cases.

        `only_edits` leaves out the other small cases. The outcome is kept for later tests of this
        process to start from.
        """
        if not self._is_worth_shrinking:
            return
        if not self._shrink_quickly():
            self._shrink_subject(only_edits)
        with suppress(Enough):
            for sampler in self.prop.domain.samplers.values():
                self._shrink_by(sampler)
        if self._has_own_shrinker and not self.prop.file:
            if self.construction not in _shrunk:
                _shrunk.clear()
            _shrunk.setdefault(self.construction, []).append(self._smallest)

    def _fails_in_time(self, case: Case) -> bool:
        """Do as `_fails_again`, but raise `Enough` if the time for shrinking is up."""
        self._stop_if_out_of_time("case")
        return self._fails_again(case)

    def _shrink_subject(self, only_edits: bool) -> None:
        """Shrink the graph, 3DM instance or formula in the failing case, if it holds one."""
        start = self._smallest
        subject = cases.subject(start)
        if not (subject and self._has_own_shrinker) or cases.size(start)[0] > _LARGEST_TO_SHRINK:
            return
        name, problem = subject

        def fails(other: object) -> bool:
            return self._fails_in_time(start | {name: other})

        with suppress(Enough):
            shrink(problem, start[name], fails, Random(0), only_edits=only_edits)

    def _shrink_by(self, sampler: Sampler) -> None:
        """Take the sampler's steps toward simpler cases, for as long as one of them fails."""
        while sampler.simpler:
            start = self._smallest
            for other in sampler.simpler(start, self.construction):
                if cases.size(other) < cases.size(start) and self._fails_in_time(other):
                    break
            if self._smallest is start:
                return


def new_record(checked: Job | Property) -> Record:
    """An empty record for a job. For a user's property, it carries their claims and their code."""
    if isinstance(checked, Obligation):
        return Record(checked.name, list(checked.labels), is_proof=True)
    prop = checked.prop if isinstance(checked, Shard) else checked
    if not prop.file:
        return Record(prop.name, [prop.label])
    labels = sorted({prop.label, *foundations(prop.label)}, key=in_order)
    own_claims = [asdict(CLAIMS[label]) for label in labels if CLAIMS[label].is_own]
    source = prop.source._asdict()
    return Record(prop.name, [prop.label], file=prop.file, own_claims=own_claims, own_source=source)


def unchecked(why: str) -> Failure:
    """The failure of a test that has no case to show for it."""
    return Failure("unchecked", why, case={}, where="", size=[], context=[])


def run(
    job: Job,
    construction: Construction,
    seed: str,
    shrink: bool = True,
    options: Options | None = None,
) -> Record:
    """Run a shard of a property or prove an obligation, and return what came of it.

    `seed` and `shrink` are used only if no `options` are given.
    """
    if isinstance(job, Obligation):
        return _run_proof(job, construction)
    options = options or Options(seed, SHRINKING_SECONDS if shrink else 0)
    # Sending each case to a variant's worker would cost more than checking it, so the whole shard
    # goes there. The worker finds our domains by itself, but not a user's.
    domain = job.prop.domain if job.prop.file else None
    # A user's lemma that takes no construction runs here. Ours go to the worker even then, because
    # it has already drawn the cases that they share with the other properties.
    if job.prop.file and not job.prop.concerns_construction:
        return _run_shard(job, domain, options, construction)
    with suppress(Stopped):
        return limited(construction, partial(_run_shard, job, domain, options))

    # The worker has died, on a case that only it knew. In a second run it names each case first.
    named: list[Failure | None] = []
    work = partial(_run_shard, job, domain, replace(options, announces=True))
    try:
        return limited(construction, work, hear=named.append)
    except Stopped as error:
        record = new_record(job.prop)
        if job.at_size:
            record.left_out = error.why
        # The worker also sends None when a step overruns, and that is no case.
        elif last := next(filter(None, reversed(named)), None):
            record.failure = replace(last, kind=error.kind, found=error.why)
        else:
            record.failure = unchecked(error.why)
        return record


def _run_shard(
    shard: Shard, domain: Domain | None, options: Options, construction: Construction
) -> Record:
    """Try each kind of case that the shard has, shrink a failure, and return the record.

    `domain` is that of a user's property, which loses its own when it is pickled. For ours it is
    None.
    """
    prop = replace(shard.prop, domain=domain) if domain else shard.prop
    trying, domain = PropertyRun(prop, construction, options), prop.domain
    record = trying.record
    try:
        with statistics(f"{prop.name}[{shard.id}]") as accounts:
            if shard.at_size and domain.scale:
                trying.try_large(domain.scale)
            if shard.exhaustive:
                trying.try_listed([shared_cases.keyed(case) for case in domain.examples], "fixed")
                # A user's @example is reported as they wrote it, as Hypothesis would report it.
                if record.failure:
                    return record
                trying.try_listed(shared_cases.listed(domain.exhaustive), "enumerated")
                trying.try_listed(shared_cases.listed(domain.landmarks), "fixed")
            trying.try_strategy(shard)
            trying.try_sampler(shard)
        record.statistics = "\n\n".join(accounts)
        trying.shrink()
    except Skipped as skipped:
        record.skipped = str(skipped) or "the lemma called pytest.skip"
    has_result = record.passed or record.large or record.left_out or record.skipped
    # Later rounds only add to the first, so one of them may well have no case that applies.
    if not (has_result or record.failure or shard.number):
        record.failure = unchecked(
            "no case was checked: `assume` or NotApplicable rejected them all"
        )
    return record


def replay(
    prop: Property,
    construction: Construction,
    case: Case,
    seconds: float = 0,
    only_edits: bool = False,
) -> Record:
    """Try one saved case. If it fails, go on shrinking it for this many seconds."""
    trying = PropertyRun(prop, construction, Options("", shrinking_seconds=seconds))
    try:
        if trying.fails(shared_cases.keyed(case), "fixed") is None:
            trying.record.skipped = "the claim says nothing of this case, so nothing was checked"
        trying.shrink(only_edits)
    except Skipped as skipped:
        trying.record.skipped = str(skipped) or "the lemma called pytest.skip"
    return trying.record


def proof(obligation: Obligation, construction: Construction) -> Result:
    """Prove an obligation with z3, with a limit on the time in a variant's steps."""
    # A worker finds one of our obligations by its name, which is less to send.
    work = partial(_prove_ours, obligation.name) if obligation in OBLIGATIONS else None
    try:
        return limited(construction, work or partial(prove, obligation))
    except Stopped as error:
        return Result(Outcome.NOT_PROVED, error.why)


def _prove_ours(name: str, construction: Construction) -> Result:
    return prove(next(found for found in OBLIGATIONS if found.name == name), construction)


def _run_proof(obligation: Obligation, construction: Construction) -> Record:
    """Have z3 prove the obligation, and return its record. Anything but a proof is a failure."""
    record = new_record(obligation)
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
            # An obligation is about the steps from which the paper proves a result, and not about
            # the output itself. So if it fails, the result may still hold.
            blames="argument" if set(obligation.labels) & set(RESULTS) else "statement",
        )
    return record

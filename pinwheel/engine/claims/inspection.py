"""The whole chain, and every claim, on one instance of the user's."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

from pinwheel.engine.claims.limited import limited
from pinwheel.engine.claims.one_case import judge
from pinwheel.engine.claims.oracle_answers import dense_verdict
from pinwheel.engine.claims.records import Failure
from pinwheel.engine.claims.registry import Property, Undecided, all_properties
from pinwheel.engine.claims.running import run
from pinwheel.engine.labels import CLAIMS, RESULTS, Claim
from pinwheel.engine.reports.kernel import TIES
from pinwheel.exact import find_matching, find_partition
from pinwheel.problems import (
    Graph,
    Instance,
    ThreeDM,
    TooLarge,
    Triangle,
    Triple,
    check_matching,
    check_partition,
)
from pinwheel.reductions import Construction
from proofs_coq import absence
from proofs_smt.lemmas import OBLIGATIONS
from proofs_smt.oracle import Feasible, Unknown, Verdict

MAX_N = 300

Track = Callable[[list[Property]], Iterable[Property]]


@dataclass
class Standing:
    """How one claim fares on the instance."""

    claim: Claim
    checked: bool = False
    proved: bool = False
    failures: list[Failure] = field(default_factory=list)

    @property
    def word(self) -> str:
        kinds = {failure.kind for failure in self.failures}
        if blamed := {failure.blames for failure in self.failures if failure.is_counterexample}:
            is_spared = self.claim.label in RESULTS and blamed == {"argument"}
            return "argument breaks" if is_spared else "fails"
        if kinds - {"oversized"}:
            return "undecided" if kinds & {"undecided", "stuck"} else "not proved"
        if self.checked or self.proved:
            return "holds" if self.checked else "proved"
        if self.claim.label in TIES and absence():
            return "needs Coq"
        return "too large" if kinds else "does not apply"

    @property
    def detail(self) -> str:
        telling = sorted(
            self.failures, key=lambda f: (not f.is_counterexample, f.blames == "argument")
        )
        return telling[0].found if telling else ""


@dataclass
class Inspection:
    """A broken variant may leave any link of the chain missing; the claims then say why."""

    source: Graph | ThreeDM
    graph: Graph | None = None
    instance: Instance | None = None
    has_solution: bool | None = None  # by the exact solver
    verdict: Verdict | None = None
    partition: tuple[Triangle, ...] | None = None  # decoded from z3's schedule, and checked
    matching: tuple[Triple, ...] | None = None
    standings: list[Standing] = field(default_factory=list)


def reduced(source: Graph | ThreeDM, construction: Construction) -> Inspection:
    """Only the two reductions, which are cheap at any size."""
    found = Inspection(source)
    with suppress(Exception, SystemExit):
        graph = source if isinstance(source, Graph) else construction.graph(source)
        found.graph = graph if isinstance(graph, Graph) else None
        instance = construction.instance(graph)
        found.instance = instance if isinstance(instance, Instance) else None
    return found


def inspect(source: Graph | ThreeDM, construction: Construction, track: Track = iter) -> Inspection:
    """Raises `Stopped` if a variant gives no output to look at."""
    found = limited(construction, partial(_chain, source))
    found.standings = _standings(found, construction, track)
    return found


def _chain(source: Graph | ThreeDM, construction: Construction) -> Inspection:
    found = reduced(source, construction)
    if found.graph and found.graph.n > MAX_N:
        raise TooLarge(f"its graph has n = {found.graph.n}; claims are checked up to n = {MAX_N}")
    solution = find_partition(source) if isinstance(source, Graph) else find_matching(source)
    found.has_solution = solution is not None
    if found.graph and found.instance:
        try:
            found.verdict = dense_verdict(found.instance)
        except Undecided as error:
            found.verdict = Unknown("none", str(error))
        if isinstance(found.verdict, Feasible):
            with suppress(Exception, SystemExit):
                partition = construction.partition(found.graph, found.verdict.certificate)
                check_partition(found.graph, partition)
                found.partition = partition
                if isinstance(source, ThreeDM):
                    check_matching(source, matching := construction.matching(source, partition))
                    found.matching = matching
    return found


def _standings(found: Inspection, construction: Construction, track: Track) -> list[Standing]:
    standings: dict[str, Standing] = {}
    subjects = {"graph": found.graph, "source": isinstance(found.source, ThreeDM) and found.source}
    for prop in track(all_properties()):
        for name, subject in subjects.items():
            if subject and name in prop.parameters:
                standing = standings.setdefault(prop.label, Standing(CLAIMS[prop.label]))
                result = judge(prop, construction, {name: subject})
                standing.checked |= isinstance(result, str)
                standing.failures += [result] if isinstance(result, Failure) else []
    for telling in [failure for standing in standings.values() for failure in standing.failures]:
        for label in standings.keys() & telling.also:
            standings[label].failures.append(telling)
    for obligation in OBLIGATIONS:
        for label in standings.keys() & obligation.labels:
            failure = run(obligation, construction, "").failure
            standings[label].proved |= obligation.whole and not failure
            standings[label].failures += [failure] if failure else []
    return list(standings.values())

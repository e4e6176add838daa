"""One run as the controller sees it: what it tells the workers, and what comes back."""

import os
from collections.abc import Generator, Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import pytest
from hypothesis import settings

from pinwheel.engine.challenge import Result
from pinwheel.engine.claims import cases, counterexamples
from pinwheel.engine.claims.counterexamples import Counterexample
from pinwheel.engine.claims.records import Failure, Record
from pinwheel.engine.labels import CLAIMS, Claim
from pinwheel.engine.plugin.status import Status
from pinwheel.engine.reports import kernel, ledger, summary, verdict
from pinwheel.engine.saved import command_line
from pinwheel.engine.variants import Choice
from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction

_FAILING_SEED = "pinwheel/seed"


@dataclass(eq=False)
class Campaign:
    """What the controller decides for all workers, and the records that come back."""

    choice: Choice
    construction: Construction
    seed: str
    replay: Counterexample | None
    command: str
    records: list[Record] = field(default_factory=list)
    unsaved: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self._running: dict[str, None] = {}
        self._is_interrupted = False

    def report(self, record: Record, failure: Failure) -> str:
        """With the replay line, so only for a counterexample that has been saved."""
        path = counterexamples.path_for(record, failure, self.choice)
        command = ["pinwheel", "test", _near(record.file)] if record.file else self.command.split()
        again = command_line([*command, "--replay", path, *self.choice.arguments])
        return counterexamples.report(record, failure, again)

    def publish(self, record: Record, failure: Failure) -> str:
        try:
            if not cases.is_faithful(failure.case):
                raise BadInput("the case holds an object that JSON cannot")
            counterexamples.save(record, failure, self.choice)
        except BadInput as error:
            self.unsaved[f"A counterexample was not saved: {error}"] = None
            why = f"{error}; --hypothesis-seed {self.seed} finds it again"
            return counterexamples.report(record, failure, unsaved=why)
        return self.report(record, failure)

    def pytest_configure(self, config: pytest.Config) -> None:
        """Unlike the start of the session, this is replayed for a plugin that is loaded late."""
        self._status = Status()
        config.add_cleanup(self._status.close)

    @pytest.hookimpl(tryfirst=True)
    def pytest_sessionstart(self, session: pytest.Session) -> None:
        """--lf and its like get the seed that failed, since under another the failure may hide."""
        config = session.config
        again = any(config.getoption(name, False) for name in ("lf", "failedfirst", "stepwise"))
        if again and not config.option.hypothesis_seed:
            self.seed = str(config.cache.get(_FAILING_SEED, self.seed))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtestloop(self, session: pytest.Session) -> Generator[None, object, object]:
        if session.config.getoption("usepdb") or session.config.getoption("trace"):
            return (yield)
        with self._status.ticking(lambda: [*self._running, "start-up"][0].rpartition("::")[2]):
            return (yield)

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._status.clear()
        self._running[nodeid] = None

    def pytest_runtest_logfinish(self, nodeid: str) -> None:
        self._running.pop(nodeid, None)

    def pytest_keyboard_interrupt(self, excinfo: pytest.ExceptionInfo[BaseException]) -> None:
        self._is_interrupted = excinfo.type is KeyboardInterrupt  # -x under xdist has a subclass

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        if hasattr(session.config, "cache") and not self.replay and session.testsfailed:
            session.config.cache.set(_FAILING_SEED, self.seed)

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        replay = self.replay and asdict(self.replay)
        node.workerinput["pinwheel"] = self.choice.to_data(), self.seed, replay, self.command

    def pytest_report_header(self) -> str:
        profile = settings.get_current_profile_name()
        return f"pinwheel: {self.choice}, profile {profile}, --hypothesis-seed {self.seed}"

    # First, so that whatever shows or sends the report gets the replay line with it.
    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._status.clear()
        if report.when == "call" and (data := _record_in(report)):
            self.records.append(record := Record.from_data(data))
            for claim in record.own_claims:
                CLAIMS.setdefault(claim["label"], Claim(**claim))
            if record.failure and report.failed:
                report.longrepr = self.publish(record, record.failure)

    # The outermost wrapper, so that this comes after pytest's own summaries.
    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(self, terminalreporter: Any) -> Generator[None, None, None]:
        yield
        if terminalreporter.no_summary or not self.records:
            return
        challenged = self._challenge(terminalreporter.config)
        for heading, lines in self._sections(challenged, unfold=terminalreporter.verbosity > 0):
            terminalreporter.write_sep("=", heading)
            for line in lines:
                terminalreporter.write_line(line)
        for line in ("", *summary.oracle_counts(self.records), *self.unsaved):
            terminalreporter.write_line(line)

    def _challenge(self, config: pytest.Config) -> Result | None:
        """For a variant always, and for the paper's construction once one of our claims fails."""
        if (budget := config.getoption("challenge_budget")) is None:
            profile = settings.get_current_profile_name()
            budget = verdict.BUDGETS.get(profile, verdict.BUDGETS["default"])
        is_in_doubt = self.choice.arguments or any(r.failure and not r.file for r in self.records)
        if not (budget and is_in_doubt) or self.replay or self._is_interrupted:
            return None
        show = self._status.show
        return verdict.short_challenge(self.construction, self.records, budget, self.seed, show)

    def _sections(self, challenged: Result | None, unfold: bool) -> Iterator[tuple[str, list[str]]]:
        records = self.records
        opening = [*verdict.opening(challenged, records, self.choice)] if challenged else []
        if any(record.failure for record in records):
            rest = summary.diagnosis(records, self.construction, self.publish, challenged, unfold)
            yield "the verdict, and what broke" if opening else "what broke", [*opening, *rest]
            return
        if opening:
            yield "the verdict", opening
        yield "evidence from this run", [*ledger.compact(records), *kernel.remarks(records)]
        if challenged and challenged.verdict == "refuted":
            yield (
                "the verdict again",
                ["Every check passed, yet the challenge refuted the variant."],
            )


def _record_in(report: pytest.TestReport) -> Any:
    return dict(getattr(report, "user_properties", ())).get("pinwheel")


def _near(file: str) -> str:
    """As a user would type it, if it lies below the current folder."""
    return file.removeprefix(f"{Path.cwd()}{os.sep}")

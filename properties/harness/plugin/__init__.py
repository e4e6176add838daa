"""The pytest side: options, the `construction` fixture, and gathering results across workers."""

import secrets
import shlex
from collections.abc import Callable, Generator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import pytest
from hypothesis import settings

import properties
from pinwheel.formats.text import BadInput
from pinwheel.reductions import Construction
from proofs_smt.lemmas import OBLIGATIONS, Obligation
from properties.harness.registry import Job, Shard, turn
from properties.harness.reports import kernel, ledger, summary
from properties.harness.results import cases, counterexamples
from properties.harness.results.counterexamples import Counterexample
from properties.harness.results.records import Failure, Record
from properties.harness.results.replay_file import read_replay
from properties.harness.search.profiles import register_profiles, shards
from properties.harness.search.steps_reached import is_exposed
from properties.harness.search.trials import Trial, run
from properties.harness.variants import Choice

register_profiles()


@dataclass(eq=False)
class Campaign:
    """What the controller decides for all workers, and the records that come back."""

    choice: Choice
    seed: str
    replay: Counterexample | None
    command: str
    records: list[Record] = field(default_factory=list)
    unsaved: dict[str, None] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.construction = self.choice.load()

    def report(self, record: Record, failure: Failure) -> str:
        path = counterexamples.path_for(record, failure, self.choice)
        arguments = shlex.join(["--replay", str(path), *self.choice.arguments])
        return counterexamples.report(record, failure, f"{self.command} {arguments}")

    def publish(self, record: Record, failure: Failure) -> str:
        try:
            counterexamples.save(record, failure, self.choice)
        except BadInput as error:
            self.unsaved[f"A counterexample was not saved: {error}"] = None
        return self.report(record, failure)

    @pytest.hookimpl(optionalhook=True)
    def pytest_configure_node(self, node: Any) -> None:
        replay = self.replay and asdict(self.replay)
        node.workerinput["pinwheel"] = self.choice.to_data(), self.seed, replay, self.command

    def pytest_report_header(self) -> str:
        profile = settings.get_current_profile_name()
        return f"pinwheel: {self.choice}, profile {profile}, --hypothesis-seed {self.seed}"

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        data: Any = dict(report.user_properties).get("pinwheel")
        if report.when == "call" and data:
            self.records.append(record := Record.from_data(data))
            if record.failure:
                self.publish(record, record.failure)

    # The outermost wrapper, so that this comes after pytest's own summaries.
    @pytest.hookimpl(wrapper=True, tryfirst=True)
    def pytest_terminal_summary(self, terminalreporter: Any) -> Generator[None, None, None]:
        yield
        if terminalreporter.no_summary or not self.records:
            return
        if any(record.failure for record in self.records):
            heading = "what broke"
            lines = list(summary.diagnosis(self.records, self.construction, self.publish))
        else:
            heading, lines = "evidence from this run", list(ledger.compact(self.records))
            lines += kernel.remarks(self.records)
        terminalreporter.write_sep("=", heading)
        for line in (*lines, "", *summary.oracle_counts(self.records), *self.unsaved):
            terminalreporter.write_line(line)


_CAMPAIGN = pytest.StashKey[Campaign]()


def pytest_addoption(parser: pytest.Parser) -> None:
    add = parser.getgroup("pinwheel").addoption
    add("--construction", metavar="FILE.py", help="check the variant that this file defines")
    add("--mutant", metavar="NAME", help="check a mutant; `pinwheel mutants --list` names them")
    add("--replay", metavar="FILE", help="rerun a saved counterexample, and nothing else")
    add("--installed-properties", action="store_true", help="collect the installed properties")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config: pytest.Config) -> None:
    option = config.option
    profile = option.hypothesis_profile or "default"
    try:
        settings.load_profile(profile)
    except Exception:
        raise pytest.UsageError(f"no profile {profile!r}; use quick, default or thorough") from None
    if option.installed_properties and config.args_source is not pytest.Config.ArgsSource.ARGS:
        config.args = list(properties.__path__)  # each worker finds its own copy
    if getattr(option, "maxschedchunk", 1) is None:
        option.maxschedchunk = 1  # hand out tests one by one, in the order of the paper
    if sent := getattr(config, "workerinput", {}).get("pinwheel"):
        choice, seed, replay, command = sent
        replay = replay and Counterexample(**replay)
        config.stash[_CAMPAIGN] = Campaign(Choice(**choice), seed, replay, command)
        return
    try:
        campaign = config.stash[_CAMPAIGN] = Campaign(
            Choice.of(option.mutant, option.construction),
            option.hypothesis_seed or str(secrets.randbelow(10**6)),
            None if option.replay is None else read_replay(option.replay),
            "pinwheel test" if option.installed_properties else _pytest_command(),
        )
    except BadInput as error:
        raise pytest.UsageError(str(error)) from None
    config.pluginmanager.register(campaign, "pinwheel-campaign")


def _pytest_command() -> str:
    return "pytest properties/" if Path("properties/claims.py").is_file() else "pinwheel test"


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if not {"check", "job"} <= set(metafunc.fixturenames):
        return
    if prop := getattr(metafunc.function, "prop", None):
        jobs = shards(prop, settings().max_examples)
        replaying = metafunc.config.stash[_CAMPAIGN].replay
        metafunc.parametrize("job", jobs[:1] if replaying else jobs, ids=lambda job: job.id)
    else:
        metafunc.parametrize("job", OBLIGATIONS, ids=lambda job: job.name)


def _job(item: pytest.Item) -> Job | None:
    job = item.callspec.params.get("job") if hasattr(item, "callspec") else None
    return job if isinstance(job, Job) else None


def _urgency(job: Job | None, construction: Construction) -> tuple[int, ...]:
    """What a variant can break goes first, so that -x reports within seconds."""
    if job is None:
        return ()
    return not (isinstance(job, Shard) and is_exposed(job.prop, construction)), *turn(job)


def pytest_collection_modifyitems(config: pytest.Config, items: list[pytest.Item]) -> None:
    campaign = config.stash[_CAMPAIGN]
    if replay := campaign.replay:
        items[:] = [item for item in items if (job := _job(item)) and job.name == replay.check]
    elif not any("::" in argument for argument in config.args):  # tests named one by one stay so
        items.sort(key=lambda item: _urgency(_job(item), campaign.construction))


@pytest.fixture(scope="session")
def construction(pytestconfig: pytest.Config) -> Construction:
    """The paper's construction, or the one that --mutant or --construction names."""
    return pytestconfig.stash[_CAMPAIGN].construction


@pytest.fixture
def check(request: pytest.FixtureRequest, construction: Construction) -> Callable[[Job], None]:
    campaign = request.config.stash[_CAMPAIGN]

    def check(job: Job) -> None:
        if campaign.replay and not isinstance(job, Obligation):
            trial = Trial(job.prop, construction)
            trial.fails(cases.decode(campaign.replay.case))
            record = trial.record
        else:
            record = run(job, construction, campaign.seed)
        request.node.user_properties.append(("pinwheel", record.to_data()))
        if record.failure:
            pytest.fail(campaign.report(record, record.failure), pytrace=False)

    return check

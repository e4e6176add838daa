"""What a test found, as plain data that can travel from any worker to the controller.

The *controller* is the pytest process that the user started, and the *workers* are those that xdist
runs the tests in. A *quota* asks a sampler for a case of one shape, answer and range of sizes.
"""

import json
from dataclasses import asdict, dataclass, field, replace
from sys import intern
from typing import Any, Literal, NamedTuple, Self

# The ways in which a test can fail, the most telling first:
#   refuted    the case contradicts the theorem
#   false      the case contradicts a step of the theorem's proof
#   undecided  the oracle could not tell
#   oversized  the case is too large to check
#   stuck      a variant's step did not return
#   unproved   z3 found neither a proof nor a counterexample
#   unchecked  no case applied, or the test ended before it had a result
Kind = Literal["refuted", "false", "undecided", "oversized", "stuck", "unproved", "unchecked"]
Origin = Literal["enumerated", "fixed", "generated"]


@dataclass
class Failure:
    """A case on which a property did not pass, in a form that can be reported and saved."""

    kind: Kind
    found: str  # what went wrong, in words
    case: dict[str, Any]  # as `cases.encode` gives it
    where: str  # as in "a graph with n = 2"
    size: list[int]  # smaller is simpler
    context: list[list[str]]  # headings and texts that help to read the case
    seconds: float = 0  # until the first failure, before any shrinking
    examples: int = 0  # how many cases had been tried by then
    # What is at fault: the claim's own statement, the paper's argument for it, or code that raised.
    blames: Literal["statement", "argument", "code"] = "statement"
    also: list[str] = field(default_factory=list)  # other claims that the case contradicts
    # If shrinking ran out of time: whether it can go on from this case, or only from the seed.
    resumes_from: Literal["", "case", "seed"] = ""

    @property
    def is_counterexample(self) -> bool:
        return self.kind in ("refuted", "false")


class Passed(NamedTuple):
    """What is kept of a case on which a property held."""

    origin: Origin
    size: int
    answer: bool | None  # of the source instance, if that is known
    shape: str  # the most telling feature of the instance, or "" if none is known


@dataclass
class Record:
    """The result of one pytest item: a share of a property's cases, or one proof by z3."""

    name: str
    labels: list[str]
    is_proof: bool = False
    passed: dict[str, Passed] = field(default_factory=dict, kw_only=True)  # by the key of the case
    # For each case that z3 decided, by its key: the answer, the size, and whether it was generated.
    answers: dict[str, tuple[str, int, bool]] = field(default_factory=dict)
    verified: list[str] = field(default_factory=list)  # keys of the noes with a checked certificate
    failure: Failure | None = None
    large: int = 0  # 1 if the large case passed
    left_out: str = ""  # why the large case was not checked
    # For the sampler, if there was one: its name, its quotas, and those that it left unmet.
    sampler: str = ""
    quotas: list[str] = field(default_factory=list)
    unmet: list[str] = field(default_factory=list)
    skipped: str = ""  # the reason, if the property called `pytest.skip`
    statistics: str = ""  # Hypothesis's own account
    # Of a user's property. The controller never imports their file, so these travel along.
    file: str = ""
    own_claims: list[dict[str, Any]] = field(default_factory=list)
    own_source: dict[str, Any] = field(default_factory=dict)

    def count(self, origin: Origin) -> int:
        """How many distinct cases of this origin passed."""
        return sum(one.origin == origin for one in self.passed.values())

    # Earlier releases had these three counts as fields.

    @property
    def exhaustive(self) -> int:
        return self.count("enumerated")

    @property
    def sampled(self) -> int:
        return self.count("fixed") + self.count("generated")

    @property
    def certified(self) -> int:
        return len(self.verified)

    def to_data(self) -> dict[str, Any]:
        """Turn the record into plain data that xdist can send. `from_data` gives it back."""
        # xdist is slow to send many small objects, so the long lists go as one text.
        long_lists = json.dumps([self.passed, self.quotas])
        return asdict(replace(self, passed={}, quotas=[])) | {"long_lists": long_lists}

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        fields = dict(data)
        passed, quotas = json.loads(fields.pop("long_lists"))
        # Many properties share their cases, so the controller keeps each text only once.
        fields["quotas"] = [intern(quota) for quota in quotas]
        fields["passed"] = {
            intern(key): Passed(origin, size, answer, intern(shape))
            for key, (origin, size, answer, shape) in passed.items()
        }
        fields["failure"] = data["failure"] and Failure(**data["failure"])
        return cls(**fields)

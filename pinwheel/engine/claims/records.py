"""What a test found, as plain data that can travel from any worker to the controller."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal, Self

# Most telling first. "refuted" contradicts the theorem, and "false" a step of its proof.
Kind = Literal["refuted", "false", "undecided", "oversized", "stuck", "unproved"]


@dataclass
class Failure:
    kind: Kind
    found: str
    case: dict[str, Any]
    where: str
    size: list[int]
    context: list[list[str]]  # headings and texts that help to read the case
    seconds: float = 0  # until the first failure, before any shrinking
    examples: int = 0
    # What is at fault: the claim's own statement, the paper's argument for it, or code that raised.
    blames: Literal["statement", "argument", "code"] = "statement"
    also: list[str] = field(default_factory=list)  # other claims that the case contradicts

    @property
    def is_counterexample(self) -> bool:
        return self.kind in ("refuted", "false")


@dataclass
class Record:
    name: str
    labels: list[str]
    is_proof: bool = False
    exhaustive: int = 0
    sampled: int = 0
    # For each case that z3 decided, by its digest: the answer, its size, and whether generated.
    answers: dict[str, tuple[str, int, bool]] = field(default_factory=dict)
    failure: Failure | None = None
    large: int = 0
    left_out: str = ""  # why the large case was not checked
    certified: int = 0  # how many of the answers "no" came with a certificate that was verified
    # Of a user's property. The controller never imports their file, so its claims travel along.
    file: str = ""
    own_claims: list[dict[str, Any]] = field(default_factory=list)

    def to_data(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_data(cls, data: dict[str, Any]) -> Self:
        return cls(**{**data, "failure": data["failure"] and Failure(**data["failure"])})

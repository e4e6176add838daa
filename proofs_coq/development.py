"""The Coq files, their theorems, and the claims that each theorem supports."""

import hashlib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Theorem:
    """`file` must prove `name`, with exactly the type that module `stated_in` gives that name."""

    name: str
    file: str
    labels: tuple[str, ...] = ()
    caveat: str = ""  # where the ledger's claim says more than the theorem does
    stated_in: str = "statement.Claim"
    tie: str = ""  # the claim that compares its subject with Python's, if that is no construction


@dataclass(frozen=True)
class Development:
    """`files` are in the order in which they compile. Coq cannot tell that a statement has been
    weakened, so `approved` is the digest that the statements had when they were last compared
    with the paper."""

    folder: Path
    files: tuple[str, ...]
    theorems: tuple[Theorem, ...]
    approved: str

    def source(self, file: str) -> str:
        return (self.folder / f"{file}.v").read_text("utf-8-sig", errors="replace")

    @property
    def statement_files(self) -> list[str]:
        return sorted({theorem.stated_in.partition(".")[0] for theorem in self.theorems})

    def statement_digest(self) -> str:
        words = [self.source(file).split() for file in self.statement_files]
        return hashlib.sha256(repr(words).encode()).hexdigest()[:16]


_VERIFIER = "sec:model/verifier-as-in-coq"

PAPER = Development(
    Path(__file__).parent,
    files=(
        "statement",
        "executable",
        "counting",
        "primes",
        "chebyshev",
        "proof_2_model",
        "proof_2_verifier",
        "proof_3_reduction",
        "proof_4_soundness",
        "proof_5_completeness",
        "proof_6_size",
        "proof_7_appendix",
        "proof_8_executable",
        "proof_9_theorem",
        "proof_direct",
    ),
    theorems=(
        Theorem("dense_rigidity", "proof_2_model", ("lem:rigidity",)),
        Theorem("intersection_test", "proof_2_model", ("eq:crt-intersection",)),
        Theorem("density_test", "proof_2_verifier", ("sec:model/density-test",), tie=_VERIFIER),
        Theorem(
            "verifier",
            "proof_2_verifier",
            ("sec:model/verifier",),
            "dense instances, without the running time",
            tie=_VERIFIER,
        ),
        Theorem("certificates", "proof_2_verifier"),
        Theorem("triangle_list", "proof_3_reduction", ("sec:source-reduction/triangles",)),
        Theorem("successive_primes", "primes", ("sec:source-reduction/markers-exceed-n",)),
        Theorem("exact_density", "proof_3_reduction", ("prop:density",)),
        Theorem("soundness", "proof_4_soundness", ("prop:soundness",), "without the decoder"),
        Theorem("completeness", "proof_5_completeness", ("prop:completeness",)),
        Theorem("chebyshev", "chebyshev"),
        Theorem("few_triangles", "proof_6_size", ("sec:source-reduction/few-triangles",)),
        Theorem("prime_index", "proof_6_size", ("sec:size/prime-index",)),
        Theorem("prime_bound", "proof_6_size", ("eq:prime-bound",)),
        Theorem("task_count", "proof_6_size", ("eq:task-bound",)),
        Theorem("largest_period", "proof_6_size", ("sec:size/largest-period",)),
        Theorem("unary_length", "proof_6_size", ("sec:size/unary-length",)),
        Theorem("gadget_graph_valid", "proof_7_appendix", ("app:source/valid",)),
        Theorem("matching_iff_partition", "proof_7_appendix", ("thm:source",), "existence only"),
        Theorem("partition_iff_feasible", "proof_9_theorem", ("thm:main",)),
        Theorem(
            "matching_iff_feasible", "proof_9_theorem", ("thm:main/chain",), "without the decoder"
        ),
        Theorem("strong_reduction", "proof_9_theorem"),
        Theorem("any_task_order", "proof_9_theorem"),
        Theorem("any_triangle_order", "proof_9_theorem"),
        Theorem("any_distinct_primes", "proof_9_theorem"),
        Theorem("direct_reduction", "proof_direct"),
        Theorem("direct_size", "proof_direct"),
        Theorem("both_answers_occur", "proof_9_theorem"),
        Theorem("both_direct_answers_occur", "proof_direct"),
        Theorem("both_verdicts_occur", "proof_2_verifier"),
        Theorem("sizes_occur", "proof_9_theorem"),
        Theorem("same_reduction", "proof_8_executable", stated_in="executable.Agreement"),
        Theorem("same_validity", "proof_8_executable", stated_in="executable.Agreement"),
    ),
    approved="d2fb6800049b73b4",
)

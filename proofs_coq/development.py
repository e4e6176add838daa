"""The Coq files, their theorems, and the claims that each theorem supports."""

import hashlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path


@dataclass(frozen=True)
class Theorem:
    """A statement that Coq must prove, and the claims of the ledger that it supports.

    Attributes:
        name: The name of both the statement and its proof.
        file: The file that must prove it, without `.v`.
        labels: The labels of the claims that it supports.
        caveat: What to say beside such a claim, if the claim says more than the theorem does.
        stated_in: The file and the module that hold the statement.
        tie: The label of the claim that compares the theorem's subject with the Python code. It
            is "" if the comparisons of the reductions do that.
    """

    name: str
    file: str
    labels: tuple[str, ...] = ()
    caveat: str = ""
    stated_in: str = "statement.Claim"
    tie: str = ""


@dataclass(frozen=True)
class Development:
    """A folder of Coq files, and the theorems that they must prove.

    Attributes:
        folder: Where the files are.
        files: Their names without `.v`. Each comes after all that it needs.
        theorems: What they must prove.
        approved: The digest that the statements had when they were last compared with the paper.
            Coq cannot tell that a statement has been weakened, but this digest can.
        texts: In a snapshot, the text of each file that was there. Otherwise None.
    """

    folder: Path
    files: tuple[str, ...]
    theorems: tuple[Theorem, ...]
    approved: str
    texts: Mapping[str, str] | None = field(default=None, repr=False, hash=False)

    def path(self, file: str) -> Path:
        return self.folder / f"{file}.v"

    def source(self, file: str) -> str:
        """Return the text of a file. Raises `FileNotFoundError` if there is none."""
        if self.texts is None:
            return self.path(file).read_text("utf-8-sig", errors="replace")
        if file not in self.texts:
            raise FileNotFoundError(f"there is no {self.path(file)}")
        return self.texts[file]

    def snapshot(self) -> "Development":
        """Read every file once, and return a copy that no later change to the files can reach."""
        texts = {}
        for file in dict.fromkeys([*self.files, *self.statement_files]):
            with suppress(FileNotFoundError):  # the audit names it as the cause
                texts[file] = self.source(file)
        return replace(self, texts=texts)

    @property
    def statement_files(self) -> list[str]:
        return sorted({theorem.stated_in.partition(".")[0] for theorem in self.theorems})

    def statement_digest(self) -> str:
        """Return a digest of the files that hold statements. Changes of white space keep it."""
        words = [self.source(file).split() for file in self.statement_files]
        return hashlib.sha256(repr(words).encode()).hexdigest()[:16]


_VERIFIER = "sec:model/verifier-as-in-coq"
_FORMULAS = "sat/as-in-coq"
_IN_THE_MODEL = "given Cook and Levin, with time as in the model"
_UNARY_IN_THE_MODEL = f"{_IN_THE_MODEL}; the verifier is not timed for binary periods"
_SHORT_CLAUSES = "for clauses of at most three literals"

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
        "proof_formula_clauses",
        "proof_formula_rings",
        "proof_time_model",
        "computable",
        "proof_time_reductions",
        "proof_time_verifiers",
        "proof_np_complete",
    ),
    # In the order of statement.v.
    theorems=(
        Theorem(
            "bounded_3dm_np_complete",
            "proof_np_complete",
            ("thm:bounded-3dm", "time/verifier"),
            _IN_THE_MODEL,
        ),
        Theorem(
            "triangle_partition_np_complete",
            "proof_np_complete",
            ("thm:source/np-complete", "time/verifier"),
            _IN_THE_MODEL,
        ),
        Theorem(
            "main_theorem", "proof_np_complete", ("thm:main/np-complete",), _UNARY_IN_THE_MODEL
        ),
        Theorem(
            "language_np_complete",
            "proof_np_complete",
            ("thm:main/np-complete",),
            _UNARY_IN_THE_MODEL,
        ),
        Theorem("dense_rigidity", "proof_2_model", ("lem:rigidity",)),
        Theorem("schedules_are_classes", "proof_2_model", ("sec:soundness/colors",)),
        Theorem("intersection_test", "proof_2_model", ("eq:crt-intersection",)),
        Theorem("density_test", "proof_2_verifier", ("sec:model/density-test",), tie=_VERIFIER),
        Theorem(
            "verifier",
            "proof_2_verifier",
            ("sec:model/verifier",),
            "dense instances, without the running time",
            tie=_VERIFIER,
        ),
        Theorem(
            "certificates",
            "proof_2_verifier",
            ("sec:model/verifier",),
            "dense instances, without the running time",
            tie=_VERIFIER,
        ),
        Theorem("triangle_list", "proof_3_reduction", ("sec:source-reduction/triangles",)),
        Theorem("successive_primes", "primes", ("sec:source-reduction/markers-exceed-n",)),
        Theorem("exact_density", "proof_3_reduction", ("prop:density",)),
        Theorem("witness_tasks", "proof_4_soundness", ("sec:soundness/colors",)),
        Theorem("marker_gcd", "proof_4_soundness", ("eq:marker-gcd",)),
        Theorem("every_part_uses_every_color", "proof_4_soundness", ("lem:part-colors",)),
        Theorem("color_determines_triangle", "proof_4_soundness", ("lem:color-triangle",)),
        Theorem("soundness", "proof_4_soundness", ("prop:soundness",), "without the decoder"),
        Theorem("cancel_outer_residue", "proof_5_completeness", ("eq:cancel-outer-residue",)),
        Theorem("witness_split", "proof_5_completeness", ("eq:witness-split",)),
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
        Theorem("three_literals", "proof_formula_clauses", ("sat/three-literals",), tie=_FORMULAS),
        Theorem("formula_instance_valid", "proof_formula_rings", ("sat/valid",), tie=_FORMULAS),
        Theorem(
            "satisfiable_iff_matching",
            "proof_formula_rings",
            ("sat/equivalence",),
            "without the map from an assignment to its matching",
            tie=_FORMULAS,
        ),
        Theorem(
            "matching_gives_assignment",
            "proof_formula_rings",
            ("sat/equivalence",),
            "Python's decoder is not compared with Coq's",
            tie=_FORMULAS,
        ),
        Theorem("partition_iff_feasible", "proof_9_theorem", ("thm:main",)),
        Theorem(
            "matching_iff_feasible", "proof_9_theorem", ("thm:main/chain",), "without the decoder"
        ),
        Theorem(
            "satisfiable_iff_feasible",
            "proof_np_complete",
            ("thm:main/formula",),
            "without the decoder",
        ),
        Theorem("strong_reduction", "proof_9_theorem", ("thm:main/strong",)),
        Theorem("every_program_is_polynomial", "proof_time_model", ("time/model",)),
        Theorem("no_program_computes_powers", "proof_time_model", ("time/model",)),
        Theorem("periods_code_is_unary", "proof_time_model", ("time/reduction",)),
        Theorem(
            "formula_to_3dm_program",
            "proof_time_reductions",
            ("time/reduction",),
            _SHORT_CLAUSES,
            tie=_FORMULAS,
        ),
        Theorem("three_dm_to_graph_program", "proof_time_reductions", ("time/reduction",)),
        Theorem("graph_to_periods_program", "proof_time_reductions", ("time/reduction",)),
        Theorem(
            "formula_to_periods_program",
            "proof_np_complete",
            ("time/reduction",),
            _SHORT_CLAUSES,
        ),
        Theorem("direct_program", "proof_time_reductions"),
        Theorem(
            "verifier_program",
            "proof_time_verifiers",
            ("time/verifier",),
            "for periods in unary",
            tie=_VERIFIER,
        ),
        Theorem(
            "unary_verifier",
            "proof_time_verifiers",
            ("time/verifier",),
            "for periods in unary",
            tie=_VERIFIER,
        ),
        Theorem("any_task_order", "proof_9_theorem"),
        Theorem("any_triangle_order", "proof_9_theorem"),
        Theorem("any_distinct_primes", "proof_9_theorem"),
        Theorem("direct_reduction", "proof_direct"),
        Theorem("direct_size", "proof_direct"),
        Theorem("both_answers_occur", "proof_9_theorem"),
        Theorem("both_direct_answers_occur", "proof_direct"),
        Theorem("both_formula_answers_occur", "proof_np_complete"),
        Theorem("both_verdicts_occur", "proof_2_verifier"),
        Theorem("sizes_occur", "proof_9_theorem"),
        Theorem("squaring_example", "proof_time_model"),
        Theorem("constant_problems_are_not_complete", "proof_np_complete"),
        Theorem("same_reduction", "proof_8_executable", stated_in="executable.Agreement"),
        Theorem("same_validity", "proof_8_executable", stated_in="executable.Agreement"),
    ),
    approved="c3ce5a135113fe85",
)

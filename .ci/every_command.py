"""Runs each command once, as a user would. It needs only the installed package, on any platform."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
VARIANT = """
from pinwheel import Construction

class Mine(Construction):
    def block(self, n, m):
        {}
"""
FILES = {
    "loops.py": VARIANT.format("while True: pass"),
    "greedy.py": VARIANT.format("return [b'x' * 2**24 for _ in range(10**6)]"),
    "lists.txt": "2 4 4\n2 3 9\n3 4 5 8\n",
}
QUICK = "--hypothesis-profile=quick --hypothesis-seed=0"
# Each with its exit status, and words that it must print.
COMMANDS = [
    ("solve 2 4 4", 0, "feasible"),
    ("solve 3 4 5 8 --json > yes.json", 0, ""),
    ("verify yes.json", 0, "valid"),
    ("solve 3 4 5 7 --certificate no.json", 1, "infeasible"),
    ("verify no.json", 0, "valid"),
    ("solve 6 10 15 30 --problem exact --engine z3", 0, "feasible"),
    ("solve --each lists.txt", 0, "infeasible"),
    ("reduce examples/graph-no.json --json -o periods.json", 0, ""),
    ("solve periods.json --certificate clauses.json", 1, "infeasible"),
    ("verify clauses.json", 0, "valid"),
    ("reduce examples/formula-yes.cnf --reduction direct --json -o formula.json", 0, ""),
    ("solve formula.json --certificate answer.json", 0, "feasible"),
    ("decode examples/formula-yes.cnf answer.json --reduction direct", 0, "s SATISFIABLE"),
    ("check examples/graph-yes.json", 0, "holds"),
    ("check examples/graph-yes.json --construction loops.py", 3, "still running"),
    ("report examples/graph-yes.json -o page.html", 0, ""),
    ("challenge examples/variants/three_markers.py --seed 0", 1, "refuted: unsound"),
    ("challenge loops.py --budget 24", 3, "still running"),
    ("challenge greedy.py --budget 300 --max-size 1 --workers 1", 3, "out of memory"),
    ("challenge --budget 40 --seed 0 --report growth.html", 0, "survived"),
    (f"test {QUICK} -k one_witness -n0 --construction loops.py --challenge-budget=0", 1, "running"),
    ("mutants repeated-marker --seeds 1 --first-only --profile quick", 0, "1/1"),
    ("prove", 0, "obligations proved"),
    ("claims", 0, "Theorem 1.1"),
    ("claims --map proof.html", 0, ""),
]


def passes(arguments: list[str], folder: Path, status: int, words: str) -> bool:
    started = time.monotonic()
    arguments, output = (arguments[:-2], arguments[-1]) if ">" in arguments else (arguments, "")
    command = [sys.executable, "-m", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=900)
    if output:
        (folder / output).write_bytes(done.stdout)
    said = (done.stdout + done.stderr).decode(errors="replace")
    is_right = done.returncode == status and words in said and "Traceback (most" not in said
    took = f"{time.monotonic() - started:4.0f} s"
    print("ok    " if is_right else "FAILED", took, *arguments, flush=True)
    if not is_right:
        print(f"exit status {done.returncode}:", said[-4000:].encode("ascii", "replace").decode())
    return is_right


def main() -> int:
    print(f"Python {sys.version.split()[0]} on {sys.platform}", flush=True)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        shutil.copytree(CHECKOUT / "examples", (folder := Path(name)) / "examples")
        for file, text in FILES.items():
            (folder / file).write_text(text)
        results = [passes(["pinwheel", *line.split()], folder, *ends) for line, *ends in COMMANDS]
        pages = [folder / name for name in ("page.html", "growth.html", "proof.html")]
        results += [page.exists() and b"<svg" in page.read_bytes() for page in pages]
    main_job = f"pytest -n auto properties {QUICK}".split()
    results.append(passes(main_job, CHECKOUT, 0, "passed"))
    print(f"{sum(results)} of {len(results)} checks passed")
    return not all(results)


if __name__ == "__main__":
    sys.exit(main())

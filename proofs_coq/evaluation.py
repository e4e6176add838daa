"""Running the definitions of statement.v on an instance, to compare them with the Python code.

Each function here raises `CoqFailed` if Coq gives an error or no answer in time, and `TooLarge`
past `MAX_N`. One coqtop, which is Coq's interactive program, answers for all the cases of a
process. So a case costs milliseconds, and a difference can be shrunk.
"""

import atexit
import json
import os
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from subprocess import PIPE, STDOUT
from threading import Thread
from typing import Any, NamedTuple

from pinwheel.limits import after
from pinwheel.problems import TooLarge
from proofs_coq import programs
from proofs_coq.development import PAPER
from proofs_coq.programs import CoqFailed

# Up to here an answer takes seconds, and every period fits one of Coq's 63-bit integers.
MAX_N = 1000
TIME_LIMIT = 120

Vertex = tuple[int, int]  # a part (0, 1 or 2), and a position in it
Triple = tuple[int, ...]  # a position in each part
Runs = list[tuple[int, int]]  # each period, with its number of tasks

_LAST_LINE = ": unit"
_BASE = 10_000  # in which queries.v writes an edge or a triple as one number
_LARGEST_VARIABLE = 2**63 - 1  # it must fit one of Coq's 63-bit integers


class Reduced(NamedTuple):
    """Whether a graph is valid, its triangles, and its periods A(G)."""

    valid: bool
    triangles: list[Triple]
    runs: Runs


class Gadgets(NamedTuple):
    """Whether a 3DM instance is valid, and its graph G_I."""

    valid: bool
    n: int
    edges: set[frozenset[Vertex]]


class Rings(NamedTuple):
    """The 3DM instance of a formula, and whether it is valid. Each set is numbered from 0."""

    valid: bool
    q: int
    triples: list[Triple]


def reduce_formula(clauses: Sequence[Sequence[int]]) -> Rings:
    """Return the 3DM instance that Coq makes of these clauses, with its triples in order."""
    if any(abs(literal) > _LARGEST_VARIABLE for clause in clauses for literal in clause):
        raise TooLarge(f"the Coq construction is evaluated up to variable {_LARGEST_VARIABLE}")
    # A clause of k > 3 literals is split into k - 2, and an empty one becomes two.
    full_clauses = sum(max(1, len(clause) - 2) if clause else 2 for clause in clauses)
    written = ";".join(f"[{';'.join(map(_signed, clause))}]" for clause in clauses)
    valid, q, triples = _evaluate(14 * full_clauses, f"ask_formula [{written}]")
    return Rings(valid, q, [(t // _BASE**2, t // _BASE % _BASE, t % _BASE) for t in triples])


def reduce_graph(n: int, edges: Iterable[tuple[Vertex, Vertex]]) -> Reduced:
    """Return what Coq makes of the graph with these edges and n vertices in each part."""
    valid, triangles, runs = _evaluate(n, f"ask_graph {n} {_listed(map(_packed, edges))}")
    return Reduced(valid, list(map(tuple, triangles)), list(map(tuple, runs)))


def runs_in_order(n: int, triangles: Iterable[Triple]) -> Runs:
    """Return A(G), if the triangles get their markers in this order."""
    return list(map(tuple, _evaluate(n, f"ask_order {n} {_listed(triangles)}")))


def reduce_three_dm(q: int, triples: list[Triple]) -> Gadgets:
    """Return what Coq makes of the 3DM instance with these triples and q elements in each set."""
    valid, n, edges = _evaluate(q + 3 * len(triples), f"ask_3dm {q} {_listed(triples)}")
    return Gadgets(valid, n, set(map(_unpacked, edges)))


def direct_runs(q: int, triples: list[Triple]) -> Runs:
    """Return the periods that the direct reduction makes of this 3DM instance."""
    return list(map(tuple, _evaluate(q, f"ask_direct {q} {_listed(triples)}")))


def marker_bound(n: int) -> int:
    """Return the bound P on the markers, of which the theorems on sizes speak."""
    return int(_evaluate(n, f"ask_bound {n}"))


def accepts(periods: list[int], residues: list[int]) -> bool:
    """Return whether Coq's verifier accepts these residues, one for each period."""
    return bool(_evaluate(len(periods), f"accepts {_listed(periods)}%Z {_listed(residues)}%Z"))


def _signed(literal: int) -> str:
    return f"({'true' if literal > 0 else 'false'},{abs(literal)})"


def _packed(edge: tuple[Vertex, Vertex]) -> int:
    u, v = (part * _BASE + position for part, position in edge)
    return u * _BASE**2 + v


def _unpacked(edge: int) -> frozenset[Vertex]:
    return frozenset(divmod(end, _BASE) for end in divmod(edge, _BASE**2))


def _listed(items: Iterable[object]) -> str:
    return f"[{';'.join(map(repr, items))}]"


def _evaluate(n: int, term: str) -> Any:
    """Have Coq compute a term about an instance of size n. Tuples come back as lists."""
    if n > MAX_N:
        raise TooLarge(f"n = {n}; the Coq construction is evaluated up to n = {MAX_N}")
    coqtop = _coqtop(os.getpid(), programs.command("coqtop"))
    try:
        said = coqtop.ask(f"Eval vm_compute in {term}.")
    except BaseException:  # half an answer must not be taken for the next one
        coqtop.close()
        _coqtop.cache_clear()
        raise
    value = said.partition("=")[2].partition(":")[0]
    try:
        return json.loads(value.translate(str.maketrans("();", "[],")))
    except ValueError:
        raise CoqFailed(f"coqtop's answer cannot be read: {said.strip()[:200]!r}") from None


@cache
def _coqtop(pid: int, command: tuple[str, ...]) -> "_Coqtop":
    """Return this process's coqtop, and start it if there is none.

    The arguments are only the cache's key. A forked child must not share its parent's pipes, and
    COQBIN may change.
    """
    return _Coqtop()


def _definitions() -> str:
    """Return the text that coqtop must read before it can answer a question.

    The definitions hold no proofs, so reading them is as quick as loading compiled files. No
    question needs the programs or the statements, which follow Part 1 of statement.v.
    """
    problems = PAPER.source("statement").partition("(** * Part 2.")[0]
    text = "\n".join([problems, PAPER.source("executable"), PAPER.source("queries")])
    return re.sub(r"^From Pinwheel Require .*", "", text, flags=re.MULTILINE)


class _Coqtop:
    """A running coqtop, which is given the definitions before its first question."""

    def __init__(self) -> None:
        options = "-q", "-quiet", "-w", "-all"
        self._process = programs.start("coqtop", *options, stdin=PIPE, stderr=STDOUT)
        atexit.register(self.close)
        self._unsent = _definitions()

    def ask(self, command: str) -> str:
        """Send a command, and return all that Coq prints in reply."""
        if definitions := self._unsent:
            self._unsent = ""
            self.ask(definitions)
        assert self._process.stdout
        # Coq prompts while it reads, which can fill a small pipe unless someone is listening.
        Thread(target=self._send, args=(command,), daemon=True).start()
        with after(TIME_LIMIT, lambda: programs.end(self._process)):
            lines = []
            while (line := self._process.stdout.readline()) and line.strip() != _LAST_LINE:
                lines.append(line)
        said = "".join(lines)
        if error := re.search(r"Error:.{0,200}", said, re.DOTALL):
            raise CoqFailed(" ".join(re.split("(?:Coq|Rocq) <", error[0])[0].split()))
        if not line:
            raise CoqFailed(f"coqtop ended, or gave no answer within {TIME_LIMIT} s")
        return said

    def _send(self, command: str) -> None:
        """Write a command, and then one whose known reply marks the end of the answer."""
        with suppress(OSError, ValueError):  # it has ended, and its last words say more
            print(f"{command}\nCheck tt.\n", end="", file=self._process.stdin, flush=True)

    def close(self) -> None:
        atexit.unregister(self.close)
        programs.end(self._process)
        with suppress(OSError), self._process:
            pass

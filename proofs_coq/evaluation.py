"""Running the Coq construction. One coqtop answers for all the cases of a process, so that a case
costs milliseconds and a difference can be shrunk."""

import atexit
import json
import os
import re
from collections.abc import Iterable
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
Runs = list[tuple[int, int]]

_LAST_LINE = ": unit"
_BASE = 10_000  # in which queries.v reads and writes an edge


class Reduced(NamedTuple):
    valid: bool
    triangles: list[Triple]
    runs: Runs


class Gadgets(NamedTuple):
    valid: bool
    n: int
    edges: set[frozenset[Vertex]]


def reduce_graph(n: int, edges: Iterable[tuple[Vertex, Vertex]]) -> Reduced:
    """Whether G is valid, its triangles, and A(G)."""
    valid, triangles, runs = _evaluate(n, f"ask_graph {n} {_listed(map(_packed, edges))}")
    return Reduced(valid, list(map(tuple, triangles)), list(map(tuple, runs)))


def runs_in_order(n: int, triangles: Iterable[Triple]) -> Runs:
    """A(G), if the triangles get their markers in this order."""
    return list(map(tuple, _evaluate(n, f"ask_order {n} {_listed(triangles)}")))


def reduce_three_dm(q: int, triples: list[Triple]) -> Gadgets:
    """Whether I is valid, and G_I."""
    valid, n, edges = _evaluate(q + 3 * len(triples), f"ask_3dm {q} {_listed(triples)}")
    return Gadgets(valid, n, set(map(_unpacked, edges)))


def direct_runs(q: int, triples: list[Triple]) -> Runs:
    """D(I)."""
    return list(map(tuple, _evaluate(q, f"ask_direct {q} {_listed(triples)}")))


def marker_bound(n: int) -> int:
    """P, of which the size theorems speak."""
    return int(_evaluate(n, f"ask_bound {n}"))


def accepts(periods: list[int], residues: list[int]) -> bool:
    """The verdict of the verifier."""
    return bool(_evaluate(len(periods), f"accepts {_listed(periods)}%Z {_listed(residues)}%Z"))


def _packed(edge: tuple[Vertex, Vertex]) -> int:
    u, v = (part * _BASE + position for part, position in edge)
    return u * _BASE**2 + v


def _unpacked(edge: int) -> frozenset[Vertex]:
    return frozenset(divmod(end, _BASE) for end in divmod(edge, _BASE**2))


def _listed(items: Iterable[object]) -> str:
    return f"[{';'.join(map(repr, items))}]"


def _evaluate(n: int, term: str) -> Any:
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
    """A forked child must not share its parent's pipes, and COQBIN may change."""
    return _Coqtop()


class _Coqtop:
    def __init__(self) -> None:
        options = "-q", "-quiet", "-w", "-all"
        self._process = programs.start("coqtop", *options, stdin=PIPE, stderr=STDOUT)
        atexit.register(self.close)
        # The definitions hold no proofs, so reading them is as quick as loading compiled files.
        sources = "\n".join(map(PAPER.source, ("statement", "executable", "queries")))
        self._unsent = re.sub(r"^From Pinwheel Require .*", "", sources, flags=re.MULTILINE)

    def ask(self, command: str) -> str:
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
        with suppress(OSError, ValueError):  # it has ended, and its last words say more
            print(f"{command}\nCheck tt.\n", end="", file=self._process.stdin, flush=True)

    def close(self) -> None:
        atexit.unregister(self.close)
        programs.end(self._process)
        with suppress(OSError), self._process:
            pass

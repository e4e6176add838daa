"""Three equal parts with no edge inside one, for a graph that comes without them.

Which such parts are chosen changes the markers, but not whether there is a triangle partition.
"""

import re
from collections.abc import Iterator, Sequence

from pinwheel.formats.reporting import BadInput

# In z3's resource units, which unlike seconds give the same result on every run.
_EFFORT = 50_000_000

Edges = Sequence[Sequence[str]]


def tripartition(vertices: Sequence[str], edges: Edges) -> list[list[str]]:
    """Each part keeps the order of `vertices`."""
    if not vertices or len(vertices) % 3:
        raise BadInput(f"{len(vertices):,} names cannot make three equal parts")
    for colors in _proposals(vertices, edges):
        color = dict(zip(vertices, colors, strict=True))
        parts = [[v for v in vertices if color[v] == c] for c in dict.fromkeys(colors[:1] + colors)]
        is_balanced = all(3 * len(part) == len(vertices) for part in parts)
        if is_balanced and all(color[u] != color[v] for u, v in edges):
            return parts
    raise BadInput("there are no three equal parts such that every edge joins two of them")


def _proposals(vertices: Sequence[str], edges: Edges) -> Iterator[list[object]]:
    """First what the writer probably had in mind: x1, y1 and z1, or thirds, or turns."""
    n = len(vertices) // 3
    if len(set(stems := [re.sub(r"\d+", "", v) for v in vertices])) == 3:
        yield list(stems)
    yield [i // n for i in range(3 * n)]
    yield [i % 3 for i in range(3 * n)]
    yield from _searched(vertices, edges)


def _searched(vertices: Sequence[str], edges: Edges) -> Iterator[list[object]]:
    import z3  # slow to load, and seldom needed

    index = {v: i for i, v in enumerate(vertices)}
    size, colors = len(vertices), range(3)
    lines = [f"(declare-const v{i}_{c} Bool)" for i in range(size) for c in colors]
    lines += [f"(assert ((_ pbeq 1 1 1 1) v{i}_0 v{i}_1 v{i}_2))" for i in range(size)]
    for u, v in edges:
        lines += [f"(assert (not (and v{index[u]}_{c} v{index[v]}_{c})))" for c in colors]
    for c in colors:
        members = " ".join(f"v{i}_{c}" for i in range(size))
        lines.append(f"(assert ((_ at-most {size // 3}) {members}))")
    context = z3.Context()
    solver = z3.SolverFor("QF_FD", ctx=context)
    solver.set(rlimit=_EFFORT)
    solver.from_string("\n".join(lines))
    if (answer := solver.check()) == z3.sat:
        model = solver.model()
        chosen = {str(name) for name in model if z3.is_true(model[name])}
        yield [next(c for c in colors if f"v{i}_{c}" in chosen) for i in range(size)]
    elif answer == z3.unknown:
        if solver.statistics().get_key_value("rlimit count") < _EFFORT:
            raise KeyboardInterrupt  # z3 takes Ctrl-C for itself
        raise BadInput("a search found no three equal parts within its limit; give the parts")

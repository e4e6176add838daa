"""Finding three equal parts with no edge inside one, for a graph that comes without them.

Which such parts are chosen changes the prime that the reduction gives to each triangle. It does not
change whether the vertices can be partitioned into triangles.
"""

import re
from collections.abc import Iterator, Sequence

from pinwheel.formats.reporting import BadInput

# The limit of the search, in z3's resource units. Unlike seconds, they give the same result on
# every run.
_EFFORT = 50_000_000

Edges = Sequence[Sequence[str]]


def tripartition(vertices: Sequence[str], edges: Edges) -> list[list[str]]:
    """Split the vertices into three equal parts so that every edge joins two of them.

    Each part keeps the order of `vertices`. If no such parts are found, the graph is refused.
    """
    if not vertices or len(vertices) % 3:
        raise BadInput(f"{len(vertices):,} names cannot make three equal parts")
    for colors in _proposed_colors(vertices, edges):
        color_of = dict(zip(vertices, colors, strict=True))
        parts = [[v for v in vertices if color_of[v] == color] for color in dict.fromkeys(colors)]
        is_balanced = all(3 * len(part) == len(vertices) for part in parts)
        if is_balanced and all(color_of[u] != color_of[v] for u, v in edges):
            return parts
    raise BadInput("there are no three equal parts such that every edge joins two of them")


def _proposed_colors(vertices: Sequence[str], edges: Edges) -> Iterator[Sequence[object]]:
    """Yield ways to give each vertex one of three colors, for the caller to check.

    What the writer probably had in mind comes first, and a search only after that.
    """
    stems = [re.sub(r"\d+", "", v) for v in vertices]  # of names such as x1, y1 and z1
    if len(set(stems)) == 3:
        yield stems
    part_size = len(vertices) // 3
    yield [i // part_size for i in range(len(vertices))]  # one part after the other
    yield [i % 3 for i in range(len(vertices))]  # one triangle after the other
    found = _colors_by_search(vertices, edges)
    if found is not None:
        yield found


def _colors_by_search(vertices: Sequence[str], edges: Edges) -> list[int] | None:
    """Ask z3 for a proper coloring that uses three colors equally. Return None if there is none.

    The Boolean v7_2 says that vertex 7 has color 2. The query is written as text, which z3 reads
    far faster than it builds terms through Python.
    """
    import z3  # slow to load, and seldom needed

    index = {v: i for i, v in enumerate(vertices)}
    size, colors = len(vertices), range(3)
    lines = [f"(declare-const v{i}_{c} Bool)" for i in range(size) for c in colors]
    # `(_ pbeq 1 1 1 1)` says that the sum is 1, where each of the three Booleans has the weight 1.
    for i in range(size):  # each vertex has exactly one color
        lines.append(f"(assert ((_ pbeq 1 1 1 1) v{i}_0 v{i}_1 v{i}_2))")
    for u, v in edges:  # the ends of an edge differ
        lines += [f"(assert (not (and v{index[u]}_{c} v{index[v]}_{c})))" for c in colors]
    for c in colors:  # no color has more than a third of the vertices
        members = " ".join(f"v{i}_{c}" for i in range(size))
        lines.append(f"(assert ((_ at-most {size // 3}) {members}))")
    solver = z3.SolverFor("QF_FD", ctx=z3.Context())
    solver.set(rlimit=_EFFORT)
    solver.from_string("\n".join(lines))
    answer = solver.check()
    if answer == z3.unsat:
        return None
    if answer == z3.unknown:
        # z3 takes Ctrl-C for itself, and then gives up before its limit.
        if solver.statistics().get_key_value("rlimit count") < _EFFORT:
            raise KeyboardInterrupt
        raise BadInput("a search found no three equal parts within its limit; give the parts")
    model = solver.model()
    true = {str(variable) for variable in model if z3.is_true(model[variable])}
    return [next(c for c in colors if f"v{i}_{c}" in true) for i in range(size)]

"""Appendix A, from one gadget as the construction builds it.

That every gadget of every instance is a copy of this one is checked by the properties.
"""

from collections import Counter
from itertools import combinations

from pinwheel.problems import ThreeDM, Vertex
from pinwheel.reductions import Construction, Gadget
from proofs_smt.lemmas.obligations import Scope, obligation
from proofs_smt.lemmas.terms import Value, every, iff

_HOST = ThreeDM.of((f"r{i}", f"b{j}", f"y{i ^ j}") for i in range(2) for j in range(2))


def _specimen(
    s: Scope, c: Construction
) -> tuple[Gadget, dict[Vertex, int], set[frozenset[Vertex]]]:
    """A gadget, the parts of its private vertices, and its edges."""
    s.relies_on("that all gadgets are alike")
    gadget = c.gadgets(_HOST)[0]
    private = {v: part for d in gadget.diamonds for v, part in c.private_parts(d).items()}
    edges = c.central_edges(gadget) + [e for d in gadget.diamonds for e in c.diamond_edges(d)]
    return gadget, private, set(map(frozenset, edges))


@obligation("app:source/modes")
def a_gadget_has_two_modes(s: Scope, c: Construction) -> Value:
    """Triangles of a gadget cover each private vertex once exactly when they form the selected
    mode, which covers its three elements, or the unselected mode, which covers none."""
    gadget, private, edges = _specimen(s, c)
    used = {
        frozenset(corners): s.boolean("_".join(corners).replace("'", "."))
        for corners in combinations([*gadget.triple, *private], 3)
        if edges.issuperset(map(frozenset, combinations(corners, 2)))
    }

    def covered(vertices: tuple[Vertex, ...], times: int) -> Value:
        return every(*(sum(used[t] for t in used if v in t) == times for v in vertices))

    def exactly(mode: list[frozenset[Vertex]]) -> Value:
        return every(*(iff(used[t], t in mode) for t in used))

    selected = exactly(c.selected_mode(gadget)) & covered(gadget.triple, 1)
    unselected = exactly(c.unselected_mode(gadget)) & covered(gadget.triple, 0)
    s.but_not(iff(covered(tuple(private), 1), selected))
    both_exist = used.keys() >= {*c.selected_mode(gadget), *c.unselected_mode(gadget)}
    return both_exist & iff(covered(tuple(private), 1), selected | unselected)


def _sizes(s: Scope) -> list[Value]:
    q, triples = s.integers("q triples")
    s.given(q >= 2, triples >= 2 * q, triples <= 3 * q)
    return [q, triples]


@obligation("app:source/balance")
def the_parts_are_balanced(s: Scope, c: Construction) -> Value:
    """Each part has q + 3|S| vertices: its elements, an apex per triple, and middle vertices."""
    q, triples = _sizes(s)
    gadget, private, _ = _specimen(s, c)
    added = Counter(private.values())
    one_apex_each = sorted(private[apex] for apex in gadget.central) == [0, 1, 2]
    s.but_not(q + triples * added[0] == 7 * q)
    return every(
        one_apex_each, *(q + triples * added[part] == q + 3 * triples for part in range(3))
    )


@obligation("app:source/counts")
def the_gadgets_add_up(s: Scope, c: Construction) -> Value:
    """There are 3q + 9|S| vertices and 18|S| edges."""
    q, triples = _sizes(s)
    _, private, edges = _specimen(s, c)
    s.but_not(triples * len(edges) == 36 * q)
    vertices = 3 * q + triples * len(private)
    return (vertices == 3 * q + 9 * triples) & (triples * len(edges) == 18 * triples)


@obligation("app:source/degrees")
def no_degree_exceeds_six(s: Scope, c: Construction) -> Value:
    """Middle vertices have degree 3, apexes 4, and an element 2 occ(e), which is at most 6."""
    (occ,) = s.integers("occ")
    s.given(occ >= 2)
    s.needs(occ <= 3)
    gadget, _, edges = _specimen(s, c)
    degree = Counter(v for edge in edges for v in edge)
    return every(
        *((degree[d.u], degree[d.v], degree[d.apex]) == (3, 3, 4) for d in gadget.diamonds),
        *((occ * degree[e] == 2 * occ) & (occ * degree[e] <= 6) for e in gadget.triple),
    )

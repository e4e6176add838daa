"""Strategies for source instances that break exactly one rule, where the rules allow that.

No `Graph` or `ThreeDM` can be invalid, so these draw the constructors' keyword arguments.

Both kinds of instance have three parts, which must be of equal size ("balance"), must not be empty
("nonempty"), and must not repeat a name ("distinct"). The other rules are these:

- In a graph, each edge joins known vertices ("endpoint") of different parts ("tripartite"). Each
  vertex has at most 6 neighbors ("degree"), and lies in at least 1 triangle ("no-triangle") and at
  most 3 ("crowded").
- In 3DM, each triple has one element of each set, in order ("product"), and is listed once
  ("repeat"). Each element lies in at least 2 triples ("rare") and at most 3 ("frequent").

An *island* is a few new members with triangles or triples among themselves. Most rules are broken
on or with islands, so that the members of the drawn instance do not break a second rule.
"""

from itertools import combinations
from typing import Any

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from pinwheel.formats.documents import to_document

from .graphs import source_graphs
from .matchings import three_dms

Fields = dict[str, list[Any]]

_SHARED_RULES = ("balance", "nonempty", "distinct")
GRAPH_RULES = (*_SHARED_RULES, "endpoint", "tripartite", "degree", "no-triangle", "crowded")
THREE_DM_RULES = (*_SHARED_RULES, "product", "repeat", "rare", "frequent")


def invalid_graphs(rule: str | None = None) -> st.SearchStrategy[Fields]:
    """A strategy for keyword arguments that `Graph` must refuse.

    Args:
        rule: The rule that they break, one of `GRAPH_RULES`. By default it is any of them.

    Raises:
        InvalidArgument: If there is no such rule.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import invalid_graphs
        >>> find(invalid_graphs("nonempty"), lambda fields: True)
        {'x': [], 'y': [], 'z': [], 'edges': []}
    """
    return _rules(rule, GRAPH_RULES).flatmap(_broken_graphs)


def invalid_three_dms(rule: str | None = None) -> st.SearchStrategy[Fields]:
    """A strategy for keyword arguments that `ThreeDM` must refuse.

    Args:
        rule: The rule that they break, one of `THREE_DM_RULES`. By default it is any of them.

    Raises:
        InvalidArgument: If there is no such rule.

    Example:
        >>> from hypothesis import find
        >>> from pinwheel.strategies import invalid_three_dms
        >>> triples = find(invalid_three_dms("repeat"), lambda fields: True)["triples"]
        >>> triples[-1] == triples[-2]
        True
    """
    return _rules(rule, THREE_DM_RULES).flatmap(_broken_three_dms)


def _rules(rule: str | None, known: tuple[str, ...]) -> st.SearchStrategy[str]:
    """A strategy for this one rule, or for any of the `known` ones if `rule` is None."""
    if rule is not None and rule not in known:
        raise InvalidArgument(f"rule must be one of {', '.join(known)}, not {rule!r}")
    return st.just(rule) if rule else st.sampled_from(known)


def _add_row(fields: Fields, parts: list[str]) -> list[str]:
    """Give each part a new member, and return those."""
    row = [f"new {part}{len(fields[part])}" for part in parts]
    for part, name in zip(parts, row, strict=True):
        fields[part].append(name)
    return row


@st.composite
def _broken_graphs(draw: st.DrawFn, rule: str) -> Fields:
    """Draw a small valid graph, and add to it what breaks the rule."""
    graph = draw(source_graphs(max_n=4))
    fields = to_document(graph)
    parts = draw(st.permutations("xyz"))
    v = draw(st.sampled_from(fields[parts[0]]))

    def add_triangle(*corners: str) -> None:
        fields["edges"] += map(list, combinations(corners, 2))

    def add_island() -> list[str]:
        """Add a triangle on three new vertices, and return them."""
        row = _add_row(fields, parts)
        add_triangle(*row)
        return row

    match rule:
        case "balance":
            _, second, third = add_island()
            add_triangle(*_add_row(fields, parts[:1]), second, third)
        case "nonempty":
            return {key: [] for key in fields}
        case "distinct":
            for part in parts:
                fields[part].append(draw(st.sampled_from(graph.vertices)))
        case "endpoint":
            fields["edges"].append(draw(st.permutations([add_island()[0], "stranger"])))
        case "tripartite":
            u = add_island()[0]
            fields["edges"].append([u, u if draw(st.booleans()) else add_island()[0]])
        case "degree":
            for _ in range(7 - len(graph.neighbors[v])):
                fields["edges"].append([v, add_island()[1]])
        case "no-triangle":
            _, second, third = _add_row(fields, parts)
            add_triangle(add_island()[0], second, third)
        case "crowded":
            # A hub whose four neighbors form a square: four triangles at degree four.
            (hub, a, b), (spare, c, d) = _add_row(fields, parts), _add_row(fields, parts)
            for rim in ((a, b), (b, c), (c, d), (d, a)):
                add_triangle(hub, *rim)
            add_triangle(spare, *add_island()[1:])
    return fields


@st.composite
def _broken_three_dms(draw: st.DrawFn, rule: str) -> Fields:
    """Draw a small valid instance, and add to it what breaks the rule."""
    instance = draw(three_dms(max_q=4))
    fields = to_document(instance)
    part = draw(st.integers(0, 2))
    parts = ["r", "b", "y"]

    def add_island(rows: int, *triples: tuple[int, int, int]) -> None:
        """Add `rows` new elements to each set, and these triples on them.

        A triple gives its new elements by number, starting with the one in the set `part`.
        """
        new = [_add_row(fields, parts) for _ in range(rows)]
        fields["triples"] += [[new[t[(k - part) % 3]][k] for k in range(3)] for t in triples]

    # A valid island on two elements of each set, each of which lies in two of these triples.
    square = (0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)
    match rule:
        case "balance":
            # These triples use three new elements of the set `part`, but only two of each other
            # set. The two unused elements are then removed.
            add_island(3, *((i, j, (i + j) % 2) for i in range(3) for j in range(2)))
            for other in parts[:part] + parts[part + 1 :]:
                fields[other].pop()
        case "nonempty":
            return {key: [] for key in fields}
        case "distinct":
            for key in parts:
                fields[key].append(draw(st.sampled_from(instance.elements)))
        case "product":
            r, b, y = triple = draw(st.sampled_from(fields["triples"]))
            triple[:] = draw(st.sampled_from([[b, r, y], [r, y, b], [y, b, r]]))
        case "repeat":
            add_island(1, (0, 0, 0), (0, 0, 0))
        case "rare":
            add_island(2, *square[:3], (0, 1, 0))
        case "frequent":
            add_island(2, *square, (0, 0, 1), (0, 1, 0))
    return fields

"""The rules that the two source problems share: balanced parts, and exact covers of them."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

from pinwheel.problems.errors import Invalid


def check_parts(parts: Sequence[Sequence[str]]) -> None:
    """Three nonempty parts of equal size, with no name used twice."""
    sizes = [len(part) for part in parts]
    if len(set(sizes)) > 1:
        raise Invalid("balance", f"the parts must be equally large, but have sizes {sizes}")
    if not sizes[0]:
        raise Invalid("nonempty", "the parts are empty")
    for name, uses in Counter(name for part in parts for name in part).items():
        if uses > 1:
            raise Invalid("distinct", f"the name {name!r} is listed {uses} times", name)


def check_exact_cover(
    names: Sequence[str], allowed: Collection[Sequence[str]], chosen: Iterable[Iterable[str]]
) -> None:
    """Every chosen set is an allowed one, and every name lies in exactly one of them."""
    known = {tuple(sorted(members)) for members in allowed}
    covered: Counter[str] = Counter()
    for members in map(tuple, chosen):
        if tuple(sorted(members)) not in known:
            raise Invalid("member", f"{members} is no triangle or triple of the instance", *members)
        covered.update(members)
    for name in names:
        if covered[name] != 1:
            raise Invalid("cover", f"{name!r} is covered {covered[name]} times, not once", name)

"""Answers that others published, with their sources."""


def _lists(text):
    return [[int(word) for word in entry.split()] for entry in text.split(",") if entry]


# For each source, its feasible and its infeasible lists.
_VERDICTS = {
    "Gąsieniec, Smith and Wild, arXiv 2111.01784": (
        "3 4 5 8, 3 5 5 5, 2 6 8 10 16, 2 6 10 10 10, 3 4 5 14 14, 3 4 6 10 16, 3 4 6 11 11, "
        "3 4 8 8 8, 3 5 5 9 9, 3 5 6 7 12, 3 5 7 7 9, 3 5 7 8 8, 4 4 5 7 12, 4 5 5 6 10, "
        "4 5 5 7 7, 2 4 8 16 16, 3 3 9 9 9, 2 4 6, 2 4 8, 2 8 8 8 8, 1, 3 5 5 10 10, 2 3",
        "2 3 4, 3 3 5 15, 2 2 2, 2 5 7 100",
    ),
    "Mishra, Rho and Kleinberg, arXiv 2508.18422": (
        "",
        "2 3 6",
    ),
    "Kawamura's supporting data for arXiv 2606.27104": (
        "2 4 4, 3 4 8 10 20 20, 3 4 8 13 20 20, 5 6 8 9 9 11 14 16",
        "",
    ),
    "the README of Kawamura's solver": (
        "3 4 5 16 19",
        "",
    ),
    "OEIS A050385 and A002966": (
        "2 4 8 8, 2 6 6 6, 3 3 6 6, 4 4 4 4",
        "2 3 7 42, 2 3 8 24, 2 3 9 18, 2 3 10 15, 2 3 12 12, 2 4 5 20, 2 4 6 12, 2 5 5 10, "
        "3 3 4 12, 3 4 4 6",
    ),
    "OEIS A296195": (
        "3 3 3",
        "",
    ),
    "OEIS A296522": (
        "6 6 10 10 10 10 15 30 30 30 30 30 30",
        "",
    ),
    'Wikipedia, "Covering system"': (
        "2 2, 6 6 6 6 6 6, 7 7 7 7 7 7 7, 9 9 9 9 9 9 9 9 9",
        "",
    ),
    "exhaustive search on the first moduli": (
        "",
        "4 4 6 12 18 18 18 18 36",
    ),
}
PUBLISHED = [
    (periods, word)
    for answers in _VERDICTS.values()
    for word, text in zip(("feasible", "infeasible"), answers, strict=True)
    for periods in _lists(text)
]

# Gąsieniec, Smith and Wild: a sorted list is feasible exactly when it dominates one of these.
PARETO = {
    2: _lists("2 2"),
    3: _lists("2 4 4, 3 3 3"),
    4: _lists("2 4 8 8, 2 6 6 6, 3 3 6 6, 3 4 5 8, 3 5 5 5, 4 4 4 4"),
    5: _lists(
        "2 4 8 16 16, 2 4 12 12 12, 2 6 6 12 12, 2 6 8 10 16, 2 6 10 10 10, 2 8 8 8 8, "
        "3 3 6 12 12, 3 3 9 9 9, 3 4 5 14 14, 3 4 6 10 16, 3 4 6 11 11, 3 4 8 8 8, 3 5 5 9 9,"
        " 3 5 6 7 12, 3 5 7 7 9, 3 5 7 8 8, 3 6 6 6 6, 4 4 4 8 8, 4 4 5 7 12, 4 4 6 6 6, "
        "4 5 5 6 10, 4 5 5 7 7, 5 5 5 5 5"
    ),
}

# By number of tasks: the lists of density one (OEIS A002966), the feasible ones among them, and
# the distinct least common multiples of those (OEIS A294496).
DENSE_COUNTS = {
    1: (1, 1, 1),
    2: (1, 1, 1),
    3: (3, 2, 2),
    4: (14, 4, 3),
    5: (147, 10, 6),
    6: (3462, 23, 8),
}

# OEIS A296522: the smallest size of an exact covering system that no cutting builds.
UNCUTTABLE = [6, 6, 10, 10, 10, 10, 15, 30, 30, 30, 30, 30, 30]

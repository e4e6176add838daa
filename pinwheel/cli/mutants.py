"""`pinwheel mutants`."""

from __future__ import annotations

import json
from collections.abc import Iterator
from functools import partial
from statistics import median
from typing import TYPE_CHECKING, Any

import click

from pinwheel.cli.terminal import Exit, print_table, tracked

if TYPE_CHECKING:
    from pinwheel.engine.claims.scoring import Score


@click.command()
@click.argument("names", nargs=-1)
@click.option("--list", "only_list", is_flag=True, help="List the catalogue, and run nothing.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option(
    "--seeds",
    type=click.IntRange(1, 1000),
    default=3,
    show_default=True,
    help="Trials for each mutant.",
)
@click.option(
    "--first-only",
    is_flag=True,
    help="Stop at the first failure on every seed, the first seed included.",
)
@click.option(
    "--profile",
    type=click.Choice(["quick", "default", "thorough"]),
    default="default",
    show_default=True,
    help="How many examples each property gets.",
)
def mutants(
    names: tuple[str, ...],
    only_list: bool,
    as_json: bool,
    seeds: int,
    first_only: bool,
    profile: str,
) -> Exit:
    """Measure which claims catch which mutant, and how soon.

    Exit status 1 means that a fault was missed or a harmless variant raised an alarm.

    \b
    Examples:
      pinwheel mutants --list
      pinwheel mutants repeated-marker odd-markers --seeds 10
    """
    from pinwheel.engine.mutants import catalogue
    from pinwheel.engine.variants import Choice

    for name in names:
        Choice.of(name, None)
    chosen = [catalogue()[name] for name in dict.fromkeys(names or catalogue())]
    rows: list[dict[str, Any]] = [
        {"name": m.name, "harmless": m.harmless, "description": m.description} for m in chosen
    ]
    if not only_list:
        scores = _scores([m.name for m in chosen], seeds, first_only, profile)
        rows = [row | _measured([s for s in scores if s.mutant == row["name"]]) for row in rows]
    if as_json:
        click.echo(json.dumps(rows, indent=1))
    elif only_list:
        table = []
        for mutant in chosen:
            needs = f"needs {mutant.rare}" if mutant.rare else ""
            table.append(
                (mutant.name, mutant.description, "harmless" if mutant.harmless else needs)
            )
        print_table(["mutant", "fault", ""], table)
    else:
        headings = ["mutant", "caught", "seconds", "examples", "n or q", "claims that catch it"]
        print_table(headings, (_cells(row, seeds) for row in rows))
    expected = all(only_list or row["caught"] == (0 if row["harmless"] else seeds) for row in rows)
    return Exit.YES if expected else Exit.NO


def _scores(names: list[str], seeds: int, first_only: bool, profile: str) -> list[Score]:
    from pinwheel.engine.claims.scoring import score
    from pinwheel.limits import Done, Pool, Task, cores

    trials = [
        Task(partial(score, name, seed, profile, seed == 0 and not first_only))
        for seed in range(seeds)
        for name in names
    ]

    def scores() -> Iterator[Score]:
        waiting = trials[::-1]
        with Pool(min(cores(), len(trials))) as pool:
            while waiting or pool.running:
                for event in pool.events(lambda: waiting.pop() if waiting else None):
                    if isinstance(event, Done):
                        if event.error:
                            raise event.error
                        yield event.result

    return sorted(tracked(scores(), "running mutants", len(trials)), key=lambda found: found.seed)


def _measured(scores: list[Score]) -> dict[str, Any]:
    failures = [score.failed[0].failure for score in scores if score.failed]
    labels = (label for score in scores for record in score.failed for label in record.labels)
    return {
        "caught": len(failures),
        "claims": list(dict.fromkeys(labels)),
        "seconds": [round(s.seconds, 2) for s in scores if s.seconds is not None],
        "examples": [s.examples for s in scores if s.examples is not None],
        "sizes": [failure.size[0] for failure in failures if failure and failure.size],
    }


def _cells(row: dict[str, Any], seeds: int) -> list[str]:
    medians = (f"{median(row[k]):g}" if row[k] else "" for k in ("seconds", "examples", "sizes"))
    claims = " ".join(row["claims"]) or ("none: it is harmless" if row["harmless"] else "NONE")
    return [row["name"], f"{row['caught']}/{seeds}", *medians, claims]

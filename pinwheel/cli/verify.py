"""`pinwheel verify`. Nothing that it imports can reach z3."""

import click

from pinwheel.cli.terminal import Exit
from pinwheel.formats.certificates import MAX_CERTIFICATE_BYTES, parse_certificate
from pinwheel.formats.files import name_of, read_text
from pinwheel.formats.text import located
from pinwheel.problems import Invalid, check_schedule
from pinwheel.problems.schedules import first_slots


@click.command()
@click.argument("file")
def verify(file: str) -> Exit:
    """Check a schedule from `solve --json`, without z3.

    Exit status: 0 the schedule is valid, 1 it is not, 2 the file holds no schedule.

    \b
    Example:
      pinwheel solve 2 4 4 --json | pinwheel verify -
    """
    text = read_text(file, MAX_CERTIFICATE_BYTES)
    with located(name_of(file)):
        instance, build, slots = parse_certificate(text)
        try:
            check_schedule(instance, schedule := build())
        except Invalid as error:
            click.echo(f"invalid: {error}")
            return Exit.NO
        actual = first_slots(instance, schedule, len(slots)) if slots else []
    for slot, (listed, task) in enumerate(zip(slots, actual, strict=True)):
        if listed != task:
            click.echo(f"invalid: slot {slot} is listed with task {listed}, but belongs to {task}")
            return Exit.NO
    click.echo(f"valid: each of the {instance.tasks:,} tasks runs in every window of its period")
    return Exit.YES

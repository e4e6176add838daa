"""Short ways to write claims, steps and certificates without the oracle."""

import base64
import zlib
from collections import Counter

from pinwheel.problems import Invalid
from pinwheel.refutations import FORMAT, VERSION, check_refutation
from pinwheel.refutations.claims import NoSchedule


def packed(data):
    return base64.b64encode(zlib.compress(data)).decode()


def claim(problem, periods):
    return NoSchedule.of(problem, Counter(periods))


def step(rule, **fields):
    return {"rule": rule} | {k: packed(v) if type(v) is bytes else v for k, v in fields.items()}


def certificate(problem, periods, *steps):
    pairs = [list(pair) for pair in Counter(periods).items()]
    fields = {"periods": pairs, "problem": problem, "steps": list(steps)}
    return {"format": FORMAT, "version": VERSION} | fields


def objection(problem, periods, *steps):
    """Why the checker calls this certificate invalid. Empty if it is valid."""
    try:
        check_refutation(certificate(problem, periods, *steps))
    except Invalid as error:
        return str(error)
    return ""

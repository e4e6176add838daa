"""One question about a reduction: do source and output always have the same answer?

`hunt.py` runs a challenge and is the place to start reading. It hands the `jobs` of a `plan` to
workers, which run `trials`. The `outcome` is then put into `wording`, and is `saving`'s to store.
"""

from pinwheel.engine.challenge.hunt import challenge
from pinwheel.engine.challenge.outcome import Result
from pinwheel.engine.challenge.saving import save
from pinwheel.engine.challenge.wording import lines, progress_line

__all__ = ["Result", "challenge", "lines", "progress_line", "save"]

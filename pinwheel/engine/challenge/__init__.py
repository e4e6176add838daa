"""One question about a reduction: do a source instance and its output always have the same answer?

`hunt.py` runs a challenge, and is the place to start reading. It asks `plan.py` what to try next,
and hands those `jobs.py` to workers, which run `trials.py`. The result is kept in `outcome.py`, put
into words by `wording.py`, and written to files by `saving.py`.
"""

from pinwheel.engine.challenge.hunt import challenge
from pinwheel.engine.challenge.outcome import Result
from pinwheel.engine.challenge.saving import save
from pinwheel.engine.challenge.wording import lines, progress_line

__all__ = ["Result", "challenge", "lines", "progress_line", "save"]

"""The checker for certificates which say that a list of periods has no schedule.

It takes nothing from a certificate on trust but the periods, and uses no solver. Start reading at
`checking.py`. docs/certificates.md gives the format.
"""

from pinwheel.refutations.checking import FORMAT, VERSION, check_refutation
from pinwheel.refutations.fields import Malformed

__all__ = ["FORMAT", "VERSION", "Malformed", "check_refutation"]

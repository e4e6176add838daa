"""The checker for a no. It trusts the periods alone; docs/certificates.md gives the format."""

from pinwheel.refutations.checking import FORMAT, VERSION, check_refutation
from pinwheel.refutations.fields import Malformed

__all__ = ["FORMAT", "VERSION", "Malformed", "check_refutation"]

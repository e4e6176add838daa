"""The problems and reductions of "Dense Pinwheel Packing Is Strongly NP-Complete"."""

from pinwheel import siblings

__version__ = "0.1.0"

siblings.explain_failed_imports()

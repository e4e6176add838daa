"""The problems and reductions of "Dense Pinwheel Packing Is Strongly NP-Complete"."""

__version__ = "0.1.0"

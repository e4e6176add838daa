"""The obligations of `proofs_smt.lemmas`, for all parameters, on the construction under test."""

from properties.harness import proofs

test_z3_proves = proofs()

"""The obligations of `proofs_smt.lemmas`, for all parameters, on the construction under test."""

from pinwheel.engine.claims import proofs

test_z3_proves = proofs()

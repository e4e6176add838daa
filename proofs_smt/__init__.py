"""What z3 contributes: an oracle for pinwheel instances, and proofs of the lemmas."""

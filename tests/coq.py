import pytest

from proofs_coq import absence

needs_coq = pytest.mark.skipif(bool(absence()), reason=absence())

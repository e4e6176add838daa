import os

import pytest

from proofs_coq import absence

# Where Coq is required and missing, the tests run, and fail.
needs_coq = pytest.mark.skipif(
    bool(absence()) and not os.environ.get("PINWHEEL_REQUIRE_COQ"), reason=absence()
)

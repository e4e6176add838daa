"""The paper's claims as properties, one file per section. Run `pytest -n auto properties/`."""

import pinwheel  # noqa: F401 (it makes `properties.x` and `pinwheel.properties.x` one module)

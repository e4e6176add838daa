"""The paper's claims as properties, one file per section. Run `pytest -n auto properties/`."""

from pinwheel import siblings

siblings.require("strategies")

"""Print pip constraints that hold each requirement in pyproject.toml at its lower bound."""

import sys
import tomllib
from pathlib import Path

from packaging.requirements import Requirement

settings = tomllib.loads(Path("pyproject.toml").read_text(encoding="utf-8"))
for line in settings["build-system"]["requires"] + settings["project"]["dependencies"]:
    requirement = Requirement(line)
    bounds = [clause.version for clause in requirement.specifier if clause.operator == ">="]
    if not bounds:
        sys.exit(f"{requirement.name} declares no lower bound")
    print(f"{requirement.name}=={bounds[0]}")

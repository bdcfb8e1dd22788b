"""Prints pip constraints that hold each of the product's dependencies at its floor."""

import re
import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))[
    "project"
]
extras = [
    own for name, own in project["optional-dependencies"].items() if name not in ("test", "dev")
]
for requirements in (project["dependencies"], *extras):
    for requirement in requirements:
        if floor := re.match(r"([\w-]+)>=([\d.]+)", requirement):
            print(f"{floor[1]}=={floor[2]}.*")

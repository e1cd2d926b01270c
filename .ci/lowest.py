"""Print each requirement of pyproject.toml at the lowest version that it allows."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
for group in (project["dependencies"], *project["optional-dependencies"].values()):
    print(*(wanted.replace(">=", "~=") + ".0" for wanted in group if ">=" in wanted))

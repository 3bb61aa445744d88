"""Print the lowest versions that pyproject.toml declares, as a constraints file for pip."""

import tomllib
from pathlib import Path

if __name__ == "__main__":
    with open(Path(__file__).parent.parent / "pyproject.toml", "rb") as file:
        for requirement in tomllib.load(file)["project"]["dependencies"]:
            if ">=" in requirement:
                print(requirement.replace(">=", "=="))

"""Succeed if this environment has the checkout installed, with all that the named extra needs.

Installing again would take the command away from whatever is running it meanwhile.
"""

import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

import ebmt_prolog


def requirements(project: dict, extra: str) -> list[str]:
    found = []
    for requirement in project["optional-dependencies"].get(extra, []):
        name, _, extras = requirement.removesuffix("]").partition("[")
        if name == project["name"]:
            found += [inner for part in extras.split(",") for inner in requirements(project, part)]
        else:
            found.append(requirement)
    return found


def main(extra: str) -> int:
    root = Path(__file__).resolve().parents[1]
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    is_this_checkout = Path(ebmt_prolog.__file__).resolve().parents[1] == root
    if not is_this_checkout or version(project["name"]) != project["version"]:
        return 1
    wanted = project["dependencies"] + requirements(project, extra)
    return subprocess.call(
        [sys.executable, "-m", "pip", "install", "--no-index", "--dry-run", *wanted]
    )


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))

"""Finds the files that ship with the program."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the folder inside the package; a checkout has it beside the package.
RESOURCES = (_PACKAGE if (_PACKAGE / "resources").is_dir() else _PACKAGE.parent) / "resources"
EXAMPLES = RESOURCES / "examples"
FIRST_EXAMPLE = EXAMPLES / "pump-station.rbd"


def example_files() -> list[Path]:
    return sorted(EXAMPLES.glob("*.rbd"))

from pathlib import Path

from importlinter.cli import lint_imports


def test_packages_import_only_from_earlier_layers():
    settings = Path(__file__).parents[1] / "pyproject.toml"
    assert lint_imports(str(settings), no_cache=True) == 0

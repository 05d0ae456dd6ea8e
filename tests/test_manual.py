"""The manual's Python, commands and sample file work as printed."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

from tests.command_line import exit_status

DOCS = Path(__file__).parents[1] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.S)


@pytest.fixture(autouse=True)
def _with_the_sample_file(tmp_path, monkeypatch, qapp):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "options.csv").write_text(blocks("optimisation.md", "csv")[0], encoding="utf-8")
    (tmp_path / "oven.csv").write_text(blocks("accelerated-tests.md", "csv")[0], encoding="utf-8")
    for name, table in zip(("seals.csv", "log.csv"), blocks("life-data.md", "csv"), strict=True):
        (tmp_path / name).write_text(table, encoding="utf-8")
    (tmp_path / "bearings.csv").write_text(blocks("fitting.md", "csv")[0], encoding="utf-8")
    (tmp_path / "fibres.csv").write_text(blocks("networks.md", "csv")[0], encoding="utf-8")
    for name, language in (("cooling.xml", "xml"), ("spare.dft", "dft")):
        (tmp_path / name).write_text(blocks("fault-tree-files.md", language)[0], encoding="utf-8")
    for name, table in zip(("bom.csv", "bom-b.csv"), blocks("parts.md", "csv"), strict=True):
        (tmp_path / name).write_text(table, encoding="utf-8")
    for name in ("pumps.rbd", "other-pumps.rbd"):
        (tmp_path / name).write_text(blocks("file-format.md", "json")[0], encoding="utf-8")


@pytest.mark.parametrize(
    "page",
    [
        "python.md",
        "life-data.md",
        "accelerated-tests.md",
        "life-tests.md",
        "repair.md",
        "markov.md",
        "fault-trees.md",
        "petri-nets.md",
        "fault-tree-files.md",
        "networks.md",
        "simulation.md",
        "studies.md",
        "design.md",
        "allocation.md",
        "optimisation.md",
        "fitting.md",
        "fmeca.md",
        "parts.md",
    ],
)
def test_python(page):
    session = doctest.DocTestParser().get_doctest(
        "\n".join(blocks(page, "pycon")), {}, page, None, 0
    )
    failed, attempted = doctest.DocTestRunner().run(session)
    assert attempted and not failed


@pytest.mark.parametrize(
    "command",
    "".join(
        blocks("commands.md", "sh")
        + blocks("accelerated-tests.md", "sh")
        + blocks("life-tests.md", "sh")
        + blocks("life-data.md", "sh")
        + blocks("simulation.md", "sh")
        + blocks("fault-trees.md", "sh")
        + blocks("petri-nets.md", "sh")
        + blocks("networks.md", "sh")
        + blocks("fault-tree-files.md", "sh")
        + blocks("optimisation.md", "sh")
        + blocks("fitting.md", "sh")
    ).splitlines()
    + blocks("parts.md", "sh")
    + blocks("fmeca.md", "sh"),
)
def test_commands(command):
    for line in command.splitlines():
        assert exit_status(shlex.split(line)) == 0

"""Networks on the command line."""

import json
import shlex
from pathlib import Path

import pytest

from tests.command_line import exit_status
from tests.networks.samples import LINKS, ZOO, enumerated


def test_a_command_says_what_to_run_and_that_works(capsys):
    def run(line):
        code = exit_status(shlex.split(line))
        return code, capsys.readouterr()

    Path("my net.gml").write_text(ZOO)
    status, said = run('rbd evaluate "my net.gml"')
    assert status == 2
    assert "The nodes are: A, B, C, D." in said.err
    assert run(said.err.splitlines()[1])[0] == 0
    (point,) = json.loads(run('rbd evaluate "my net.rbd" --json')[1].out)["points"]
    assert point["reliability"] == pytest.approx(enumerated(LINKS, "A", "B", link=0.99))

"""Runs `rbd` in this process."""

import sys
from unittest.mock import patch

import pytest

from rbd_editor.cli.main import main


def exit_status(argv):
    with patch.object(sys, "argv", argv), pytest.raises(SystemExit) as stop:
        main()
    return stop.value.code

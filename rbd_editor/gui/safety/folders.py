"""Where the program keeps its own files."""

import os
from pathlib import Path

from PySide6.QtCore import QStandardPaths

HOME_VARIABLE = "RBD_EDITOR_HOME"


def data_folder() -> Path:
    usual = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation)
    return Path(os.environ.get(HOME_VARIABLE) or usual)

import importlib.util
from pathlib import Path

import pytest

from rbd_editor.common import qt_libraries
from rbd_editor.common.errors import RbdError


@pytest.fixture
def launch(tmp_path, monkeypatch):
    spec = importlib.util.spec_from_file_location(
        "launch", Path(__file__).parents[2] / "installer/launch.py"
    )
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setattr(module, "STAMP", tmp_path / "installed.txt")
    return module


@pytest.fixture
def without_egl(monkeypatch):
    monkeypatch.setattr(qt_libraries, "missing_libraries", lambda for_x11: ["libEGL.so.1"])
    monkeypatch.setattr(qt_libraries.shutil, "which", lambda name: name == "apt-get")


def test_it_installs_only_what_is_not_there_yet(launch, monkeypatch):
    installed = []
    monkeypatch.setattr(launch, "succeeds", lambda *words: installed.append(words[-1]) or True)
    for extra in ("", "", "[test]", "", "[test]"):
        launch.install(extra)
    assert installed == [str(launch.ROOT), f"{launch.ROOT}[test]"]


def test_a_failed_installation_is_tried_again(launch, monkeypatch):
    monkeypatch.setattr(launch, "succeeds", lambda *words: False)
    with pytest.raises(SystemExit, match="installation failed"):
        launch.install("")
    assert not launch.STAMP.exists()


def test_a_missing_library_is_installed_or_else_named(launch, monkeypatch, without_egl):
    asked = []
    monkeypatch.setattr(launch, "run_as_root", lambda command: asked.append(command) or True)
    launch.install_system_libraries(for_window=True)
    assert asked == [["apt-get", "install", "-y", "libegl1"]]
    monkeypatch.setattr(launch, "run_as_root", lambda command: False)
    with pytest.raises(SystemExit, match="sudo apt-get install -y libegl1"):
        launch.install_system_libraries(for_window=True)


def test_a_failed_import_of_qt_names_the_library(without_egl):
    with pytest.raises(RbdError, match=r"libEGL\.so\.1"), qt_libraries.importing_qt():
        raise ImportError

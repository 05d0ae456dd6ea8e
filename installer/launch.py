"""Sets RBD Editor up in `.venv`, and runs it. It needs only Python 3.11 or later.

python installer/launch.py [FILE]          the editor
python installer/launch.py test [OPTIONS]  the tests; the options go to pytest
python installer/launch.py setup           only install, with the developers' tools
"""

# So that an older Python gets as far as the message about its version.
from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = ENVIRONMENT / "installed.txt"
# Each includes those before it.
EXTRAS = ["", "[test]", "[dev]"]
OLDEST_PYTHON = (3, 11)


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def succeeds(*command: object, quiet: bool = False) -> bool:
    output = subprocess.DEVNULL if quiet else sys.stderr
    try:
        words = [str(word) for word in command]
        return not subprocess.run(words, stdout=output, stderr=output, check=False).returncode
    except OSError:
        return False


def run_as_root(command: list[str]) -> bool:
    """Only where that takes no password: as root, or through a sudo that does not ask."""
    if sys.platform != "linux" or not command:
        return False
    prefix = [] if os.geteuid() == 0 else ["sudo", "-n"]
    if not succeeds(*prefix, "true", quiet=True):
        return False
    prefix += ["env", "DEBIAN_FRONTEND=noninteractive"]
    say(f"Running: {' '.join(command)}")
    if command[0] == "apt-get":
        succeeds(*prefix, "apt-get", "update", "-qq")
    return succeeds(*prefix, *command)


def make_environment() -> None:
    if STAMP.exists() and succeeds(PYTHON, "-c", "", quiet=True):
        return
    if succeeds(PYTHON, "-m", "pip", "--version", quiet=True):
        return
    say(f"Making a virtual environment in {ENVIRONMENT}")
    create = (sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
    if succeeds(*create):
        return
    # Debian and Ubuntu ship Python without the part that makes environments.
    remedy = ["apt-get", "install", "-y", f"python3.{sys.version_info.minor}-venv"]
    if not shutil.which("apt-get"):
        sys.exit("The virtual environment could not be made: see the messages above.")
    if not (run_as_root(remedy) and succeeds(*create)):
        sys.exit(f"The virtual environment could not be made. Try: sudo {' '.join(remedy)}")


def install(extra: str) -> None:
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    done = STAMP.read_text() if STAMP.exists() else ""
    if done in [wanted + larger for larger in EXTRAS[EXTRAS.index(extra) :]]:
        return
    say("Installing RBD Editor and its libraries. The first time, this takes a few minutes.")
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check")
    if not succeeds(*pip, "--editable", f"{ROOT}{extra}"):
        sys.exit("The installation failed: see the messages above, and check the network.")
    STAMP.write_text(wanted + extra)


def install_system_libraries(for_window: bool) -> None:
    sys.path.insert(0, str(ROOT))
    from rbd_editor.common import qt_libraries

    missing = qt_libraries.missing_libraries(for_x11=for_window and qt_libraries.uses_x11())
    if missing and not run_as_root(qt_libraries.install_command(missing)):
        sys.exit(qt_libraries.advice(missing))


def main(arguments: list[str]) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"RBD Editor needs Python 3.11 or later; this is {sys.version.split()[0]}.")
    task = arguments[0] if arguments[:1] in (["test"], ["setup"]) else "run"
    make_environment()
    install({"run": "", "test": "[test]", "setup": "[dev]"}[task])
    install_system_libraries(for_window=task == "run")
    if task == "test":
        options = ["--numprocesses=auto", "--maxprocesses=4", *arguments[1:]]
        return subprocess.call([str(PYTHON), "-m", "pytest", *options], cwd=ROOT)
    if task == "run":
        return subprocess.call([str(PYTHON), "-m", "rbd_editor.cli.editor", *arguments])
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)

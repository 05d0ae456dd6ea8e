"""Names the system libraries that Qt lacks on Linux, and the command that installs them.

Only the standard library is used here, because the launcher imports this module too.
"""

import contextlib
import ctypes
import os
import shlex
import shutil
import sys
from collections.abc import Iterator

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr

# Each library with its package for apt-get and for pacman. dnf and zypper take the file's name.
_FOR_DRAWING = {
    "libEGL.so.1": ("libegl1", "libglvnd"),
    "libGL.so.1": ("libgl1", "libglvnd"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype2"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
    "libX11.so.6": ("libx11-6", "libx11"),
}
_FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libx11"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
}


def has_display() -> bool:
    if sys.platform in ("win32", "darwin"):
        return True
    if os.environ.get("WAYLAND_DISPLAY"):
        return True
    return bool(os.environ.get("DISPLAY")) and _x_server_answers()


def _x_server_answers() -> bool:
    """DISPLAY often outlives its server, in containers and old shells; Qt would abort on it."""
    if not _loads("libX11.so.6"):
        return True
    x11 = ctypes.CDLL("libX11.so.6")
    x11.XOpenDisplay.restype = ctypes.c_void_p
    # Left open: a server may reset when its only client leaves, just as Qt connects.
    return bool(x11.XOpenDisplay(None))


def uses_x11() -> bool:
    chosen = os.environ.get("QT_QPA_PLATFORM") or (
        "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    )
    return chosen.startswith("xcb") and bool(os.environ.get("DISPLAY"))


def missing_libraries(for_x11: bool) -> list[str]:
    wanted = [*_FOR_DRAWING, *(_FOR_X11 if for_x11 else ())] if sys.platform == "linux" else []
    return [name for name in wanted if not _loads(name)]


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_command(libraries: list[str]) -> list[str]:
    """To be run as root. Empty if no known package manager is there."""
    packages = _FOR_DRAWING | _FOR_X11
    by_file = [f"{name}()(64bit)" for name in libraries]
    commands = (
        ["apt-get", "install", "-y", *(packages[name][0] for name in libraries)],
        ["dnf", "install", "-y", *by_file],
        ["zypper", "install", "-y", *by_file],
        ["pacman", "-S", "--needed", "--noconfirm", *{packages[name][1] for name in libraries}],
    )
    return next((command for command in commands if shutil.which(command[0])), [])


def advice(libraries: list[str]) -> str:
    lacking = tr("Qt needs system libraries that are missing: {names}.", names=", ".join(libraries))
    if command := install_command(libraries):
        remedy = tr("Install them with: {command}", command=shlex.join(["sudo", *command]))
    else:
        remedy = tr("Install them with your package manager.")
    return f"{lacking}\n{remedy}"


@contextlib.contextmanager
def importing_qt() -> Iterator[None]:
    """Turns a failed import of Qt into an error that says what to install."""
    try:
        yield
    except ImportError as error:
        if libraries := missing_libraries(for_x11=False):
            raise RbdError(advice(libraries)) from None
        raise RbdError(tr("Qt could not be loaded: {cause}", cause=error)) from None

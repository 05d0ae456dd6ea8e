"""Reading with a size limit, and writing that never leaves half a file."""

import contextlib
import errno
import glob
import os
import secrets
import shutil
import time
from pathlib import Path

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr

_ABANDONED_SECONDS = 600
_CAUSES = {
    errno.ENOENT: mark("there is no such file or folder."),
    errno.EACCES: mark("permission is denied, or another program has it open."),
    errno.EISDIR: mark("it is a folder."),
    errno.ENOSPC: mark("the disk is full."),
    errno.EROFS: mark("the disk is read-only."),
}


def _cause(error: OSError) -> str:
    return tr(_CAUSES[error.errno]) if error.errno in _CAUSES else str(error.strerror or error)


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limits.FILE_BYTES
            content = b"" if too_large else file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(tr("cannot be read: {cause}", cause=_cause(error))) from None
    if too_large or len(content) > limits.FILE_BYTES:
        raise InputError(tr("is larger than the limit of {n} MB.", n=limits.FILE_BYTES >> 20))
    return content


def write_atomically(path: Path, content: bytes) -> None:
    """On any failure, or a crash, the file keeps its old content."""
    target = Path(os.path.realpath(path))
    temporary = target.parent / f".{target.name[:40]}.{secrets.token_hex(4)}.tmp"
    try:
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "")
        if target.exists() and not target.is_file():
            # A device or pipe must be written to, never replaced; a folder refuses here.
            target.write_bytes(content)
            return
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with contextlib.suppress(OSError):
            shutil.copymode(target, temporary)
        _replace(temporary, target)
    except OSError as error:
        message = tr("{path}: cannot be written: {cause}", path=path, cause=_cause(error))
        raise InputError(message) from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
    _sync_folder(target.parent)
    _clear_litter(target)


def _replace(temporary: Path, target: Path) -> None:
    # On Windows, virus scanners and sync clients hold a new file for a moment.
    for pause in (0.05, 0.1, 0.3) if os.name == "nt" else ():
        with contextlib.suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    temporary.replace(target)


def _clear_litter(target: Path) -> None:
    """Remove what a save of this file left behind when it was killed."""
    with contextlib.suppress(OSError):
        for litter in target.parent.glob(f".{glob.escape(target.name[:40])}.{'[0-9a-f]' * 8}.tmp"):
            if time.time() - litter.stat().st_mtime > _ABANDONED_SECONDS:
                litter.unlink()


def _sync_folder(folder: Path) -> None:
    """Make the rename durable. Windows and some network drives cannot, and need not."""
    with contextlib.suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)

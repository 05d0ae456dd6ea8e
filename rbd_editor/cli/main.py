"""The `rbd` command."""

import atexit
import gc
import io
import os
import sys

from rbd_editor.common.i18n import tr, use_language


def prepare_process() -> None:
    if getattr(sys, "frozen", False):
        import multiprocessing

        # In a bundle, a simulation's worker is this same program, and goes no further.
        multiprocessing.freeze_support()
    for stream in (sys.stdout, sys.stderr):
        # A console in a legacy code page must not turn a name into a crash.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Starting a pool of BLAS threads costs more than any product here gains from it.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # By default, a third of the time on a large project goes on looking for cycles in it.
    gc.set_threshold(50_000)
    use_language()


def main() -> None:
    prepare_process()
    # Collecting a large project just before the process ends would take seconds.
    atexit.register(gc.freeze)
    # Help texts are translated as the commands are declared, so the language comes first.
    from rbd_editor.cli.commands import app
    from rbd_editor.common.errors import RbdError

    try:
        app(prog_name="rbd")
    except RbdError as error:
        print(tr("rbd: error: {message}", message=error), file=sys.stderr)
        sys.exit(2)

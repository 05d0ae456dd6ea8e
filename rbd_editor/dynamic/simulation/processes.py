"""Processes on this machine that run batches, and that end when they are no longer wanted."""

import contextlib
import multiprocessing
import os
import signal
import sys
import threading
import types
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from multiprocessing.connection import Connection
from typing import Any

from rbd_editor.common.budget import Budget

# The most that Windows can wait for.
MOST_JOBS = 61
_starting = threading.Lock()
# Cancelled only in one of these processes, when its work is no longer wanted.
WORKER_BUDGET = Budget()


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(usable or 1, MOST_JOBS)


class _Pool(ProcessPoolExecutor):
    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        # A process that starts here would first run the main script again, with all its effects
        # unless it has a guard. No batch needs that script, so it is out of sight meanwhile.
        with _starting:
            main, sys.modules["__main__"] = sys.modules["__main__"], types.ModuleType("__main__")
            try:
                return super().submit(fn, *args, **kwargs)
            finally:
                sys.modules["__main__"] = main


@contextlib.contextmanager
def local_processes(jobs: int) -> Iterator[Executor]:
    # A fork of a process with threads, as the window is, may inherit a lock that is held.
    context = multiprocessing.get_context("spawn")
    theirs, ours = context.Pipe(duplex=False)
    with theirs, ours:
        pool = _Pool(jobs, context, _serve_until_closed, (theirs,))
        try:
            yield pool
        finally:
            ours.close()
            pool.shutdown(cancel_futures=True)


def _serve_until_closed(line: Connection) -> None:
    """The line closes when the parent is done, gives up or dies."""

    def watch() -> None:
        with contextlib.suppress(EOFError, OSError):
            line.recv()
        # To exit now could cut a result short, and the parent would wait for the rest.
        WORKER_BUDGET.cancel()
        if parent := multiprocessing.parent_process():
            parent.join()
        os._exit(0)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()

"""Shares out the batches of a job, and adds up their tallies in the order of their numbers."""

import contextlib
import functools
import multiprocessing
import operator
from collections import deque
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait

from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.simulation.batch import Job, run_batch
from rbd_editor.dynamic.simulation.processes import WORKER_BUDGET, cores, local_processes
from rbd_editor.dynamic.simulation.tally import Tally

# Less work than this is done before other processes have started.
_SECONDS_WORTH_SHARING = 3
_WORKERS_ASSUMED = 32
_POLL_SECONDS = 0.05


def run_job(job: Job, jobs: int | None, executor: Executor | None, budget: Budget) -> Tally:
    """With an `executor`, `jobs` says how many workers it has."""
    if executor:
        tallies = _shared(job, executor, jobs or _WORKERS_ASSUMED, budget)
    else:
        worth_it = job.runs * job.workload.seconds_a_run > _SECONDS_WORTH_SHARING
        tallies = _local(job, min(jobs or (cores() if worth_it else 1), job.batches), budget)
    return functools.reduce(operator.add, tallies)


def _local(job: Job, jobs: int, budget: Budget) -> Iterator[Tally]:
    done = 0
    if jobs > 1 and not multiprocessing.current_process().daemon:
        # Where processes cannot be had, or one is killed, this one does what is left.
        suppressed = contextlib.suppress(BrokenExecutor, OSError, NotImplementedError)
        with suppressed, local_processes(jobs) as pool:
            for tally in _shared(job, pool, jobs, budget):
                done += 1
                yield tally
    for number in range(done, job.batches):
        yield run_batch(job, number, _Share(budget, number, job.batches))
        budget.check((number + 1) / job.batches)


def _shared(job: Job, executor: Executor, workers: int, budget: Budget) -> Iterator[Tally]:
    """Only a few batches a worker are handed out ahead, so that memory stays bounded."""
    pending: deque[Future[Tally]] = deque()
    try:
        for number in range(job.batches):
            for ahead in range(number + len(pending), min(number + 3 * workers, job.batches)):
                budget.check()
                pending.append(executor.submit(_run_in_worker, job, ahead))
            while not (pending[0].done() or wait([pending[0]], _POLL_SECONDS).done):
                budget.check()
            yield pending.popleft().result()
            budget.check((number + 1) / job.batches)
    finally:
        for future in pending:
            future.cancel()


def _run_in_worker(job: Job, number: int) -> Tally:
    return run_batch(job, number, WORKER_BUDGET)


class _Share(Budget):
    """Reports the progress of one batch as part of the whole."""

    def __init__(self, whole: Budget, number: int, batches: int) -> None:
        super().__init__()
        self._whole, self._number, self._batches = whole, number, batches

    def check(self, progress: float | None = None) -> None:
        self._whole.check(None if progress is None else (self._number + progress) / self._batches)

"""The chain of machines that share repair crews, first come, first served.

A state holds each machine's own state, the jobs in hand, and the waiting jobs in their order.
States are found one by one from the start, at a few microseconds a transition.
"""

import bisect
import functools
import itertools
import math
from collections.abc import Hashable, Iterator, Sequence

import numpy as np

from rbd_editor.common.arrays import Mask
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.chain import MOST_STATES, Chain, too_many_states
from rbd_editor.dynamic.markov.machines import Machine, Move

# A machine's number and its own number for the job.
_Job = tuple[int, int]
# Like jobs are counted: all of them where they are in hand, and those in a row where they wait.
_Jobs = tuple[tuple[_Job, int], ...]
_State = tuple[tuple[Hashable, ...], _Jobs, _Jobs]


class Workshop:
    """`chain` is up where every machine is. `crews` is None where no job waits."""

    def __init__(self, machines: Sequence[Machine], crews: int | None, budget: Budget) -> None:
        self.machines, self._crews = machines, crews or math.inf
        self._told, self._own_moves = functools.cache(_told), functools.lru_cache(4096)(_own_moves)
        starts = list(itertools.product(*(machine.starts() for machine in machines)))
        self._states: list[_State] = [(tuple(own for own, _ in s), (), ()) for s in starts]
        numbers = {state: number for number, state in enumerate(self._states)}
        sources, targets, rates = [], [], []
        for source, state in enumerate(self._states):
            if not source % 1024:
                budget.check()
            for rate, target in self._moves(state):
                if (number := numbers.setdefault(target, len(numbers))) == len(self._states):
                    self._states.append(target)
                sources.append(source)
                targets.append(number)
                rates.append(rate)
            if len(numbers) > MOST_STATES:
                raise too_many_states()
        initial = np.zeros(len(numbers))
        initial[: len(starts)] = [math.prod(chance for _, chance in start) for start in starts]
        # A row for each machine.
        self.up: Mask = np.array(
            [[m.is_up(state[0][i]) for state in self._states] for i, m in enumerate(machines)]
        )
        self.chain = Chain.of(sources, targets, rates, self.up.all(axis=0), initial)

    def _moves(self, state: _State) -> Iterator[tuple[float, _State]]:
        own, in_hand, waiting = state
        free = sum(count for _, count in in_hand) < self._crews
        for place, machine in enumerate(self.machines):
            for rate, new, job in self._own_moves(machine, own[place]):
                changed = (*own[:place], new, *own[place + 1 :])
                if job is None:
                    yield rate, (changed, in_hand, waiting)
                elif free:
                    yield rate, (changed, _counted(in_hand, (place, job), 1), waiting)
                else:
                    yield rate, (changed, in_hand, _joined(waiting, (place, job)))
        for (place, job), count in in_hand:
            machine = self.machines[place]
            if rate := count * machine.repair_rate(job):
                changed = (*own[:place], machine.repaired(own[place], job), *own[place + 1 :])
                taken, rest = _counted(in_hand, (place, job), -1), waiting
                if waiting:
                    first, run = waiting[0]
                    taken = _counted(taken, first, 1)
                    rest = ((first, run - 1), *waiting[1:]) if run > 1 else waiting[1:]
                yield rate, (changed, taken, rest)

    def described(self, number: int) -> tuple[list[str], list[str]]:
        """What has failed and waits for no crew; then what waits, in its order, and remarks."""
        own, _, waiting = self._states[number]
        queue = [(self.machines[place].job_name(job), run) for (place, job), run in waiting]
        faults: dict[str, int] = {}
        remarks = []
        for found, remark in map(self._told, self.machines, own):
            for name, count in found:
                faults[name] = faults.get(name, 0) + count
            if remark:
                remarks.append(remark)
        for name, run in queue:
            faults[name] -= run
        waits = [tr("{name} waiting", name=_times(name, run)) for name, run in queue]
        return [_times(name, count) for name, count in faults.items() if count], waits + remarks


def _own_moves(machine: Machine, state: Hashable) -> list[Move]:
    return [move for move in machine.moves(state) if move.rate]


def _told(machine: Machine, state: Hashable) -> tuple[list[tuple[str, int]], str]:
    return list((+machine.faults(state)).items()), machine.remark(state)


def _times(name: str, count: int) -> str:
    return name if count == 1 else f"{count} × {name}"


def _counted(jobs: _Jobs, job: _Job, change: int) -> _Jobs:
    place = end = bisect.bisect(jobs, (job, 0))
    if place < len(jobs) and jobs[place][0] == job:
        change, end = change + jobs[place][1], place + 1
    return (*jobs[:place], (job, change), *jobs[end:]) if change else jobs[:place] + jobs[end:]


def _joined(queue: _Jobs, job: _Job) -> _Jobs:
    if queue and queue[-1][0] == job:
        return (*queue[:-1], (job, queue[-1][1] + 1))
    return (*queue, (job, 1))

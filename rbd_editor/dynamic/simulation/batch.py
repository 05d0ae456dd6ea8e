"""One batch of runs: first the history of each source, then the structure's, then the tally."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.budget import Budget
from rbd_editor.dynamic.markov.chain import Chain
from rbd_editor.dynamic.petri.timed import TimedNet
from rbd_editor.dynamic.simulation.gates import Count
from rbd_editor.dynamic.simulation.model import History, LikeUnits, Model, Team
from rbd_editor.dynamic.simulation.outages import NONE, Lanes, Outages, always
from rbd_editor.dynamic.simulation.renewals import renewal_histories
from rbd_editor.dynamic.simulation.shop import Shop
from rbd_editor.dynamic.simulation.tally import Tally, tally_of
from rbd_editor.dynamic.simulation.walks import chain_history, net_history
from rbd_editor.dynamic.simulation.workload import Workload


@dataclass(frozen=True, eq=False)
class Job:
    model: Model
    workload: Workload
    runs: int
    seed: int

    @property
    def batches(self) -> int:
        return -(-self.runs // self.workload.runs_a_batch)

    def runs_in(self, batch: int) -> int:
        return self.runs // self.batches + (batch < self.runs % self.batches)


def run_batch(job: Job, number: int, budget: Budget) -> Tally:
    """Each batch has a stream of random numbers of its own, whoever runs it."""
    model, runs = job.model, job.runs_in(number)
    generator = np.random.default_rng(np.random.SeedSequence(job.seed, spawn_key=(number,)))
    with np.errstate(all="ignore"):
        sources, figures = _histories(job, runs, generator, budget)
        whole = always(runs, model.clock)
        held = History(whole, whole, NONE, np.zeros(runs), np.zeros(runs))
        items = [
            held if item.held_down else _joined([sources[i] for i in item.sources], runs, budget)
            for item in model.items
        ]
        down = failed = _of_system(model, [item.down for item in items], runs, budget)
        if any(item.failed is not item.down for item in items):
            failed = _of_system(model, [item.failed for item in items], runs, budget)
        return tally_of(model, runs, (down, failed), items, figures, with_sample=not number)


def _histories(
    job: Job, runs: int, generator: np.random.Generator, budget: Budget
) -> tuple[dict[int, History], dict[str, Array]]:
    model, workload = job.model, job.workload
    found: dict[int, History] = {}
    crew_wait = np.zeros(runs)
    used, shortages, spare_wait = np.zeros((3, len(model.stores), runs))

    def progress(shops_done: int, share: float) -> None:
        budget.check((shops_done + share) / len(workload.shops))

    for done, numbers in enumerate(workload.shops):
        teams = [team for i in numbers if isinstance(team := model.sources[i], Team)]
        shop = Shop(teams, workload.crews, model.stores, runs, model.clock, generator)
        found |= zip(numbers, shop.run(budget, functools.partial(progress, done)), strict=True)
        crew_wait += shop.queue.waited()
        for stock, shelf in shop.shelves.items():
            used[stock], shortages[stock] = shelf.used, shelf.shortages
            spare_wait[stock] = shelf.queue.waited()
    for number, source in enumerate(model.sources):
        if isinstance(source, Chain):
            found[number] = chain_history(source, runs, model.clock, generator, budget)
        elif isinstance(source, TimedNet):
            found[number] = net_history(source, runs, model.clock, generator, budget)
    free = {
        i: s for i, s in enumerate(model.sources) if isinstance(s, LikeUnits) and i not in found
    }
    found.update(renewal_histories(free, workload.events, runs, model.clock, generator, budget))
    figures = {"used": used, "shortages": shortages, "spare_wait": spare_wait}
    return found, figures | {"crew_wait": crew_wait}


def _joined(sources: Sequence[History], runs: int, budget: Budget) -> History:
    """In series."""
    if len(sources) == 1:
        return sources[0]
    down = failed = Count(1).outages(Lanes.of([source.down for source in sources]), budget)
    if any(source.failed is not source.down for source in sources):
        failed = Count(1).outages(Lanes.of([source.failed for source in sources]), budget)
    return History(
        down,
        failed,
        np.concatenate([NONE, *(source.strikes for source in sources)]),
        sum((source.failures for source in sources), np.zeros(runs)),
        sum((source.replacements for source in sources), np.zeros(runs)),
    )


def _of_system(model: Model, items: Sequence[Outages], runs: int, budget: Budget) -> Outages:
    found = [always(runs, model.clock), NONE, *items]
    # What no later step needs is let go: a deep diagram would hold its outages at every level.
    last_use = {part: step for step, (_, inputs) in enumerate(model.steps) for part in inputs}
    for step, (gate, inputs) in enumerate(model.steps):
        budget.check()
        found.append(gate.outages(Lanes.of([found[part] for part in inputs]), budget))
        for part in inputs:
            if last_use[part] == step and part != model.root:
                found[part] = NONE
    return found[model.root]

"""One run of blocks in parallel or in series, event by event, with fixed times only.

It shares nothing with the product.
"""

import math
from collections import Counter
from types import SimpleNamespace


def time_of(law, default=math.inf):
    return law.value if law else default


class LiteralRun:
    def __init__(self, project, in_series, until):
        self.project, self.combine, self.now = project, all if in_series else any, 0.0
        self.totals, self.orders, self.free = Counter(), [], project.crews or math.inf
        self.on_hand = {name: stock.spares for name, stock in project.stocks.items()}
        self.queues = {name: [] for name in ("crew", *project.stocks)}
        self.blocks = [self.block_of(block) for block in project.diagram().blocks]
        self.units = [unit for block in self.blocks for unit in block.units]
        self.was_up, self.struck, self.counted = True, False, False
        while self.advance(until):
            pass

    def look(self):
        """At the state in which all the events of one instant have left the system."""
        if self.is_up():
            self.counted = False
        elif (self.was_up and self.struck) or not self.is_up(ignoring_plans=True):
            self.totals["failures"] += not self.counted
            self.counted = True
        self.was_up, self.struck = self.is_up(), False

    def block_of(self, drawn):
        block = SimpleNamespace(drawn=drawn, k=drawn.k, spares=[], plan=drawn.maintenance)
        laws = drawn.units if drawn.kind == "standby" else [drawn] * drawn.n
        block.units = [
            SimpleNamespace(block=block, laws=own, number=i) for i, own in enumerate(laws)
        ]
        for unit in block.units:
            self.renew(unit)
        if drawn.kind == "standby":
            block.spares = block.units[drawn.k :]
        return block

    def renew(self, unit):
        plan = unit.block.plan
        unit.state, unit.life, unit.timer, unit.asked = (
            "working",
            unit.laws.life.value,
            math.inf,
            False,
        )
        unit.due = self.now + (plan.every or math.inf)
        if plan.every and plan.policy == "interval":
            unit.due = (self.now // plan.every + 1) * plan.every
            unit.due += plan.every * (unit.due - self.now < 1e-9)

    def runs(self, unit):
        return unit.state == "working" and not any(unit is spare for spare in unit.block.spares)

    def speed(self, unit):
        drawn = unit.block.drawn
        if not self.runs(unit) or drawn.kind != "load_sharing":
            return float(self.runs(unit))
        return (drawn.n / sum(map(self.runs, unit.block.units))) ** drawn.exponent

    def is_up(self, ignoring_plans=False):
        return self.combine(
            sum(self.runs(u) or (ignoring_plans and u.state == "replaced") for u in b.units) >= b.k
            for b in self.blocks
        )

    def advance(self, until):
        events = [(until, 9, None, None), *((o[0], 0, self.deliver, o) for o in self.orders)]
        for unit in self.units:
            if speed := self.speed(unit):
                events.append((self.now + unit.life / speed, 3, self.fail, unit))
            if unit.state == "working" and not unit.asked:
                events.append((unit.due, 4, self.ask, unit))
            ending = (2, self.ask) if unit.state == "delayed" else (1, self.finish)
            events.append((unit.timer, *ending, unit))
        time, _, handle, subject = min(events, key=lambda event: (round(event[0], 8), event[1]))
        passed, self.now = time - self.now, time
        if passed > 1e-8:
            self.look()
        self.totals["downtime"] += passed * (not self.is_up())
        for name, queue in self.queues.items():
            self.totals[f"wait for {name}"] += passed * len(queue)
        for unit in self.units:
            unit.life -= passed * self.speed(unit)
        self.struck |= handle == self.fail
        if handle:
            handle(subject)
            while self.free and self.queues["crew"]:
                self.start(self.queues["crew"].pop(0))
        return handle

    def leave(self, unit, state):
        spares = unit.block.spares
        unit.block.spares = spares[1:] if self.runs(unit) else [s for s in spares if s is not unit]
        unit.state = state

    def fail(self, unit):
        self.totals["unit failures"] += 1
        self.leave(unit, "failed")
        if not unit.asked:
            unit.state, unit.timer = "delayed", self.now + time_of(unit.block.plan.delay)
            if not unit.block.plan.delay:
                self.ask(unit)

    def ask(self, unit):
        unit.asked, unit.timer, stock = True, math.inf, unit.block.plan.stock
        if stock:
            self.orders.append((self.now + time_of(self.project.stocks[stock].lead_time), stock))
            self.totals["shortages"] += not self.on_hand[stock]
        self.queues[stock or "crew"].append(unit)
        self.hand_out(stock)

    def deliver(self, order):
        self.orders.remove(order)
        self.on_hand[order[1]] += 1
        self.hand_out(order[1])

    def hand_out(self, stock):
        if stock and self.on_hand[stock] and self.queues[stock]:
            self.on_hand[stock] -= 1
            self.totals["used"] += 1
            self.queues["crew"].append(self.queues[stock].pop(0))

    def start(self, unit):
        length = unit.laws.repair.value if unit.state != "working" else None
        if length is None:
            self.totals["replacements"] += 1
            if not (length := time_of(unit.block.plan.duration, 0)):
                return self.renew(unit)
            self.leave(unit, "replaced")
        else:
            unit.state = "repaired"
        self.free, unit.timer = self.free - 1, self.now + length

    def finish(self, unit):
        block = unit.block
        if block.drawn.kind == "standby" and sum(map(self.runs, block.units)) >= block.k:
            block.spares.append(unit)
        self.free += 1
        self.renew(unit)

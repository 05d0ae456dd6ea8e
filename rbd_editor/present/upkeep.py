"""Presents how blocks are repaired and maintained, as it was entered."""

from collections.abc import Iterator

from rbd_editor.common.i18n import mark, tr
from rbd_editor.laws.base import Law
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Block, Equipment, Standby
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.maintenance import Maintenance
from rbd_editor.model.project import Project
from rbd_editor.present.law_text import law_text
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Table

_POLICIES = {
    "age": mark("replaced at the age of {time}"),
    "interval": mark("replaced every {time} by the calendar"),
}


def repair_text(block: Block, project: Project) -> str:
    """Empty for a block of which no unit is repaired."""
    block = project.seen(block)
    if not isinstance(block, Equipment | Standby):
        return ""
    laws = [unit.repair for unit in block.units] if isinstance(block, Standby) else [block.repair]
    texts = [_duration(law, project) if law else tr("not repaired") for law in laws]
    if len(set(laws)) == 1:
        return texts[0] if laws[0] else ""
    return "; ".join(f"{tr('unit {n}', n=n)}: {text}" for n, text in enumerate(texts, 1))


def upkeep_tables(project: Project, diagram: Diagram) -> list[Table]:
    rows, used = [], set()
    for block in diagram.blocks:
        repair, upkeep = repair_text(block, project), dict(project.seen(block)).get("maintenance")
        if repair or upkeep:
            more = "; ".join(_maintenance(upkeep, project)) if upkeep else ""
            rows.append((block.id, block.label, repair or tr("not repaired"), more))
            used.add(upkeep and upkeep.stock)
    stocks = [
        (
            name,
            _duration(stock.lead_time, project) if stock.lead_time else tr("never refilled"),
            str(stock.spares),
        )
        for name, stock in project.stocks.items()
        if name in used
    ]
    headings = (tr("Id"), tr("Name"), tr("Repair law"), tr("Maintenance"))
    width = 3 + any(row[3] for row in rows)
    tables = (
        Table(headings[:width], tuple(row[:width] for row in rows)),
        Table((tr("Stock"), tr("Lead time"), tr("Spares")), tuple(stocks), 1),
    )
    return [table for table in tables if table.rows]


def _duration(law: Law | str, project: Project) -> str:
    # The symbols of a life, λ and MTBF, would mislead here.
    named = project.laws[law] if isinstance(law, str) else law
    if not isinstance(named, Exponential) or named.location or named.rate == 0:
        return law_text(law, project)
    mean = quantity(named.value_of("mean"), project.time_unit, 10).replace(" ", "\u00a0")
    text = tr("Exponential, mean {time}", time=mean)
    return f"{law}: {text}" if isinstance(law, str) else text


def _maintenance(upkeep: Maintenance, project: Project) -> Iterator[str]:
    if upkeep.delay:
        yield tr("delay: {law}", law=_duration(upkeep.delay, project))
    if upkeep.stock:
        yield tr('spares from "{name}"', name=upkeep.stock)
    if upkeep.repair_cost:
        yield tr("a repair costs {cost}", cost=quantity(upkeep.repair_cost, digits=10))
    if upkeep.every:
        yield tr(_POLICIES[upkeep.policy], time=quantity(upkeep.every, project.time_unit, 10))
        if upkeep.duration:
            yield tr("which takes: {law}", law=_duration(upkeep.duration, project))
        if upkeep.preventive_cost:
            yield tr("and costs {cost}", cost=quantity(upkeep.preventive_cost, digits=10))

"""Lenses on the maintenance of blocks, and on the stocks that they draw from."""

from collections.abc import Callable, Collection
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.model.dependence import seen_blocks, with_blocks
from rbd_editor.model.edits import free_ids, replace_blocks
from rbd_editor.model.lenses import MIXED, Lens
from rbd_editor.model.maintenance import Maintenance, Stock
from rbd_editor.model.project import Project
from rbd_editor.model.references import stock_of

NEW_STOCK = object()


def _with_value(holder: Any, key: str, value: Any) -> Any:
    maintenance = (holder.maintenance or Maintenance()).changed(**{key: value})
    return holder.replaced(maintenance=None if maintenance == Maintenance() else maintenance)


def maintenance_field(diagram: str, ids: Collection[str], key: str) -> Lens:
    """One value of one or more blocks. Each keeps the rest of its own maintenance."""

    def get(project: Project) -> Any:
        records = (dict(block)["maintenance"] for block in seen_blocks(project, diagram, ids))
        values = {getattr(record or Maintenance(), key) for record in records}
        return values.pop() if len(values) == 1 else MIXED

    def put(project: Project, value: Any) -> Project:
        blocks = [_with_value(block, key, value) for block in seen_blocks(project, diagram, ids)]
        return with_blocks(project, diagram, blocks)

    return Lens(get, put)


def stock_choice(diagram: str, ids: Collection[str]) -> Lens:
    """Reads the stock's place in the project, or None. A stock goes with its last user."""
    field = maintenance_field(diagram, ids, "stock")

    def get(project: Project) -> Any:
        name = field.get(project)
        return list(project.stocks).index(name) if isinstance(name, str) else name

    def put(project: Project, place: Any) -> Project:
        before = set(map(stock_of, project.law_holders()))
        if place is NEW_STOCK:
            name = next(free_ids(project.stocks, tr("Stock") + " "))
            project = project.replaced(stocks=project.stocks | {name: Stock(spares=1)})
            place = -1
        project = field.put(project, None if place is None else list(project.stocks)[place])
        gone = before - set(map(stock_of, project.law_holders()))
        return project.replaced(stocks={n: s for n, s in project.stocks.items() if n not in gone})

    return Lens(get, put)


def stock_at(place: int) -> Lens:
    def put(project: Project, stock: Stock) -> Project:
        return project.replaced(stocks=project.stocks | {list(project.stocks)[place]: stock})

    return Lens(lambda project: list(project.stocks.values())[place], put)


def stock_name(place: int) -> Lens:
    def put(project: Project, new: str) -> Project:
        old = list(project.stocks)[place]
        if new != old and new in project.stocks:
            raise InputError(tr('There is already a stock named "{name}".', name=new))
        stocks = {new if name == old else name: stock for name, stock in project.stocks.items()}
        renamed = _for_users_of(project, old, lambda user: _with_value(user, "stock", new))
        return renamed.changed(stocks=stocks)

    return Lens(lambda project: list(project.stocks)[place], put)


def _for_users_of(project: Project, stock: str, change: Callable[[Any], Any]) -> Project:
    diagrams = tuple(
        replace_blocks(diagram, [change(b) for b in diagram.blocks if stock_of(b) == stock])
        for diagram in project.diagrams
    )
    shared = {n: change(i) if stock_of(i) == stock else i for n, i in project.shared.items()}
    return project.replaced(diagrams=diagrams, shared=shared)

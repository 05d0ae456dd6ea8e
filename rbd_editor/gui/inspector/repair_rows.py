"""The rows of a block's repair law, and of its delays, spares, preventive replacement and costs."""

import functools
from collections.abc import Collection

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.gui.inspector.duration_rows import add_duration_rows
from rbd_editor.gui.inspector.form import Form
from rbd_editor.model.lenses import Lens, block_field
from rbd_editor.model.maintenance import Maintenance, Stock
from rbd_editor.model.project import Project
from rbd_editor.model.references import stock_of
from rbd_editor.model.upkeep import NEW_STOCK, maintenance_field, stock_at, stock_choice, stock_name


def add_repair_rows(form: Form, lens: Lens) -> None:
    add_duration_rows(form, lens, tr("Repair law"), tr("Not repaired"), tr("MTTR"))


def add_maintenance_rows(form: Form, ids: Collection[str]) -> None:
    """Folded away until they are asked for, or hold something."""
    diagram = form.document.diagram.name
    whole = block_field(diagram, ids, "maintenance")

    def is_open(project: Project) -> bool:
        return form.memory.setdefault("maintenance", False) or whole.get(project) is not None

    def unfold() -> None:
        form.memory["maintenance"] = True
        form.unfolded.emit(tr("Delay"))

    form.assume(is_open)
    if not is_open(form.document.project):
        form.buttons((tr("Delay, spares, upkeep…"), unfold))
        return
    form.memory["maintenance"] = True
    field = functools.partial(maintenance_field, diagram, ids)
    numbers = Maintenance.described_fields()
    add_duration_rows(form, field("delay"), tr("Delay"), tr("None"), tr("Mean delay"))
    form.number(numbers["repair_cost"], field("repair_cost"))
    _add_stock_rows(form, stock_choice(diagram, ids))
    form.heading(tr("Preventive replacement"))
    form.number(numbers["every"], field("every"), empty=tr("never"))
    policies = [(tr("By the unit's age"), "age"), (tr("By the calendar"), "interval")]
    form.choice(tr("Counted"), field("policy"), policies)
    add_duration_rows(form, field("duration"), tr("Takes"), tr("No time"), tr("Mean duration"))
    form.number(numbers["preventive_cost"], field("preventive_cost"))


def _add_stock_rows(form: Form, choice: Lens) -> None:
    # By place, so that the form stays as it is while the stock's name is typed.
    form.assume(lambda project: (len(project.stocks), choice.get(project)))
    project = form.document.project
    stocks = [(name, place) for place, name in enumerate(project.stocks)]
    options = [(tr("Always at hand"), None), *stocks, None, (tr("New stock"), NEW_STOCK)]
    chooser = form.choice(tr("Spare parts"), choice, options)
    if not isinstance(place := choice.get(project), int):
        return

    def describe() -> str:
        project = form.document.project
        chooser.setItemText(place + 1, name := list(project.stocks)[place])
        return tr_n(
            "{n} block draws from this stock. Only the simulation counts it.",
            "{n} blocks draw from this stock. Only the simulation counts it.",
            list(map(stock_of, project.law_holders())).count(name),
        )

    form.line(tr("Stock"), stock_name(place))
    form.number(Stock.described_fields()["spares"], stock_at(place).field("spares"))
    lead_time = stock_at(place).field("lead_time")
    add_duration_rows(form, lead_time, tr("Lead time"), tr("Never refilled"), tr("Mean lead time"))
    form.remark(describe)

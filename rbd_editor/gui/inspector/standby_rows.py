"""The rows of a standby block: its numbers, and the laws of all its units or of one."""

from collections.abc import Sequence
from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import About, Dimension
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.law_rows import add_law_rows, scale_of
from rbd_editor.gui.inspector.repair_rows import add_repair_rows
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.blocks import Standby
from rbd_editor.model.conversion import waiting_of, with_unit_count, with_units_changed
from rbd_editor.model.lenses import MIXED, Lens
from rbd_editor.model.project import Project

_UNITS = About(mark("Units"), Dimension.COUNT, "n", mark("The running units and the spares."))
_WAITING = {
    "cold": mark("Cold: cannot fail"),
    "warm": mark("Warm: own law"),
    "hot": mark("Hot: as running"),
}


def add_standby_rows(form: Form, lens: Lens) -> None:
    """`lens` reads the block."""
    numbers, project = Standby.described_fields(), form.document.project
    form.number(_UNITS, lens.then(lambda block: len(block.units), with_unit_count))
    for name in ("k", "switch"):
        form.number(numbers[name], lens.field(name))
    units = lens.get(project).units
    form.memory.setdefault("unit", None if len({unit.life for unit in units}) == 1 else 0)

    def chosen(project: Project) -> int | None:
        place = form.memory["unit"]
        return place if place is None else min(place, len(lens.get(project).units) - 1)

    def places(block: Standby) -> Sequence[int]:
        return range(len(block.units)) if place is None else [place]

    def spares(block: Standby) -> list[int]:
        return [each for each in places(block) if each >= block.k]

    place = chosen(project)
    form.assume(chosen)
    form.assume(lambda project: bool(spares(lens.get(project))))
    form.heading(tr("Units"))
    _add_unit_choice(form, lens, place)

    def law(key: str) -> Lens:
        def read(block: Standby) -> Any:
            among = spares(block) if key == "dormant" else places(block)
            laws = {getattr(block.units[each], key) for each in among}
            return laws.pop() if len(laws) == 1 else MIXED

        return lens.then(
            read, lambda block, new: with_units_changed(block, places(block), key, new)
        )

    add_law_rows(form, law("life"), tr("Life law"))

    def waiting(project: Project) -> Any:
        block = lens.get(project)
        kinds = waiting_of([block.units[each] for each in spares(block)])
        # A warm law that equals the life for a moment, as one types, must not change the form.
        if kinds == {"hot"} and form.memory.get("warm") == (place,):
            return "warm"
        return kinds.pop() if len(kinds) == 1 else MIXED

    def set_waiting(project: Project, kind: str) -> Project:
        if kind == waiting(project):
            return project
        form.memory.pop("warm", None)
        block = lens.get(project)
        for each in places(block):
            life = block.units[each].life
            slower = Exponential.typical(10 * scale_of(project, project.resolve(life)))
            dormant = {"cold": None, "warm": slower, "hot": life}[kind]
            block = with_units_changed(block, [each], "dormant", dormant)
        return lens.put(project, block)

    if spares(lens.get(project)):
        form.assume(waiting)
        options = [(tr(text), kind) for kind, text in _WAITING.items()]
        form.choice(tr("Waiting"), Lens(waiting, set_waiting), options)
        if waiting(project) == "warm":
            form.memory["warm"] = (place,)
            add_law_rows(form, law("dormant"), tr("Dormant law"))
    form.heading(tr("Repair"))
    add_repair_rows(form, law("repair"))


def _add_unit_choice(form: Form, lens: Lens, place: int | None) -> None:
    chooser = form.view_choice(tr("Edit"), "unit")

    def list_units() -> None:
        block = lens.get(form.document.project)
        chooser.clear()
        chooser.addItem(tr("All units"), None)
        for each in range(len(block.units)):
            text = mark("Unit {n} (runs)") if each < block.k else mark("Unit {n} (spare)")
            chooser.addItem(tr(text, n=each + 1), each)
        chooser.setCurrentIndex(0 if place is None else place + 1)

    form.follow(list_units)

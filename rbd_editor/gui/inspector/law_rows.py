"""The rows that edit a law: its kind, formula and parameters, and a small plot."""

import functools
from collections.abc import Collection, Iterable
from typing import Any

from PySide6.QtWidgets import QInputDialog, QTabBar

from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.gui.inspector.fields import complaint
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.source_rows import add_source_rows
from rbd_editor.gui.widgets import configured, show_error
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import LAWS, Competing, StressStrength
from rbd_editor.laws.drift import Drift
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.weibull_family import Exponential, Weibull
from rbd_editor.model import named_laws
from rbd_editor.model.edits import usual_life
from rbd_editor.model.lenses import MIXED, Lens, block_field, common_parameter, named_law
from rbd_editor.model.project import Project
from rbd_editor.present.law import law_plot, meaning_of
from rbd_editor.present.stress_strength import densities_plot, margin_text

_MOST_PARTS_SHOWN = 12


def add_life_rows(form: Form, ids: Collection[str]) -> None:
    """For the law of one or more blocks, which may be their own or a named one."""
    diagram = form.document.diagram.name
    lens = block_field(diagram, ids, "life")
    law = lens.get(form.document.project)
    if len(ids) > 1 and not isinstance(law, str) and (kind := _common_kind(form)):
        # The form must not change under the user's hands as the last difference is typed away.
        form.assume(lambda project: (_common_kind(form), tuple(project.laws)))
        choice = Lens(
            lambda project: kind, lambda p, new: p if new is kind else _kind_of(lens).put(p, new)
        )
        form.choice(tr("Life law"), choice, _options(form.document.project, LAWS.values(), True))
        form.remark(tr(kind.formula))
        for name, about in kind.described_fields().items():
            form.number(about, common_parameter(diagram, ids, name), _empty_text(kind, name))
        return
    form.assume(lambda project: len(ids) > 1 and _common_kind(form))
    add_law_rows(form, lens, tr("Life law"))
    if law is MIXED:
        return
    add_law_plot(form, lens)
    if isinstance(law, str):
        form.buttons((tr("Stop sharing"), functools.partial(_use_own_copy, form, lens)))
    else:
        form.buttons((tr("Share by name…"), functools.partial(_share, form, lens)))


def add_law_rows(
    form: Form,
    lens: Lens,
    label: str,
    without: Collection[type[Law]] = (),
    timed: bool = True,
    named: bool = True,
) -> None:
    """`without` are kinds not to offer. A law that is not `timed` is a stress or strength."""
    project = form.document.project
    form.assume(lambda project: (shape_of(lens.get(project)), tuple(project.laws)))
    law = lens.get(project)
    kinds = [kind for kind in LAWS.values() if kind not in without or isinstance(law, kind)]
    form.choice(label, _kind_of(lens), _options(project, kinds, named or isinstance(law, str)))
    if isinstance(law, str):
        form.remark(lambda: sharing_text(form.document.project, law))
        if not add_source_rows(form, law):
            add_law_rows(form, named_law(law), tr("Kind"), without, timed, named=False)
    elif law is not MIXED:
        add_parameters(form, lens, law, timed)


def add_law_plot(form: Form, lens: Lens) -> None:
    def has_no_time(project: Project) -> bool:
        return isinstance(project.resolve(lens.get(project)), StressStrength)

    def drifts(project: Project) -> bool:
        return isinstance(project.resolve(lens.get(project)), Drift)

    form.assume(has_no_time)
    form.assume(drifts)
    view = PlotView(tr("Plot of the law"))
    if has_no_time(form.document.project):
        _add_densities(form, lens, view)
        return
    view.setFixedHeight(96)
    figures = {"reliability": "R(t)", "density": "f(t)", "hazard": "h(t)"}
    if drifts(form.document.project):
        figures = {"drift": tr("Drift"), **figures}
    tabs = configured(QTabBar(drawBase=False, expanding=False), accessibleName=tr("Figure to plot"))
    for symbol in figures.values():
        tabs.addTab(symbol)
    shown: list[object] = []

    def show() -> None:
        project = form.document.project
        figure = list(figures)[tabs.currentIndex()]
        wanted = project.resolve(lens.get(project)), project.mission_time, figure
        if [wanted] != shown:
            shown[:] = [wanted]
            view.show_plot(law_plot(*wanted))

    tabs.currentChanged.connect(show)
    form.rows.addRow(tabs)
    form.rows.addRow(view)
    form.follow(show)


def _add_densities(form: Form, lens: Lens, view: PlotView) -> None:
    view.setFixedHeight(96)
    form.rows.addRow(view)
    margin = form.remark("")
    shown: list[Law] = []

    def show() -> None:
        project = form.document.project
        if [law := project.resolve(lens.get(project))] != shown:
            shown[:] = [law]
            view.show_plot(densities_plot(law, small=True))
        margin.setText(margin_text(law))

    form.follow(show)


def add_parameters(form: Form, lens: Lens, law: Law, timed: bool) -> None:
    form.remark(tr(law.formula))
    for name, about in law.described_fields().items():
        form.number(about, lens.parameter(name), _empty_text(type(law), name), with_unit=timed)
    if isinstance(law, Weibull) and timed:
        form.remark(lambda: meaning_of(lens.get(form.document.project)))
    if isinstance(law, StressStrength):
        without = Fixed, Competing, StressStrength, Drift
        for index, label in enumerate((tr("Stress"), tr("Strength"))):
            add_law_rows(form, lens.inner(index), label, without, timed=False)
    elif isinstance(law, Competing):
        for index in range(min(len(law.parts), _MOST_PARTS_SHOWN)):
            add_law_rows(form, lens.inner(index), tr("Cause {n}", n=index + 1), [Competing], timed)
            if len(law.parts) > 1:
                remove = functools.partial(_change_causes, form, lens, index)
                form.buttons((tr("Remove cause {n}", n=index + 1), remove))
        form.buttons((tr("Add a cause"), functools.partial(_change_causes, form, lens, None)))


def _empty_text(kind: type[Law], name: str) -> str:
    may_be_empty = kind.model_fields[name].default is None and name not in kind.alternatives
    return tr("none") if may_be_empty else ""


def _options(
    project: Project, kinds: Iterable[type[Law]], named: bool
) -> list[tuple[str, Any] | None]:
    options: list[tuple[str, Any] | None] = [(tr(kind.title), kind) for kind in kinds]
    if project.laws and named:
        options += [None, *((tr("Named: {name}", name=name), name) for name in project.laws)]
    return options


def _common_kind(form: Form) -> type[Law] | None:
    """Of the selected blocks, if each has a simple law of its own and all are of one kind."""
    first, *others = (block.life for block in form.document.selected_equipment())
    if not isinstance(first, Law) or first.inner():
        return None
    return type(first) if all(type(law) is type(first) for law in others) else None


def shape_of(law: Any) -> object:
    return (type(law), len(law.inner())) if isinstance(law, Law) else law


def _kind_of(lens: Lens) -> Lens:
    """Reads the class of a law, or its name; a new class brings parameters of a like scale."""

    def get(project: Project) -> Any:
        law = lens.get(project)
        return type(law) if isinstance(law, Law) else law

    def put(project: Project, choice: type[Law] | str) -> Project:
        if choice == get(project):
            return project
        if isinstance(choice, str):
            return lens.checked().put(project, choice)
        old = lens.get(project)
        law = None if old is MIXED else project.resolve(old)
        return lens.checked().put(
            project, law if type(law) is choice else choice.typical(scale_of(project, law))
        )

    return Lens(get, put)


def scale_of(project: Project, law: Law | None) -> float:
    life = float(law.quantile([0.632])[0]) if law else 0
    return float(f"{life:.2g}") if 1e-100 < life < 1e100 else usual_life(project.mission_time)


def _change_causes(form: Form, lens: Lens, removed: int | None) -> None:
    project = form.document.project
    law = lens.get(project)
    parts = [part for index, part in enumerate(law.parts) if index != removed]
    if removed is None:
        parts.append(Exponential.typical(10 * scale_of(project, project.resolve(law))))
    form.document.apply(tr("Change causes"), lens.put(project, law.with_inner(tuple(parts))))


def sharing_text(project: Project, name: str) -> str:
    count = named_laws.uses(project)[name]
    if not count:
        return tr("No block uses it.")
    return tr_n("Used by {n} block.", "Shared by {n} blocks; a change reaches them all.", count)


def _use_own_copy(form: Form, lens: Lens) -> None:
    project = form.document.project
    form.document.apply(tr("Stop sharing"), lens.put(project, project.resolve(lens.get(project))))


def _share(form: Form, lens: Lens) -> None:
    name, accepted = QInputDialog.getText(form, tr("Share a Law"), tr("Name of the law:"))
    if accepted and (name := name.strip()):
        project = form.document.project
        try:
            project = lens.put(named_laws.add_law(project, name, lens.get(project)), name)
        except ValueError as error:
            show_error(form, complaint(error))
        else:
            form.document.apply(tr("Share a law"), project)

"""The inputs of the study of an accelerated test."""

from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.accelerated_sheets import data_sheet, lives_sheet
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.life_data import Options, add_live_choice, mode_names, only_mode
from rbd_editor.gui.studies.outcome_rows import add_mode_row
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.studies.tie_rows import add_tie_rows, chosen_block
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.lifedata.accelerated.model import LAWS, shape_name
from rbd_editor.lifedata.accelerated.relations import (
    CELSIUS,
    FAHRENHEIT,
    KELVIN,
    RELATIONS,
    temperature_scale,
)
from rbd_editor.lifedata.fitting.api import BOUNDS
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.accelerated import AcceleratedStudy
from rbd_editor.present.accelerated_study import SAMPLE_USE
from rbd_editor.present.accelerated_tables import shape_title


def _start(document: Document) -> dict[str, Any]:
    return {"use": SAMPLE_USE, **chosen_block(document)}


def _switch(project: Project, old: AcceleratedStudy, from_lives: bool) -> dict[str, Any]:
    """Both tables are kept."""
    return {"source": "lives" if from_lives else "data" if old.lives else None}


def _modes(study: AcceleratedStudy) -> Options:
    names = mode_names(study.data, study.mode)
    if len(names) < 2 and study.mode is None:
        return []
    return [(tr("All, as one"), None), *((only_mode(name), name) for name in names)]


def _with_law(study: AcceleratedStudy, law: str) -> AcceleratedStudy:
    """Another law means something else by its shape."""
    return study if law == study.law else study.changed(law=law, shape=None)


def _build(form: Form, study: Lens) -> None:
    add_tie_rows(form, study)
    sources = {False: tr("Failures and suspensions"), True: tr("A known life at each stress")}
    from_lives = add_mode_row(form, study, tr("From"), sources, lambda s: s.is_from_lives, _switch)
    form.choice(tr("Relation"), study.field("relation"), [(tr(v), k) for k, v in RELATIONS.items()])
    _add_unit_row(form, study)
    add_number(form, study, "use")
    if from_lives:
        add_table(form, tr("Known lives"), lives_sheet(study), most_rows=7)
    else:
        add_table(form, tr("Life data"), data_sheet(study), most_rows=11)
        add_live_choice(form, tr("Mode"), study.field("mode"), lambda p: _modes(study.get(p)))
    laws = [(tr(family.title), name) for name, family in LAWS.items()]
    form.choice(tr("Law"), study.then(lambda now: now.law, _with_law), laws)
    form.assume(lambda project: study.get(project).law)
    now = study.get(form.document.project)
    if shape_name(family := LAWS[now.law]) or now.shape:
        about, empty = (
            now.described_fields()["shape"],
            tr("not known") if from_lives else tr("fitted"),
        )
        form.number(about, study.field("shape"), empty, label=shape_title(family))
    add_number(form, study, "confidence")
    if not from_lives:
        form.choice(tr("Bounds"), study.field("bounds"), [(tr(v), k) for k, v in BOUNDS.items()])


def _add_unit_row(form: Form, study: Lens) -> None:
    """It says what the numbers mean, and converts none."""
    unit, label = study.field("stress_unit"), tr("Stresses in")
    form.assume(lambda project: study.get(project).relation)
    if study.get(form.document.project).relation != "arrhenius":
        form.line(label, unit, tr("any unit"))
        return
    scale = unit.then(temperature_scale, lambda _, chosen: "" if chosen == CELSIUS else chosen)
    options = [(name, name) for name in (CELSIUS, KELVIN, FAHRENHEIT)]
    form.choice(label, scale, options).setPlaceholderText(tr("no temperature"))


ACCELERATED_TEST = Kind(
    "thermometer-chevron-up",
    mark("The law in service, from tests at higher stresses."),
    _build,
    _start,
    width=28,
)

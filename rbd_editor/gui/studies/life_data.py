"""The inputs of the life data study."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.identity import cached_by_identity
from rbd_editor.common.numbers import format_number
from rbd_editor.drawing.text import one_line
from rbd_editor.formats.tables.reading import Rows
from rbd_editor.gui.inspector.form import Chooser, Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.life_sheet import life_sheet
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.gui.studies.tie_rows import add_tie_rows, chosen_block
from rbd_editor.gui.tables.editor import add_table
from rbd_editor.gui.tables.sheet import Sheet
from rbd_editor.gui.widgets import plain_label
from rbd_editor.lifedata.families import FAMILIES, LOCATION
from rbd_editor.lifedata.fitting.api import BOUNDS, METHODS
from rbd_editor.lifedata.fitting.modes import mode_name
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.life_data import FixedParameters, LifeDataStudy, LifeRow

_MOST_OFFERED = 100
Options = list[tuple[str, Any]]


def _build(form: Form, study: Lens) -> None:
    add_tie_rows(form, study)
    add_table(form, tr("Life data"), _sheet(study), most_rows=10)
    _add_subset_rows(form, study)
    laws: list[tuple[str, str] | None] = [(tr("The best by AICc"), "best"), None]
    laws += [(tr(family.title), name) for name, family in FAMILIES.items()]
    form.choice(tr("Law"), study.then(lambda now: now.law, _with_law), laws)
    form.choice(tr("Method"), study.field("method"), [(tr(v), k) for k, v in METHODS.items()])
    form.assume(lambda project: _fixable(study.get(project)))
    now = study.get(form.document.project)
    described = FAMILIES[now.law].law.described_fields() if now.law in FAMILIES else {}
    for name in _fixable(now):
        about = described.get(name) or FixedParameters.described_fields()[name]
        is_fitted = now.law not in FAMILIES or name in FAMILIES[now.law].parameters
        form.number(about, study.field("fixed").field(name), tr("fitted") if is_fitted else "0")
    form.assume(lambda project: study.get(project).law)
    add_number(form, study, "confidence")
    form.choice(tr("Bounds"), study.field("bounds"), [(tr(v), k) for k, v in BOUNDS.items()])
    add_number(form, study, "interval", tr("automatic"))


def _sheet(study: Lens) -> Sheet:
    """A table that is read in does not bring the old one's choice of mode and stress."""
    sheet = life_sheet(study.field("data"))

    def take(project: Project, rows: Rows) -> Project:
        assert sheet.take
        now = study.get(project := sheet.take(project, rows))
        modes, stresses = _kinds_of_rows(now.data)
        mode = now.mode if now.mode in modes else None
        stress = now.at_stress if now.at_stress in stresses else None
        return study.put(project, now.replaced(mode=mode, at_stress=stress))

    return replace(sheet, take=take)


def _fixable(study: LifeDataStudy) -> list[str]:
    """What a file has fixed is shown too, so that it can be cleared."""
    family = FAMILIES.get(study.law)
    own = [*family.parameters, *[LOCATION] * family.has_threshold] if family else []
    return list(dict.fromkeys([*own, *study.fixed.given()]))


def _with_law(study: LifeDataStudy, law: str) -> LifeDataStudy:
    """Another law means something else by the same names."""
    return study if law == study.law else study.changed(law=law, fixed=FixedParameters())


@cached_by_identity
def _kinds_of_rows(rows: tuple[LifeRow, ...]) -> tuple[list[str], list[float]]:
    modes = {row.mode for row in rows if row.status != "S" and row.time is not None}
    return sorted(modes), sorted({row.stress for row in rows if row.stress is not None})


def mode_names(rows: tuple[LifeRow, ...], chosen: str | None) -> list[str]:
    seen = [*_kinds_of_rows(rows)[0][:_MOST_OFFERED], chosen]
    return [name for name in dict.fromkeys(seen) if name is not None]


def only_mode(name: str) -> str:
    return tr("Only {name}", name=one_line(mode_name(name)))


def _add_subset_rows(form: Form, study: Lens) -> None:
    """They come and go within the form: a new one would take the keys from the sheet."""

    def modes(now: LifeDataStudy) -> Options:
        names = mode_names(now.data, now.mode)
        if len(names) < 2 and now.mode is None and not now.competing:
            return []
        return [
            (tr("All, as one"), (None, False)),
            (tr("Each, as competing causes"), (None, True)),
            *((only_mode(n), (n, False)) for n in names),
        ]

    def stresses(now: LifeDataStudy) -> Options:
        values = [*_kinds_of_rows(now.data)[1][:_MOST_OFFERED], now.at_stress]
        own = [(format_number(v), v) for v in dict.fromkeys(values) if v is not None]
        return [(tr("All, as one"), None), *own] if own[1:] or now.at_stress is not None else []

    mode = study.then(
        lambda now: (None, True) if now.competing else (now.mode, False),
        lambda now, choice: now.changed(mode=choice[0], competing=choice[1]),
    )
    add_live_choice(form, tr("Mode"), mode, lambda project: modes(study.get(project)))
    stress = study.field("at_stress")
    add_live_choice(form, tr("Stress"), stress, lambda project: stresses(study.get(project)))


def add_live_choice(
    form: Form, label: str, lens: Lens, options: Callable[[Project], Options]
) -> None:
    """Its options follow the project, and with none it is hidden."""
    chooser, document = Chooser(label), form.document
    form.rows.addRow(plain_label(label), chooser)

    def show() -> None:
        offered = options(document.project)
        chooser.clear()
        chooser.addItems([text for text, _ in offered])
        if offered:
            chooser.setCurrentIndex(
                [value for _, value in offered].index(lens.get(document.project))
            )
        form.rows.setRowVisible(chooser, bool(offered))

    def choose(index: int) -> None:
        value = options(document.project)[index][1]
        form.attempt(tr("Change {field}", field=label), lambda project: lens.put(project, value))

    chooser.activated.connect(choose)
    form.follow(show)


LIFE_DATA_FIT = Kind(
    "chart-scatter-plot",
    mark("The life law that fits failures and suspensions, for a block to follow."),
    _build,
    chosen_block,
    width=28,
)

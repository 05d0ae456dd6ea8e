"""Presents the life data study."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.lifedata.data import LifeData
from rbd_editor.lifedata.fitting.modes import ModeFits, mode_name
from rbd_editor.lifedata.fitting.result import Fit
from rbd_editor.lifedata.kaplan_meier import kaplan_meier
from rbd_editor.lifedata.life_table import LifeTable, life_table
from rbd_editor.lifedata.positions import Positions, plotting_positions
from rbd_editor.lifedata.sheet import data_of, fit_of, ranking_of
from rbd_editor.model.edits import usual_life
from rbd_editor.model.project import Project
from rbd_editor.model.studies.life_data import LifeDataStudy, LifeRow
from rbd_editor.present import life_plots
from rbd_editor.present.findings import Findings
from rbd_editor.present.fit import law_section, lives_section, modes_section, ranking_section
from rbd_editor.present.listing import most_rows
from rbd_editor.present.observed import kaplan_meier_section, life_table_section, ranks_section
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Figures, Note, Plot, Section, Table, Tone
from rbd_editor.present.tied_law import as_sample, no_law_section, offering_tie

# Of a table, which the report prints too.
_MOST_ROWS = 100
# In usual lives. At the last time, three units are still working.
_SAMPLE = (0.31, 0.48, 0.62, 0.75, 0.9, 1.04, 1.27, 1.3)


def life_data_findings(project: Project, study: LifeDataStudy, budget: Budget) -> Findings:
    if study.data or study.tied_law:
        return _findings(project, study, budget)
    life = usual_life(project.mission_time)
    *times, last = (float(f"{share * life:.3g}") for share in _SAMPLE)
    rows = (*(LifeRow(time=time) for time in times), LifeRow(time=last, status="S", count=3))
    sample = study.replaced(data=rows, mode=None, at_stress=None, block=None)
    return as_sample(_findings(project, sample, budget).sections)


def _findings(project: Project, study: LifeDataStudy, budget: Budget) -> Findings:
    unit = project.time_unit
    try:
        data = data_of(study)
    except InputError as error:
        return Findings((no_law_section(error, project, study),))
    positions = plotting_positions(data)
    try:
        found = fit_of(study, budget)
    except InputError as error:
        first = no_law_section(error, project, study)
        rest = *_observed(study, data, positions, None, unit), *_ranking(study, data, unit, budget)
        return Findings((first, *rest))
    times = [project.mission_time]
    if isinstance(found, ModeFits):
        first = modes_section(found, unit, times)
        plot = life_plots.modes_plot(found, data, positions, unit)
        sections = [replace(first, items=(first.items[0], plot, *first.items[1:]))]
        for mode, own in found.fits.items():
            own.prepare_bounds(budget)
            sections.append(law_section(own, unit, tr("Mode {name}", name=mode_name(mode))))
    else:
        found.prepare_bounds(budget)
        plot = life_plots.probability_plot(found, positions, unit)
        sections = [_law_with_plot(found, plot, unit, times)]
        sections += _ranking(study, data, unit, budget)
    sections[0] = replace(sections[0], items=(*_choices(study, data), *sections[0].items))
    sections += _observed(study, data, positions, found.law, unit)
    return offering_tie(tuple(sections), project, study)


def _law_with_plot(fit: Fit, plot: Plot, unit: str, times: list[float]) -> Section:
    """The plot and the figures come early, to be seen without scrolling."""
    section = law_section(fit, unit)
    figures, parameters, *notes = section.items
    lives, *more = lives_section(fit, unit, times).items
    assert (
        isinstance(figures, Figures) and isinstance(parameters, Table) and isinstance(lives, Table)
    )
    table = replace(lives, rows=parameters.rows + lives.rows)
    warnings = [note for note in notes if isinstance(note, Note) and note.tone is Tone.WARNING]
    first, others = Figures(figures.rows[:2]), Figures(figures.rows[2:])
    remarks = [note for note in notes if note not in warnings]
    return replace(section, items=(first, *warnings, plot, table, others, *remarks, *more))


def _choices(study: LifeDataStudy, data: LifeData) -> Iterator[Note]:
    """Which of the data were fitted, where that is not plain."""
    if study.at_stress is not None:
        yield Note(tr("Only the rows at the stress {value}.", value=quantity(study.at_stress)))
    elif len(np.unique(data.stress[np.isfinite(data.stress)])) > 1:
        text = tr(
            "The rows are at different stresses, and are fitted as one. Choose a stress, or use "
            "an accelerated test."
        )
        yield Note(text, Tone.WARNING)
    if study.mode is not None and not study.competing:
        name = mode_name(study.mode)
        yield Note(tr("Mode {name} alone: other failures count as suspensions.", name=name))


def _ranking(study: LifeDataStudy, data: LifeData, unit: str, budget: Budget) -> list[Section]:
    if study.competing and len(data.modes) > 1:
        return []
    try:
        ranking = ranking_of(study, budget)
    except InputError:
        return []
    section = ranking_section(ranking, unit)
    notes = [Note(tr("The ranking holds no parameter fixed."))] * bool(study.fixed.given())
    return [replace(section, items=(*section.items, *notes))]


def _observed(
    study: LifeDataStudy, data: LifeData, positions: Positions, law: Law | None, unit: str
) -> Iterator[Section]:
    steps = kaplan_meier(data, study.confidence)
    table: LifeTable | None = None
    try:
        table = life_table(data, study.interval)
        counts = life_table_section(table, unit, most_rows(_MOST_ROWS))
    except InputError as error:
        counts = Section(tr("Life table"), (Note(tr("There is none: {why}", why=str(error))),))
    plots = [life_plots.survival_plot(steps, law, unit)]
    if law and data.failures:
        plots.append(life_plots.hazard_plot(steps, law, unit))
        plots += life_plots.rate_plots(law, table, data.last_seen, unit)
    yield Section(tr("Curves of the data"), tuple(plots))
    yield kaplan_meier_section(steps, unit, most_rows(_MOST_ROWS))
    yield counts
    if positions.is_ranked and data.failures:
        yield ranks_section(positions, data.units, unit, most_rows(_MOST_ROWS))

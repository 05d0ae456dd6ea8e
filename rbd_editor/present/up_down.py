"""Presents the log of repairable units."""

from dataclasses import replace

from rbd_editor.common.budget import Budget
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_reliability
from rbd_editor.lifedata.positions import plotting_positions
from rbd_editor.lifedata.up_down import Bounds, Observed, UpDownLog, log_of
from rbd_editor.model.edits import usual_life
from rbd_editor.model.project import Project
from rbd_editor.model.studies.up_down import LogRow, UpDownStudy
from rbd_editor.present.band import bounds_label
from rbd_editor.present.findings import Findings
from rbd_editor.present.fit import law_section
from rbd_editor.present.life_plots import probability_plot
from rbd_editor.present.listing import most_rows
from rbd_editor.present.observed import with_unit
from rbd_editor.present.quantities import ABSENT, interval, quantity
from rbd_editor.present.sections import Figure, Figures, Item, Note, Section, Table, Tone
from rbd_editor.present.tied_law import as_sample, no_law_section, offering_tie, tie_notes

# In usual lives.
_SAMPLE = ((0.6, 0.003), (1.3, 0.008), (0.4, 0.002), (0.9, 0.005), (1.7, 0.014), (0.8, 0.004))
_MOST_UNITS = 100


def up_down_findings(project: Project, study: UpDownStudy, budget: Budget) -> Findings:
    if is_sample := not (study.data or study.tied_law):
        life = usual_life(project.mission_time)
        rows = tuple(LogRow(up=up * life, down=down * life) for up, down in _SAMPLE)
        study = study.replaced(data=rows, since="", until="")
    try:
        log = log_of(study, project.time_unit, budget)
    except InputError as error:
        return Findings((no_law_section(error, project, study),))
    first, *rest = sections = log_sections(log, project.time_unit)
    if is_sample:
        return as_sample(sections)
    if log.repair:
        return offering_tie(sections, project, study)
    return Findings((Section(first.title, (*first.items, *tie_notes(project, study))), *rest))


def log_sections(log: UpDownLog, unit: str) -> tuple[Section, ...]:
    def between(bounds: Bounds | None) -> str:
        ends = [quantity(end, digits=4) for end in bounds or ()]
        return interval(ends[0], ends[1]) if ends else ""

    total, shares = log.total, ""
    if (a := log.availability_bounds) and (u := log.unavailability_bounds):
        low, high = format_reliability(a[0], u[1], 4), format_reliability(a[1], u[0], 4)
        shares = interval(low, high)
    figures = (
        Figure(tr("Availability"), _share(log.availability, log.unavailability), shares, True),
        Figure(tr("MTBF (mean up time)"), quantity(log.mtbf, unit), between(log.mtbf_bounds)),
        Figure(tr("MTTR (mean down time)"), quantity(log.mttr, unit), between(log.mttr_bounds)),
        Figure(tr("Time up"), quantity(total.up_time, unit), tr("failures: {n}", n=total.failures)),
        Figure(
            tr("Time down"), quantity(total.down_time, unit), tr("repairs: {n}", n=total.repairs)
        ),
    )
    text = tr(
        "Beside each are {bounds}, two-sided, for constant rates of failure and repair.",
        bounds=bounds_label(log.confidence),
    )
    items: list[Item] = [Figures(figures), Note(text)]
    items += [Note(warning, Tone.WARNING) for warning in log.warnings]
    by_unit = [_units(log.units, unit)] if len(log.units) > 1 else []
    return Section(tr("Observed"), tuple(items)), _repair(log, unit), *by_unit


def _share(up: float | None, down: float | None) -> str:
    return ABSENT if up is None or down is None else format_reliability(up, down, 6)


def _repair(log: UpDownLog, unit: str) -> Section:
    if not (fit := log.repair):
        note = Note(tr("There is none: {why}", why=log.no_repair), Tone.WARNING)
        return Section(tr("Repair law"), (note,))
    figures, parameters, *notes = law_section(fit, unit).items
    assert isinstance(figures, Figures)
    rows = (
        Figure(tr("Law"), tr(fit.family.title)),
        Figure(tr("Mean"), quantity(fit.mean_life[0], unit)),
        Figure(tr("95% are done within"), quantity(fit.b_life(95).value[0], unit)),
    )
    plot = probability_plot(fit, plotting_positions(fit.data), unit)
    plot = replace(plot, y_label=tr("Repaired"))
    return Section(tr("Repair law"), (Figures(rows), plot, parameters, notes[0]))


def _units(units: dict[str, Observed], unit: str) -> Section:
    """Those with the most time down come first."""
    worst = sorted(units.items(), key=lambda entry: -entry[1].down_time)[: most_rows(_MOST_UNITS)]
    rows = tuple(
        (
            *(name, str(seen.failures)),
            *(quantity(t, digits=5) for t in (seen.up_time, seen.down_time, seen.mtbf, seen.mttr)),
            _share(*seen.chances),
        )
        for name, seen in worst
    )
    times = (with_unit(label, unit) for label in (tr("Up"), tr("Down"), tr("MTBF"), tr("MTTR")))
    table = Table((tr("Unit"), tr("Failures"), *times, tr("Availability")), rows, 6)
    text = tr("These are the {n} units with the most time down.", n=len(rows))
    return Section(tr("By unit"), (table, *[Note(text)] * (len(rows) < len(units))))

"""Presents curves as plots."""

from rbd_editor.analysis.curves import Curves, changes_with_time, curve_times, curves_of
from rbd_editor.analysis.evaluation import Evaluation
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.model.project import Project
from rbd_editor.present.band import BandOrReason, band_or_reason, shaded
from rbd_editor.present.mission import FIGURES, figures_given, label_of
from rbd_editor.present.sections import Line, Plot, Section

PLOTTED = ("reliability", "unreliability", "density", "hazard", "cumulative_hazard")


def plotted(system: System) -> list[str]:
    """Those of PLOTTED that hold, the most usual first."""
    names = [name for name in figures_given(system.coherent) if name in PLOTTED]
    return [*names[1::-1], *names[2:]] if system.is_tree else names


def curve_plot(
    project: Project,
    curves: Curves,
    figure: str,
    labels: dict[str, str] | None = None,
    log_x: bool = False,
    log_y: bool = False,
    band: BandOrReason = None,
) -> Plot:
    system = curves.system
    label, is_rate = label_of(figure, system), FIGURES[figure][1]
    if figure == "unreliability" and system.of_tree:
        label = tr("Top event Q")
    subject = tr("Top event") if system.of_tree else tr("System")
    inexact = tr("Simulated") if system.simulated else tr("Estimate")
    named = [(subject if system.exact else inexact, system)]
    named += [(tr("Baseline"), curves.baseline)] if curves.baseline else []
    named += [((labels or {}).get(block, block), c) for block, c in curves.blocks.items()]
    required = curves.required
    y_mark = None
    if required is not None and figure in ("reliability", "unreliability"):
        y_mark = (required if figure == "reliability" else 1 - required, tr("required"))
    return Plot(
        tr("Time ({unit})", unit=project.time_unit),
        f"{label} (/{project.time_unit})" if is_rate else label,
        tuple(
            Line(
                name,
                c.times,
                getattr(c, figure),
                c.unreliability if figure == "reliability" else None,
            )
            for name, c in named
        )
        + _bound_lines(system, figure),
        log_x,
        log_y,
        y_limit=1 if figure in ("reliability", "unreliability") else None,
        fit_y=figure == "reliability" and 0.9 < curves.system.reliability.min() < 1,
        x_mark=(project.mission_time, tr("mission")),
        y_mark=y_mark,
        band=shaded(band, figure, system.times),
    )


def _bound_lines(result: Evaluation, figure: str) -> tuple[Line, ...]:
    bounds = getattr(result, f"{figure}_bounds", None)
    if bounds is None:
        return ()
    labels = tr("Lower bound"), tr("Upper bound")
    return tuple(Line(label, result.times, bounds[side]) for side, label in enumerate(labels))


def difference_plot(project: Project, curves: Curves, log_x: bool = False) -> Plot:
    assert curves.baseline
    label = tr("R − baseline")
    return Plot(
        tr("Time ({unit})", unit=project.time_unit),
        label,
        (Line(label, curves.system.times, curves.system.gain_over(curves.baseline)),),
        log_x,
        x_mark=(project.mission_time, tr("mission")),
    )


def curves_section(system: System) -> Section | None:
    """None if there is nothing to see, because R does not change with time."""
    if not changes_with_time(system):
        return None
    times = curve_times(system)
    curves = curves_of(system, times)
    result = curves.system
    project = system.project
    early = curves_of(system, curve_times(system, times[-1], logarithmic=True))
    differs = curves.baseline and result.gain_over(curves.baseline).any()
    band, early_band = (band_or_reason(system, c.system.times) for c in (curves, early))
    plots = (
        curve_plot(project, curves, plotted(system)[0], band=band),
        curve_plot(project, early, "unreliability", log_x=True, log_y=True, band=early_band),
        *(curve_plot(project, curves, figure, band=band) for figure in plotted(system)[2:]),
        *([difference_plot(project, curves)] if differs else []),
    )
    return Section(tr("Curves"), plots)

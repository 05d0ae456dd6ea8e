"""Presents one law: its curve, and what its parameters mean."""

from dataclasses import replace

import numpy as np

from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.laws.drift import Drift
from rbd_editor.laws.weibull_family import Weibull
from rbd_editor.present.drift import drift_plot
from rbd_editor.present.sections import Line, Plot


def law_plot(law: Law, mission_time: float, figure: str = "reliability") -> Plot:
    """`figure` is "reliability", "density", "hazard" or "drift". The plot has no labels."""
    if figure == "drift" and isinstance(law, Drift):
        return replace(drift_plot(law, mission_time, ""), x_label="", y_label="", x_mark=None)
    half, most = law.quantile([0.5, 0.99]).tolist()
    end = min(1.1 * most, 8 * half) if 0 < half <= most < 1e100 else 2 * mission_time or 1
    times = np.linspace(0, end, 121)
    if figure == "reliability":
        r, q = law.chances(times)
        return Plot("", "", (Line("R", times, r, q),))
    values = law.density(times) if figure == "density" else law.hazard(times)
    return Plot("", "", (Line("f" if figure == "density" else "h", times, values),))


def meaning_of(law: Law) -> str:
    if not isinstance(law, Weibull):
        return ""
    if law.shape < 1:
        return tr("β < 1: early failures; the hazard falls.")
    if law.shape > 1:
        return tr("β > 1: wear-out; the hazard rises.")
    return tr("β = 1: random failures; the hazard is constant.")

"""Presents the bounds that test data put on a system's R."""

from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from rbd_editor.analysis.system import System
from rbd_editor.analysis.tied_laws import LIFE_KEYS, sources_of
from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.common.numbers import format_exactly, format_reliability
from rbd_editor.present.quantities import quantity
from rbd_editor.present.sections import Band, Item, Note, Section, Table, Tone

if TYPE_CHECKING:
    from rbd_editor.lifedata.system_band import SystemBand

BandOrReason: TypeAlias = "SystemBand | str | None"


def band_or_reason(
    system: System,
    times: ArrayLike | None = None,
    age: float | None = None,
    confidence: float | None = None,
) -> BandOrReason:
    """The other figures stand without it. None where no life law is tied to data.

    With a `confidence` it has been asked for, and to have none is an error.
    """
    if confidence is None and not sources_of(system.project, system.diagram, LIFE_KEYS):
        return None
    from rbd_editor.lifedata.system_band import band_of

    try:
        return band_of(system, times, confidence, age)
    except RbdError as error:
        if confidence is not None:
            raise
        return str(error)


def bounds_label(confidence: float) -> str:
    return tr("{percent}% bounds", percent=quantity(100 * confidence, digits=10))


def _ends(band: "SystemBand", point: int) -> tuple[str, str]:
    r, q = band.reliability_bounds[:, point], band.unreliability_bounds[:, point]
    return format_reliability(r[0], q[1], 4), format_reliability(r[1], q[0], 4)


def band_notes(system: System) -> list[Note]:
    """At the mission time."""
    if (band := band_or_reason(system)) is None:
        return []
    if isinstance(band, str):
        return [Note(tr("There are no bounds from the data."), Tone.WARNING)]
    low, high = _ends(band, 0)
    text = tr(
        "{bounds} from the data: R is between {low} and {high}.",
        bounds=bounds_label(band.confidence),
        low=low,
        high=high,
    )
    if (required := system.required) is None or not (
        band.reliability_bounds[0, 0] < required <= band.reliability[0]
    ):
        return [Note(text)]
    doubt = tr("The lower is below the required {required}.", required=format_exactly(required))
    return [Note(f"{text} {doubt}", Tone.WARNING)]


def band_section(band: BandOrReason, unit: str) -> Section | None:
    title = tr("Bounds from the data")
    if band is None or isinstance(band, str):
        return None if band is None else Section(title, (Note(band, Tone.WARNING),))
    rows = tuple(
        (
            quantity(time, digits=8),
            *_ends(band, point),
            *(quantity(q, digits=4) for q in band.unreliability_bounds[:, point]),
        )
        for point, time in enumerate(band.times)
    )
    headings = f"t ({unit})", tr("Lower R"), tr("Upper R"), tr("Lower Q"), tr("Upper Q")
    text = tr(
        "{bounds}, two-sided, for the scatter of the data in: {studies}. The kind of each law, "
        "and all other inputs, are taken as exact.",
        bounds=bounds_label(band.confidence),
        studies=", ".join(f'"{name}"' for name in band.studies.values()),
    )
    items: tuple[Item, ...] = Table(headings, rows, len(headings)), Note(text)
    return Section(title, items)


def shaded(band: BandOrReason, figure: str, times: Array) -> Band | None:
    """For the curve of one figure, if the band is of that figure and these times."""
    if band is None or isinstance(band, str) or not np.array_equal(band.times, times):
        return None
    r, q = band.reliability_bounds, band.unreliability_bounds
    with np.errstate(divide="ignore"):
        hazards = np.where(q < 0.5, -np.log1p(-q), -np.log(r[::-1]))
    edges = {"reliability": r, "unreliability": q, "cumulative_hazard": hazards}.get(figure)
    return None if edges is None else Band(bounds_label(band.confidence), times, *edges)

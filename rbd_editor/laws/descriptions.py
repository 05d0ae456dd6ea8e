"""Descriptions of the parameters that several laws have in common."""

from rbd_editor.common.i18n import mark
from rbd_editor.common.records import About, Dimension

THRESHOLD = About(mark("Location"), Dimension.TIME, "γ", mark("No failure before this time."))
MEAN = About(mark("Mean"), Dimension.TIME, "μ")
DEVIATION = About(mark("Std deviation"), Dimension.TIME, "σ")
CENTRE = About(mark("Location"), Dimension.TIME, "μ")
SPREAD = About(mark("Scale"), Dimension.TIME, "s")
LOG_CENTRE = About(
    mark("Log location"), Dimension.LOG_TIME, "μ", mark("The natural logarithm of the median.")
)
LOG_SPREAD = About(
    mark("Log scale"), Dimension.PLAIN, "σ", mark("The spread of the natural logarithm of life.")
)

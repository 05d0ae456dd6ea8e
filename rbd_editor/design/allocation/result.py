"""What an allocation gives."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.hazards import NOISE
from rbd_editor.model.project import Project
from rbd_editor.model.studies.allocation import Method
from rbd_editor.model.studies.block_rows import Place

# Applying rounds the laws, which moves the next allocation by less than this share.
NEAR_ENOUGH = 1e-3


@dataclass(frozen=True, kw_only=True)
class Figures:
    """A new figure beside the present one. Both are cumulative hazards, −ln R."""

    hazard: float
    present_hazard: float | None

    @property
    def reliability(self) -> float:
        return math.exp(-self.hazard)

    @property
    def unreliability(self) -> float:
        return -math.expm1(-self.hazard)

    @property
    def present_reliability(self) -> float | None:
        return None if self.present_hazard is None else math.exp(-self.present_hazard)

    @property
    def present_unreliability(self) -> float | None:
        return None if self.present_hazard is None else -math.expm1(-self.present_hazard)

    @property
    def ratio(self) -> float | None:
        """The present cumulative hazard over the new one."""
        if self.present_hazard is None or self.present_hazard == self.hazard:
            return None if self.present_hazard is None else 1.0
        return self.present_hazard / self.hazard if self.hazard else math.inf


@dataclass(frozen=True, kw_only=True)
class Share(Figures):
    """Of one unit, or of one of the `copies` of a block. `names` has the name of each copy.

    `time` is how long it runs, and `kept` why it has its present figure and no weight.
    """

    label: str
    names: tuple[str, ...] = ()
    weight: float | None = None
    time: float | None = None
    copies: float = 1
    kept: str = ""
    places: tuple[Place, ...] = ()

    @property
    def rate(self) -> float | None:
        """The mean failure rate while it runs."""
        return self.hazard / self.time if self.time else None

    @property
    def present_rate(self) -> float | None:
        known = self.present_hazard
        return known / self.time if self.time and known is not None else None


@dataclass(frozen=True, kw_only=True)
class Allocation(Figures):
    """Its own figures are the system's. `goal` is the target's cumulative hazard."""

    method: Method
    target: float
    goal: float
    time: float | None
    linear: bool
    shares: tuple[Share, ...]
    is_series: bool = True
    subdiagrams: tuple[Share, ...] = ()
    warnings: tuple[str, ...] = ()
    apply: Callable[[], Project] | None = field(default=None, compare=False, repr=False)

    @cached_property
    def items(self) -> dict[str, Share]:
        return {name: share for share in self.shares for name in share.names}

    @cached_property
    def project(self) -> Project:
        """With its laws scaled to the allocation."""
        if not self.apply:
            raise InputError(tr("A table has no laws to scale. Allocate on a diagram."))
        return self.apply()

    @property
    def is_met(self) -> bool:
        """Whether the present system meets the target."""
        return self.present_hazard is not None and self.present_hazard <= self.goal * (1 + NOISE)

    def misses(self, share: Share) -> bool:
        return (share.ratio or 0) > 1 + (NEAR_ENOUGH if self.is_met else NOISE)

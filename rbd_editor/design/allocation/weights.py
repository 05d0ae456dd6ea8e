"""The weight that each method gives each item."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rbd_editor.common.arrays import Array
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.design.allocation.binding import listed
from rbd_editor.model.studies.allocation import Method, Traits


class MissingInputError(InputError):
    """The method needs something that was not given."""


class Claim(NamedTuple):
    """An item that takes a share. `present` is its failure rate, or in proportion to that."""

    label: str
    copies: float
    present: float | None
    traits: Traits


def weights_of(method: Method, claims: Sequence[Claim], factors: Sequence[str]) -> Array:
    """Of one copy each. Those of all copies add up to 1."""
    if method == "equal":
        sizes = np.ones(len(claims))
    elif method == "arinc":
        sizes = _rates(claims)
    elif method == "agree":
        sizes = _parts(claims)
    else:
        means = _mean_scores(claims, factors)
        sizes = means.prod(axis=1) if method == "rating-product" else means.sum(axis=1)
    sizes = sizes / sizes.max()
    return sizes / math.fsum(sizes * [claim.copies for claim in claims])


def importances_of(method: Method, traits: Sequence[Traits]) -> Array:
    return np.array([(row.importance or 1.0) if method == "agree" else 1.0 for row in traits])


def _lacking(claims: Sequence[Claim], values: Sequence[object]) -> str:
    return listed(
        [f'"{c.label}"' for c, value in zip(claims, values, strict=True) if value is None]
    )


def _parts(claims: Sequence[Claim]) -> Array:
    if names := _lacking(claims, parts := [claim.traits.parts for claim in claims]):
        raise MissingInputError(tr("AGREE needs the number of parts of {names}.", names=names))
    return np.array(parts, dtype=float)


def _rates(claims: Sequence[Claim]) -> Array:
    if names := _lacking(claims, rates := [claim.present for claim in claims]):
        raise MissingInputError(tr("ARINC needs the present failure rate of {names}.", names=names))
    if names := _lacking(claims, [None if rate == math.inf else rate for rate in rates]):
        raise MissingInputError(tr("ARINC has no rate to go by for {names}: R is 0.", names=names))
    if not any(rates):
        raise MissingInputError(tr("ARINC has nothing to go by: every failure rate is 0."))
    return np.array(rates, dtype=float)


def _mean_scores(claims: Sequence[Claim], factors: Sequence[str]) -> Array:
    if not factors:
        raise MissingInputError(tr("Ratings need at least one factor, with scores from 1 to 10."))
    means = []
    for place, factor in enumerate(factors):
        means.append([claim.traits.mean_score(place) for claim in claims])
        if names := _lacking(claims, means[-1]):
            message = tr(
                'Ratings need a score of "{factor}" for {names}.', factor=factor, names=names
            )
            raise MissingInputError(message)
    return np.array(means, dtype=float).T

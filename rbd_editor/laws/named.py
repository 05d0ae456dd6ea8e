"""Replaces the names of laws by the laws themselves."""

from collections.abc import Mapping

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError, with_suggestion
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import StressStrength
from rbd_editor.laws.fixed import TimelessLaw


def resolve(law: Law | str, named: Mapping[str, Law | str]) -> Law:
    """`law` with no name left in it. Raises InputError if that cannot be done."""
    parts = 0

    def expand(law: Law | str, trail: tuple[str, ...], depth: int) -> Law:
        nonlocal parts
        if depth > limits.LAW_NESTING:
            raise InputError(tr("laws are nested more than {n} deep.", n=limits.LAW_NESTING))
        if isinstance(law, str):
            if law in trail:
                raise InputError(tr('the law "{name}" contains itself.', name=law))
            if law not in named:
                message = tr('there is no law named "{name}".', name=law)
                raise InputError(with_suggestion(message, law, named))
            return expand(named[law], (*trail, law), depth + 1)
        if not (inner := law.inner()):
            return law
        if (parts := parts + len(inner)) > limits.LAW_PARTS:
            raise InputError(tr("a law has more than {n} parts.", n=limits.LAW_PARTS))
        expanded = tuple(expand(part, trail, depth + 1) for part in inner)
        if isinstance(law, StressStrength) and not all(map(has_spread_of_values, expanded)):
            raise InputError(
                tr("stress and strength must be distributions, not fixed probabilities.")
            )
        return law.with_inner(expanded)

    return expand(law, (), 0)


def has_spread_of_values(law: Law) -> bool:
    return not any(isinstance(cause, TimelessLaw) for cause in law.causes())


def names_in(law: Law | str, named: Mapping[str, Law | str]) -> set[str]:
    """Every named law that `law` depends on."""
    if isinstance(law, str):
        return {law} | names_in(named[law], named)
    return {name for part in law.inner() for name in names_in(part, named)}

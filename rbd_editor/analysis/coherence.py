"""What is said of a system in which a failure can end the top event: one with NOT or XOR."""

from rbd_editor.analysis.nest import Nest
from rbd_editor.analysis.tree_structure import TreeStructure
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr


class NotCoherentError(InputError):
    """What was asked for holds only where no failure can mend the system."""


def why_not_coherent(nest: Nest) -> str:
    copy = next(copy for copy in nest.top.family(used_only=True) if copy.negates)
    assert isinstance(copy.structure, TreeStructure)
    gate = copy.diagram.pick(copy.structure.negations)[0]
    return tr(
        'The fault tree "{tree}" is not coherent: through the {kind} gate "{gate}", one more event '
        "may end its top event.",
        tree=copy.diagram.name,
        kind=gate.kind.upper(),
        gate=gate.label,
    )


def meaning_of_q() -> str:
    return tr(
        "Q is the chance that the top event is present at that time, and R that it is absent. The "
        "chance that it has occurred by then can be higher."
    )


def no_life() -> str:
    return tr("With NOT or XOR, R(t) is no law of life.")


def coherence_warning(nest: Nest) -> str:
    return f"{why_not_coherent(nest)} {meaning_of_q()}"

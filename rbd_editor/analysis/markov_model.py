"""The Markov chain of a system, with its states' names: a Markov diagram's own, or generated."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from rbd_editor.analysis.arguments import checked_count
from rbd_editor.analysis.chains import chain_of, chain_of_parts
from rbd_editor.analysis.nets.timing import chain_of_net, state_namer
from rbd_editor.analysis.repairables import Part, repairables_of
from rbd_editor.analysis.system import System
from rbd_editor.common import limits
from rbd_editor.common.i18n import tr
from rbd_editor.dynamic.markov.process import Chain, ChainProcess
from rbd_editor.model.blocks import Equipment, Standby
from rbd_editor.model.markov import MarkovDiagram
from rbd_editor.model.petri import PetriNet


@dataclass(frozen=True, eq=False)
class MarkovModel:
    """`crews` is None unless a repair may have to wait. `notes` say what the chain leaves out."""

    process: ChainProcess
    ids: tuple[str, ...]
    name: Callable[[int], str]
    generated: bool = False
    crews: int | None = None
    notes: tuple[str, ...] = ()

    @property
    def chain(self) -> Chain:
        return self.process.chain


# The figures, the curves and the working of one system share their solutions.
_known: WeakKeyDictionary[System, dict[int | None, MarkovModel]] = WeakKeyDictionary()


def markov_model(system: System, crews: int | None = None) -> MarkovModel:
    """`crews` overrides the project's."""
    if crews is None:
        crews = system.project.crews
    else:
        crews = checked_count(crews, tr("The number of crews"), 1, limits.GROUP_UNITS)
    models = _known.setdefault(system, {})
    if crews not in models:
        system.require_result()
        models[crews] = _drawn(system) or _generated(system, crews)
    return models[crews]


def _drawn(system: System) -> MarkovModel | None:
    diagram = system.diagram
    if isinstance(diagram, PetriNet):
        found = chain_of_net(diagram.with_delays(system.project.resolve), system.budget)
        numbers = tuple(f"S{number}" for number in range(len(found.chain)))
        process = ChainProcess(found.chain, system.budget)
        return MarkovModel(process, numbers, state_namer(diagram, found), generated=True)
    if not isinstance(diagram, MarkovDiagram) or system.forced:
        return None
    process = ChainProcess(chain_of(diagram), system.budget)
    ids = tuple(state.id for state in diagram.blocks)
    return MarkovModel(process, ids, lambda state: diagram.blocks[state].label)


def _generated(system: System, crews: int | None) -> MarkovModel:
    found = repairables_of(system)
    made = chain_of_parts(found.parts, found.formula, crews, system.budget)
    return MarkovModel(
        ChainProcess(made.chain, system.budget),
        tuple(f"S{number}" for number in range(len(made.chain))),
        made.name,
        generated=True,
        crews=crews if made.queues else None,
        notes=tuple(_notes(found.parts)),
    )


def _notes(parts: Sequence[Part]) -> Iterator[str]:
    live = [
        (part.block, part.share)
        for part in parts
        if not part.forced and isinstance(part.block, Equipment | Standby)
    ]
    plans = (block.maintenance for block, _ in live)
    if any(plan and (plan.delay or plan.stock or plan.every) for plan in plans):
        yield tr(
            "The chain counts corrective repair only. Delays, stocks and preventive replacement "
            "are left out; the simulation counts them."
        )
    if any(
        share != 1 and (isinstance(block, Standby) or block.k_and_n()[1] > 1)
        for block, share in live
    ):
        yield tr("A member of a common cause that has several units is repaired as a whole.")

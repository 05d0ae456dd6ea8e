"""The kinds of study that the window offers, in the order of its menu."""

from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.replacement import REPLACEMENT
from rbd_editor.gui.studies.simulation import SIMULATION
from rbd_editor.gui.studies.spares import SPARES
from rbd_editor.gui.studies.trade_off import TRADE_OFF
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.planning import ReplacementStudy, SparesStudy, TradeOffStudy
from rbd_editor.model.studies.simulation import SimulationStudy

KINDS: dict[type[Study], Kind] = {
    SimulationStudy: SIMULATION,
    SparesStudy: SPARES,
    ReplacementStudy: REPLACEMENT,
    TradeOffStudy: TRADE_OFF,
}

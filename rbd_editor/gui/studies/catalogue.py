"""The kinds of study that the window offers, in the order of its menu."""

from rbd_editor.gui.studies.accelerated import ACCELERATED_TEST
from rbd_editor.gui.studies.acceptance import ACCEPTANCE
from rbd_editor.gui.studies.allocation import ALLOCATION
from rbd_editor.gui.studies.arrangement import ARRANGEMENT
from rbd_editor.gui.studies.bayes import BAYES
from rbd_editor.gui.studies.comparison import COMPARISON
from rbd_editor.gui.studies.demonstration import DEMONSTRATION
from rbd_editor.gui.studies.derating import DERATING
from rbd_editor.gui.studies.fmeca.kind import FMECA
from rbd_editor.gui.studies.improvement import IMPROVEMENT
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.life_data import LIFE_DATA_FIT
from rbd_editor.gui.studies.life_test import LIFE_TEST
from rbd_editor.gui.studies.optimisation import OPTIMISATION
from rbd_editor.gui.studies.prediction import PREDICTION
from rbd_editor.gui.studies.replacement import REPLACEMENT
from rbd_editor.gui.studies.simulation import SIMULATION
from rbd_editor.gui.studies.spares import SPARES
from rbd_editor.gui.studies.stress_strength import STRESS_STRENGTH
from rbd_editor.gui.studies.trade_off import TRADE_OFF
from rbd_editor.gui.studies.up_down import UP_DOWN
from rbd_editor.gui.studies.voting import VOTING
from rbd_editor.model.studies.accelerated import AcceleratedStudy
from rbd_editor.model.studies.allocation import AllocationStudy, ImprovementStudy
from rbd_editor.model.studies.base import Study
from rbd_editor.model.studies.bayes import BayesStudy
from rbd_editor.model.studies.choosing import ArrangementStudy, ComparisonStudy, VotingStudy
from rbd_editor.model.studies.demonstrating import AcceptanceStudy, DemonstrationStudy
from rbd_editor.model.studies.derating import DeratingStudy
from rbd_editor.model.studies.fmeca import FmecaStudy
from rbd_editor.model.studies.interference import StressStrengthStudy
from rbd_editor.model.studies.life_data import LifeDataStudy
from rbd_editor.model.studies.life_tests import LifeTestStudy
from rbd_editor.model.studies.optimisation import OptimisationStudy
from rbd_editor.model.studies.planning import ReplacementStudy, SparesStudy, TradeOffStudy
from rbd_editor.model.studies.prediction import PredictionStudy
from rbd_editor.model.studies.simulation import SimulationStudy
from rbd_editor.model.studies.up_down import UpDownStudy

# These have a submenu of their own.
LIFE_DATA: dict[type[Study], Kind] = {
    LifeDataStudy: LIFE_DATA_FIT,
    AcceleratedStudy: ACCELERATED_TEST,
    UpDownStudy: UP_DOWN,
    LifeTestStudy: LIFE_TEST,
    DemonstrationStudy: DEMONSTRATION,
    AcceptanceStudy: ACCEPTANCE,
    BayesStudy: BAYES,
    StressStrengthStudy: STRESS_STRENGTH,
}
KINDS: dict[type[Study], Kind] = {
    SimulationStudy: SIMULATION,
    SparesStudy: SPARES,
    ReplacementStudy: REPLACEMENT,
    TradeOffStudy: TRADE_OFF,
    PredictionStudy: PREDICTION,
    FmecaStudy: FMECA,
    AllocationStudy: ALLOCATION,
    ImprovementStudy: IMPROVEMENT,
    ArrangementStudy: ARRANGEMENT,
    OptimisationStudy: OPTIMISATION,
    VotingStudy: VOTING,
    DeratingStudy: DERATING,
    ComparisonStudy: COMPARISON,
    **LIFE_DATA,
}
# A separator follows each in the menu: maintenance planning, then design.
ENDS_OF_GROUPS = (TradeOffStudy, ComparisonStudy)

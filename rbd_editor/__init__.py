"""Reliability block diagrams: load or build a project, and get exact results.

>>> import rbd_editor as rbd
>>> pump = rbd.law("exponential", rate=1e-3)
>>> round(rbd.life(rbd.parallel(pump, pump)).mttf, 6)
1500.0

The names in `__all__` are the public interface. They load on first use, and none loads Qt or
matplotlib until a report is written.
"""

import importlib
from typing import TYPE_CHECKING, Any

from rbd_editor.common.version import __version__

if TYPE_CHECKING:
    from rbd_editor.analysis.api import (
        chances,
        cut_sets,
        evaluate,
        importance,
        life,
        path_sets,
        solve,
        sweep,
    )
    from rbd_editor.analysis.availability import Availability, availability
    from rbd_editor.analysis.coherence import NotCoherentError
    from rbd_editor.analysis.common_cause import estimate_beta
    from rbd_editor.analysis.converting.api import to_block_diagram, to_fault_tree, to_petri_net
    from rbd_editor.analysis.evaluation import Evaluation
    from rbd_editor.analysis.life import Life
    from rbd_editor.analysis.maintainability import Maintainability, maintainability
    from rbd_editor.analysis.markov import Markov, markov
    from rbd_editor.analysis.needs_simulation import NeedsSimulationError
    from rbd_editor.analysis.nets.api import petri
    from rbd_editor.analysis.nets.reachability import Reachability
    from rbd_editor.analysis.prediction.result import Prediction
    from rbd_editor.analysis.simulation import Simulation, simulate
    from rbd_editor.common.errors import InputError, RbdError, TooComplexError
    from rbd_editor.design.allocation.api import allocate
    from rbd_editor.design.allocation.result import Allocation
    from rbd_editor.design.arrangement import Arrangement, arrange
    from rbd_editor.design.comparison import Comparison, compare
    from rbd_editor.design.derating.checks import Derating
    from rbd_editor.design.fmeca.criticality import Fmeca
    from rbd_editor.design.improvement.api import Improvement, improve
    from rbd_editor.design.optimisation.result import Optimum
    from rbd_editor.design.parts_list.revising import Revision
    from rbd_editor.design.replacement import Replacement, replacement
    from rbd_editor.design.spares import Spares, spares
    from rbd_editor.design.trade_off import TradeOff, trade_off
    from rbd_editor.design.voting import Voting, voting
    from rbd_editor.formats.derating.api import derating
    from rbd_editor.formats.exchange.contract import Imported
    from rbd_editor.formats.exchange.exporting import export_file
    from rbd_editor.formats.exchange.importing import import_file
    from rbd_editor.formats.fmeca.api import fmeca, write_fmeca
    from rbd_editor.formats.life_tables import read_life_data
    from rbd_editor.formats.networks.api import from_networkx, import_network, to_networkx
    from rbd_editor.formats.optimising import optimize
    from rbd_editor.formats.parts_list.api import export_parts, predict, revise, with_prediction
    from rbd_editor.formats.rbd import load, save
    from rbd_editor.lifedata.accelerated.api import alt, alt_from_lives
    from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
    from rbd_editor.lifedata.accelerated.known_lives import KnownLives
    from rbd_editor.lifedata.acceptance import Acceptance, acceptance
    from rbd_editor.lifedata.bayes import Bayes, bayes
    from rbd_editor.lifedata.data import LifeData, life_data
    from rbd_editor.lifedata.demonstration import Demonstration, demonstration
    from rbd_editor.lifedata.families import NoFitError
    from rbd_editor.lifedata.fitting.api import fit
    from rbd_editor.lifedata.fitting.modes import ModeFits, fit_modes
    from rbd_editor.lifedata.fitting.ranking import Ranking, rank_laws
    from rbd_editor.lifedata.fitting.result import Fit
    from rbd_editor.lifedata.kaplan_meier import KaplanMeier, kaplan_meier
    from rbd_editor.lifedata.life_table import LifeTable, life_table
    from rbd_editor.lifedata.life_test import LifeTest, mtbf
    from rbd_editor.lifedata.stress_strength import Interference, stress_strength
    from rbd_editor.lifedata.system_band import SystemBand, confidence_band
    from rbd_editor.lifedata.ties import refit, tie
    from rbd_editor.lifedata.up_down import UpDownLog, up_down_log
    from rbd_editor.model.compose import block, k_of_n, law, parallel, series
    from rbd_editor.model.markov_builder import markov_diagram
    from rbd_editor.model.petri_builder import petri_net, transition
    from rbd_editor.model.project import Project
    from rbd_editor.model.redundancy import (
        common_cause,
        group,
        load_sharing,
        shared,
        standby,
        subdiagram,
    )
    from rbd_editor.model.time_unit import with_time_unit
    from rbd_editor.model.tree_builder import event, fault_tree, gate
    from rbd_editor.present.api import explain
    from rbd_editor.report.api import result_tables, write_picture, write_report, write_results

__all__ = [
    "AcceleratedFit",
    "Acceptance",
    "Allocation",
    "Arrangement",
    "Availability",
    "Bayes",
    "Comparison",
    "Demonstration",
    "Derating",
    "Evaluation",
    "Fit",
    "Fmeca",
    "Imported",
    "Improvement",
    "InputError",
    "Interference",
    "KaplanMeier",
    "KnownLives",
    "Life",
    "LifeData",
    "LifeTable",
    "LifeTest",
    "Maintainability",
    "Markov",
    "ModeFits",
    "NeedsSimulationError",
    "NoFitError",
    "NotCoherentError",
    "Optimum",
    "Prediction",
    "Project",
    "Ranking",
    "RbdError",
    "Reachability",
    "Replacement",
    "Revision",
    "Simulation",
    "Spares",
    "SystemBand",
    "TooComplexError",
    "TradeOff",
    "UpDownLog",
    "Voting",
    "__version__",
    "acceptance",
    "allocate",
    "alt",
    "alt_from_lives",
    "arrange",
    "availability",
    "bayes",
    "block",
    "chances",
    "common_cause",
    "compare",
    "confidence_band",
    "cut_sets",
    "demonstration",
    "derating",
    "estimate_beta",
    "evaluate",
    "event",
    "explain",
    "export_file",
    "export_parts",
    "fault_tree",
    "fit",
    "fit_modes",
    "fmeca",
    "from_networkx",
    "gate",
    "group",
    "import_file",
    "import_network",
    "importance",
    "improve",
    "k_of_n",
    "kaplan_meier",
    "law",
    "life",
    "life_data",
    "life_table",
    "load",
    "load_sharing",
    "maintainability",
    "markov",
    "markov_diagram",
    "mtbf",
    "optimize",
    "parallel",
    "path_sets",
    "petri",
    "petri_net",
    "predict",
    "rank_laws",
    "read_life_data",
    "refit",
    "replacement",
    "result_tables",
    "revise",
    "save",
    "series",
    "shared",
    "simulate",
    "solve",
    "spares",
    "standby",
    "stress_strength",
    "subdiagram",
    "sweep",
    "tie",
    "to_block_diagram",
    "to_fault_tree",
    "to_networkx",
    "to_petri_net",
    "trade_off",
    "transition",
    "up_down_log",
    "voting",
    "with_prediction",
    "with_time_unit",
    "write_fmeca",
    "write_picture",
    "write_report",
    "write_results",
]

_HOMES = {
    "analysis.api": (
        "chances",
        "cut_sets",
        "evaluate",
        "importance",
        "life",
        "path_sets",
        "solve",
        "sweep",
    ),
    "analysis.availability": ("Availability", "availability"),
    "analysis.maintainability": ("Maintainability", "maintainability"),
    "analysis.needs_simulation": ("NeedsSimulationError",),
    "analysis.common_cause": ("estimate_beta",),
    "analysis.coherence": ("NotCoherentError",),
    "analysis.converting.api": ("to_block_diagram", "to_fault_tree", "to_petri_net"),
    "analysis.nets.api": ("petri",),
    "analysis.nets.reachability": ("Reachability",),
    "model.petri_builder": ("petri_net", "transition"),
    "analysis.evaluation": ("Evaluation",),
    "analysis.life": ("Life",),
    "analysis.markov": ("Markov", "markov"),
    "analysis.simulation": ("Simulation", "simulate"),
    "common.errors": ("InputError", "RbdError", "TooComplexError"),
    "design.arrangement": ("Arrangement", "arrange"),
    "design.comparison": ("Comparison", "compare"),
    "design.voting": ("Voting", "voting"),
    "design.allocation.api": ("allocate",),
    "design.allocation.result": ("Allocation",),
    "design.improvement.api": ("Improvement", "improve"),
    "design.replacement": ("Replacement", "replacement"),
    "design.spares": ("Spares", "spares"),
    "lifedata.accelerated.api": ("alt", "alt_from_lives"),
    "lifedata.accelerated.joint": ("AcceleratedFit",),
    "lifedata.accelerated.known_lives": ("KnownLives",),
    "lifedata.data": ("LifeData", "life_data"),
    "lifedata.families": ("NoFitError",),
    "lifedata.fitting.api": ("fit",),
    "lifedata.fitting.modes": ("ModeFits", "fit_modes"),
    "lifedata.fitting.ranking": ("Ranking", "rank_laws"),
    "lifedata.fitting.result": ("Fit",),
    "formats.exchange.contract": ("Imported",),
    "formats.exchange.exporting": ("export_file",),
    "formats.exchange.importing": ("import_file",),
    "design.fmeca.criticality": ("Fmeca",),
    "formats.fmeca.api": ("fmeca", "write_fmeca"),
    "formats.life_tables": ("read_life_data",),
    "design.trade_off": ("TradeOff", "trade_off"),
    "design.optimisation.result": ("Optimum",),
    "formats.networks.api": ("from_networkx", "import_network", "to_networkx"),
    "formats.optimising": ("optimize",),
    "analysis.prediction.result": ("Prediction",),
    "design.parts_list.revising": ("Revision",),
    "formats.parts_list.api": ("export_parts", "predict", "revise", "with_prediction"),
    "formats.rbd": ("load", "save"),
    "lifedata.life_test": ("LifeTest", "mtbf"),
    "lifedata.demonstration": ("Demonstration", "demonstration"),
    "lifedata.acceptance": ("Acceptance", "acceptance"),
    "lifedata.bayes": ("Bayes", "bayes"),
    "lifedata.stress_strength": ("Interference", "stress_strength"),
    "lifedata.kaplan_meier": ("KaplanMeier", "kaplan_meier"),
    "lifedata.life_table": ("LifeTable", "life_table"),
    "lifedata.system_band": ("SystemBand", "confidence_band"),
    "lifedata.ties": ("refit", "tie"),
    "design.derating.checks": ("Derating",),
    "formats.derating.api": ("derating",),
    "lifedata.up_down": ("UpDownLog", "up_down_log"),
    "model.compose": ("block", "k_of_n", "law", "parallel", "series"),
    "model.markov_builder": ("markov_diagram",),
    "model.project": ("Project",),
    "model.redundancy": (
        "common_cause",
        "group",
        "load_sharing",
        "shared",
        "standby",
        "subdiagram",
    ),
    "model.time_unit": ("with_time_unit",),
    "model.tree_builder": ("event", "fault_tree", "gate"),
    "present.api": ("explain",),
    "report.api": ("result_tables", "write_picture", "write_report", "write_results"),
}


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(importlib.import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

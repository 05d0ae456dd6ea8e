"""The simulation that stands in, unasked, where a net has no exact availability."""

from weakref import WeakKeyDictionary

from rbd_editor.analysis.simulation import RUNS, Simulation, simulate_system
from rbd_editor.analysis.simulation_model import simulated
from rbd_editor.analysis.system import System
from rbd_editor.common.errors import TooComplexError
from rbd_editor.common.i18n import tr

# By the events that are expected, not by the clock.
_SECONDS, _MOST_SECONDS = 2, 20
_FEWEST_RUNS = 500
_AN_INSTANT = 1e-50
_known: WeakKeyDictionary[System, dict[tuple[float, int | None], Simulation]] = WeakKeyDictionary()


def unasked_simulation(system: System, time: float, crews: int | None = None) -> Simulation:
    time, known = max(time, _AN_INSTANT), _known.setdefault(system, {})
    if (time, crews) not in known:
        cost = simulated(system, time, crews or system.project.crews).workload.seconds_a_run
        if cost * _FEWEST_RUNS > _MOST_SECONDS:
            message = tr(
                "The net would take long to simulate. Use the simulation (Simulate in the window, "
                "or rbd simulate)."
            )
            raise TooComplexError(message)
        runs = int(float(f"{min(max(_SECONDS / cost, _FEWEST_RUNS), RUNS):.1g}"))
        known[time, crews] = simulate_system(system, time, runs, crews=crews)
    return known[time, crews]

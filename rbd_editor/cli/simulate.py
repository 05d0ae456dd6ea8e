"""`rbd simulate`."""

import contextlib
import dataclasses
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.options import (
    Crews,
    DiagramName,
    Failed,
    File,
    Json,
    Time,
    Working,
    opened_system,
)
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.present.listing import is_in_full

if TYPE_CHECKING:
    from rbd_editor.analysis.simulation import Simulation

HELP = tr("Simulate any laws, with crews, spares, delays, preventive replacement and costs.")


def run(
    file: File,
    time: Time = None,
    runs: Annotated[int, typer.Option(metavar="N", help=tr("How many missions."))] = 10_000,
    seed: Annotated[
        int, typer.Option(metavar="S", help=tr("The same seed gives the same result."))
    ] = 0,
    crews: Crews = None,
    jobs: Annotated[
        int | None,
        typer.Option(metavar="N", help=tr("Processes. Default: all cores, for a long simulation.")),
    ] = None,
    scheduler: Annotated[
        str | None,
        typer.Option(metavar="ADDRESS", help=tr("Run on the Dask cluster with this scheduler.")),
    ] = None,
    failed: Failed = None,
    working: Working = None,
    diagram: DiagramName = None,
    json: Json = False,
) -> None:
    from rbd_editor.analysis.simulation import simulate_system
    from rbd_editor.cli.cluster import cluster_at
    from rbd_editor.present.simulation import simulation_sections

    with contextlib.ExitStack() as stack:
        executor = None
        system = stack.enter_context(opened_system(file, diagram, None, failed, working, time=time))
        if scheduler is not None:
            executor, threads = stack.enter_context(cluster_at(scheduler))
            jobs = threads if jobs is None else jobs
        stack.enter_context(_progress_bar(system.budget))
        result = simulate_system(system, time, runs, seed, crews, jobs, executor)
    if json:
        print_json({"diagram": system.diagram.name} | _data(result))
    else:
        print_sections(simulation_sections(result, plots=is_in_full(), of_tree=system.is_tree))


@contextlib.contextmanager
def _progress_bar(budget: Budget) -> Iterator[None]:
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(tr("Simulating"), total=1)
        budget.on_progress = lambda share: bar.update(task, completed=share)
        yield


def _data(result: "Simulation") -> dict[str, Any]:
    def listed(fields: list[tuple[str, Any]]) -> dict[str, Any]:
        return {key: x.tolist() if hasattr(x, "tolist") else x for key, x in fields}

    data = dataclasses.asdict(result, dict_factory=listed)
    data["timeline"]["blocks"] = {name: x.tolist() for name, x in result.timeline.blocks.items()}
    return data

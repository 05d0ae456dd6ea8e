"""Seeds, processes, clusters, progress, memory and limits."""

import json
import multiprocessing
import socket
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import dask
import pytest
from distributed import LocalCluster

import rbd_editor as rbd
from rbd_editor.analysis.simulation import simulate_system
from rbd_editor.analysis.system import System
from rbd_editor.cli.simulate import _data
from rbd_editor.common.budget import Budget, CancelledError
from rbd_editor.dynamic.simulation import dispatch, renewals
from tests.builders import BRIDGE, exponential, fixed, project_of, weibull
from tests.command_line import exit_status
from tests.repairable_mixtures import constant, lognormal

UNIT = {"kind": "component", "life": weibull(1.5, 10), "repair": lognormal(0, 0.5)}
PLANT = project_of(BRIDGE, UNIT, {"mission_time": 8, "crews": 2, "downtime_cost": 0.1})
RUNS = 30_000


@pytest.fixture(scope="module")
def alone():
    return _data(rbd.simulate(PLANT, runs=RUNS, seed=5, jobs=1))


@pytest.fixture
def command(tmp_path, capsys):
    rbd.save(PLANT, file := tmp_path / "plant.rbd")

    def run(words, status=0):
        code = exit_status(["rbd", "simulate", str(file), *words.split()])
        out, err = capsys.readouterr()
        assert code == status, err
        return err if status else out

    return run


def test_another_seed_gives_another_result(alone):
    assert _data(rbd.simulate(PLANT, runs=RUNS, seed=6))["downtime"] != alone["downtime"]


def test_threads_give_the_same(alone):
    with ThreadPoolExecutor(3) as threads:
        assert _data(rbd.simulate(PLANT, runs=RUNS, seed=5, executor=threads)) == alone


def test_processes_started_from_a_thread_give_the_same(alone):
    children = []
    budget = Budget(on_progress=lambda _: children.append(len(multiprocessing.active_children())))
    with ThreadPoolExecutor(1) as thread:
        running = thread.submit(
            simulate_system, System(PLANT, budget=budget), None, RUNS, 5, jobs=2
        )
    assert _data(running.result()) == alone
    assert (min(children), multiprocessing.active_children()) == (2, [])


def test_a_script_without_a_guard_runs_once(tmp_path, alone):
    rbd.save(PLANT, tmp_path / "plant.rbd")
    (script := tmp_path / "script.py").write_text(
        "import rbd_editor as rbd\n"
        "print('started', flush=True)\n"
        f"print(rbd.simulate(rbd.load('plant.rbd'), runs={RUNS}, seed=5, jobs=2).downtime.value)\n"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["started", str(alone["downtime"]["value"])], "")


def test_the_work_is_finished_when_a_process_is_killed(alone):
    def kill(_share):
        for child in multiprocessing.active_children()[:1]:
            child.kill()

    system = System(PLANT, budget=Budget())
    system.budget.check = lambda share=None: kill(share)
    assert _data(simulate_system(system, None, RUNS, 5, jobs=2)) == alone


def test_where_no_process_can_be_started(alone, monkeypatch):
    def refuse(jobs):
        raise PermissionError

    monkeypatch.setattr(dispatch, "local_processes", refuse)
    assert _data(rbd.simulate(PLANT, runs=RUNS, seed=5, jobs=2)) == alone


def test_a_dask_cluster_gives_the_same(alone, command):
    quiet = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
    }
    with LocalCluster(n_workers=0, threads_per_worker=2, **quiet) as cluster:
        words = f"--runs {RUNS} --seed 5 --json --scheduler {cluster.scheduler_address}"
        assert "has no worker" in command(words, 2)
        cluster.scale(1)
        cluster.wait_for_workers(1)
        found = json.loads(command(words))
        assert cluster.scheduler.n_tasks == 4
    assert found == json.loads(json.dumps({"diagram": "System"} | alone))


def test_a_scheduler_that_does_not_answer(command):
    with socket.socket() as taken, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        taken.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{taken.getsockname()[1]}"
        assert f"No Dask scheduler can be reached at {address}" in command(
            f"--scheduler {address}", 2
        )


def test_without_dask(command, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert 'extra "cluster"' in command("--scheduler inproc://none", 2)


def test_the_command_prints_tables(command):
    text = command("--runs 200 --crews 1")
    assert all(
        words in text for words in ("Mission availability", "1 repair crew.", "Cost of a run")
    )


def test_progress_rises_to_one():
    shares = []
    simulate_system(System(PLANT, budget=Budget(on_progress=shares.append)), None, RUNS, jobs=1)
    assert shares == sorted(shares) and len(set(shares)) > 4 and shares[-1] == 1


@pytest.mark.parametrize("jobs", [1, 2])
def test_cancel(jobs):
    budget = Budget(on_progress=lambda _: budget.cancel())
    with pytest.raises(CancelledError):
        simulate_system(System(PLANT, budget=budget), None, 10**9, jobs=jobs)
    assert multiprocessing.active_children() == []


def test_memory_does_not_grow_with_the_runs():
    def peak(runs):
        tracemalloc.start()
        rbd.simulate(project_of(BRIDGE, UNIT), 8, runs=runs, jobs=1)
        try:
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(400_000) < 1.2 * peak(16_384)


@pytest.mark.parametrize(
    "block",
    [
        {"life": constant(0), "repair": constant(0)},
        {"life": exponential(1e9), "repair": exponential(1e9)},
        {"life": {"kind": "normal", "mean": -50, "sd": 1}, "repair": constant(0)},
        {"life": exponential(1), "maintenance": {"every": 1e-9}},
        {
            **UNIT,
            "kind": "load_sharing",
            "n": 9,
            "k": 1,
            "exponent": 10,
            "life": exponential(1e3),
            "repair": exponential(1e4),
        },
        {"life": exponential(1), "maintenance": {"every": 1e-6, "policy": "interval"}},
    ],
)
def test_endless_events_are_refused_before_any_run(block):
    project = project_of("start>A,B>end", UNIT, B={"kind": "component", **block})
    with pytest.raises(rbd.TooComplexError, match=r'would have about .* in block "B"'):
        rbd.simulate(project, 10)


def test_a_chain_that_is_too_fast_is_refused_and_one_that_soon_rests_is_not():
    def chain(*transitions):
        links = [{"from": a, "to": b, "rate": rate} for a, b, rate in transitions]
        states = [{"id": "a"}, {"id": "b"}, {"id": "c", "up": False}]
        diagram = {"type": "markov", "states": states, "transitions": links}
        return rbd.Project.model_validate({"diagrams": [diagram]})

    with pytest.raises(rbd.TooComplexError, match="would have about"):
        rbd.simulate(chain(("a", "b", 1e9), ("b", "a", 1e9)), 10)
    resting = chain(("a", "b", 1e9), ("b", "a", 1e9), ("b", "c", 1e8))
    assert rbd.simulate(resting, 10, runs=50).reliability.value == 0


def test_a_run_that_goes_far_past_the_limit_is_stopped(monkeypatch):
    monkeypatch.setattr(renewals, "MOST_EVENTS", 1)
    with pytest.raises(rbd.TooComplexError, match="A run does not end"):
        rbd.simulate(project_of(BRIDGE, UNIT), 100, runs=1000)


def test_repairs_too_brief_for_the_run_are_pointed_out():
    project = project_of("start>A>end", {**UNIT, "life": exponential(1e-15)})
    assert 'repairs of block "A"' in rbd.simulate(project, 1e16, runs=5).warnings[0]
    assert not rbd.simulate(project, 1e9, runs=5).warnings


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--runs 0", "number of runs must be"),
        ("--seed -1", "seed must be"),
        ("--jobs 0", "number of jobs must be"),
        ("--crews 0", "number of crews must be"),
        ("--time 0", "greater than 0"),
        ("--time nan", "time must be between"),
    ],
)
def test_bad_options(command, words, message):
    assert message in (error := command(words, 2)) and "plant.rbd" in error


def test_a_wait_needs_a_law_of_time():
    with pytest.raises(rbd.InputError, match=r'block "A".* law of time'):
        rbd.simulate(project_of("start>A>end", {**UNIT, "repair": fixed(0.5)}))
    stocks = {"stocks": {"S": {"spares": 1, "lead_time": fixed(0.5)}}}
    with pytest.raises(rbd.InputError, match=r'stock "S".* law of time'):
        rbd.simulate(project_of("start>A>end", {**UNIT, "maintenance": {"stock": "S"}}, stocks))

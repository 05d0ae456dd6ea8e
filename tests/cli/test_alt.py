import math

import pytest

import rbd_editor as rbd
from tests.cli.test_commands import run  # noqa: F401

# ruff: noqa: F811

# Exponential means of 400 h at 80 °C and 20 h at 120 °C.
ROWS = (80, 100, "F"), (80, 300, "F"), (80, 400, "S"), (120, 10, "F"), (120, 30, "F")
ENERGY = 8.617333262e-5 * math.log(20) / (1 / 353.15 - 1 / 393.15)


@pytest.fixture
def table(tmp_path):
    def write(heading="stress", factor=1, offset=0, rows=ROWS):
        lines = [f"{stress * factor + offset},{time},{status}" for stress, time, status in rows]
        (path := tmp_path / "oven.csv").write_text(
            "\n".join([f"{heading},time,status", *lines]), encoding="utf-8"
        )
        return f"alt {path.as_posix()} --law exponential --relation"

    return write


@pytest.mark.parametrize(
    ("heading", "factor", "offset", "use"),
    [
        ("stress", 1, 0, "80"),
        ("温度(℃)", 1, 0, "353.15K"),
        ("Temperature (K)", 1, 273.15, "353.15"),
        ("temp_K", 1, 273.15, "80C"),
        ("Temperature / K", 1, 273.15, "353.15"),
        ("Kelvin", 1, 273.15, "176°F"),
        ("Temp °F", 1.8, 32, "176"),
        ("Temperature [deg F]", 1.8, 32, "176"),
    ],
)
def test_the_heading_gives_the_scale(run, table, heading, factor, offset, use):
    found = run(f"{table(heading, factor, offset)} arrhenius --use {use} --time 40 --json")
    assert found["activation_energy"] == pytest.approx(ENERGY)
    assert found["law"] == {"kind": "exponential", "rate": pytest.approx(1 / 400)}
    assert found["points"][0]["reliability"] == pytest.approx(math.exp(-0.1))
    assert found["levels"][1]["acceleration_factor"]["value"] == pytest.approx(20)


def test_python_reads_the_scale_too(table, tmp_path):
    table("Temperature (K)", 1, 273.15)
    fit = rbd.alt(rbd.read_life_data(tmp_path / "oven.csv"), "exponential", "arrhenius", 353.15)
    assert fit.activation_energy == pytest.approx(ENERGY)


def test_bad_input(run, table):
    assert "inverse power" in run(f"{table('Voltage (kV)')} arrhenius --use 5", status=2)
    assert "Exponent" in run(f"{table('Voltage (kV)')} inverse_power --use 5kV")
    assert "bare number" in run(f"{table('Voltage (kV)')} inverse_power --use 5V", status=2)
    words = f"{table(offset=-80)} inverse_power --use 5"
    assert "oven.csv: row 2: the stress must be above 0" in run(words, status=2)
    assert "absolute zero" in run(f"{table()} arrhenius --use -300", status=2)
    assert "no shape to fix" in run(f"{table()} arrhenius --use 30 --fix shape=2", status=2)


def test_known_lives(run, tmp_path):
    (path := tmp_path / "lives.csv").write_text("stress,life\n40,340.24\n60,293.11\n70,208.56\n")
    words = f"alt {path.as_posix()} --lives --relation arrhenius --use 25"
    found = run(f"{words} --json")
    assert (found["activation_energy"], found["law"]) == (pytest.approx(0.137, abs=5e-4), None)
    assert run(f"{words} --fix shape=2 --json")["law"]["scale"] == pytest.approx(found["life"])
    assert "0.137341 eV" in run(words)

import pytest

from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.numbers import format_number, format_reliability
from rbd_editor.common.records import Dimension

TIME, RATE, CHANCE, PLAIN = Dimension.TIME, Dimension.RATE, Dimension.PROBABILITY, Dimension.PLAIN


@pytest.mark.parametrize(
    ("text", "dimension", "value"),
    [
        ("2e-6", RATE, 2e-6),
        (" 2E-06 ", RATE, 2e-6),
        ("2,5e-6", RATE, 2.5e-6),
        ("2×10⁻⁶", RATE, 2e-6),
        ("10⁶", TIME, 1e6),
        ("0,95", CHANCE, 0.95),
        ("0,950", PLAIN, 0.95),
        ("1,000", CHANCE, 1),
        ("99.9%", CHANCE, 0.999),
        ("99,9 ％", CHANCE, 0.999),
        ("20 ppm", CHANCE, 2e-5),
        ("０．９５", CHANCE, 0.95),
        ("0。95", CHANCE, 0.95),
        ("500 FIT", RATE, 5e-7),
        ("3fpmh", RATE, 3e-6),
        ("0.2%/1000 h", RATE, 2e-6),
        ("4 per 1e6 hours", RATE, 4e-6),
        ("8.76/y", RATE, 1e-3),
        ("1/5000", RATE, 2e-4),
        ("5 y", TIME, 43800),
        ("3天", TIME, 72),
        ("90 min", TIME, 1.5),
        ("1,000", TIME, 1000),
        ("1.000", TIME, 1),
        ("1 000 000", TIME, 1e6),
        ("1,234,567.5", TIME, 1234567.5),
        ("1.234,5", TIME, 1234.5),
        ("1.234.567", TIME, 1234567),
        ("−3", PLAIN, -3),
    ],
)
def test_what_engineers_type(text, dimension, value):
    assert read_number(text, dimension).value == value


def test_units_follow_the_project():
    assert read_number("500 FIT", RATE, "y").value == 500e-9 * 8760
    assert read_number("100 mi", TIME, "km").value == 160.9344
    with pytest.raises(InputError, match="cycles"):
        read_number("5 y", TIME, "cycles")


def test_a_conversion_or_an_ambiguity_is_flagged():
    assert [read_number(text, TIME).plain for text in ("1000", "1,000", "5 y")] == [
        True,
        False,
        False,
    ]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "abc",
        "nan",
        "inf",
        "1e",
        "1e999",
        "1e-999",
        "1..2",
        "1,2,3",
        "1 2",
        "5 FIT",
        "1/0",
        "5%",
        "1e1000",
    ],
)
def test_what_is_no_time(text):
    with pytest.raises(InputError):
        read_number(text, TIME)


@pytest.mark.parametrize(
    ("r", "q", "text"),
    [
        (0.994780625, 0.005219375, "0.994780625"),
        (1 - 1.3e-9, 1.3e-9, "0.9999999987"),
        (1, 2e-18, "1 − 2e-18"),
        (1, 0, "1"),
        (2.5e-87, 1, "2.5e-87"),
        (0, 1, "0"),
    ],
)
def test_a_reliability_never_rounds_to_one(r, q, text):
    assert format_reliability(r, q) == text


def test_plain_numbers():
    assert [format_number(x) for x in (1000, 1e7, 0.001, 2e-4, 1234.56789)] == [
        "1000",
        "1e7",
        "0.001",
        "2e-4",
        "1234.57",
    ]

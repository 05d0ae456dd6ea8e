"""One project's diagrams added to another keep their figures, and tie nothing by chance."""

import random

import pytest

from rbd_editor.common.errors import InputError
from rbd_editor.model.joining import joined
from tests.builders import exponential, project_of, single
from tests.exchange.files import q_of
from tests.mixtures import small_projects
from tests.trees.forest import random_trees


def test_namesakes_among_diagrams_and_shared_items_stay_apart():
    rng = random.Random(1)
    for kinds in (small_projects, random_trees):
        for ours, theirs in zip(kinds(rng, 5), kinds(rng, 5), strict=True):
            both, name, notes = joined(ours, theirs)
            assert (name, notes) == (f"{theirs.diagram().name} (2)", [])
            assert set(both.shared) == {"X", "Y", "X (2)", "Y (2)"}
            assert (q_of(both), q_of(both, diagram=name)) == (q_of(ours), q_of(theirs))


def test_two_laws_of_one_name_stay_apart():
    ours, theirs = (
        project_of("start>A>end", "pump", {"laws": {"pump": exponential(rate)}}) for rate in (1, 2)
    )
    both, name, _ = joined(ours, theirs)
    assert (q_of(both), q_of(both, diagram=name)) == (q_of(ours), q_of(theirs))


def test_its_times_are_converted_and_what_does_not_come_along_is_named():
    ours = single(0.9, mission_time=48, description="Ours.")
    theirs = single(exponential(0.1), time_unit="d", mission_time=5, crews=1, description="Draft.")
    both, name, notes = joined(ours, theirs)
    assert q_of(both, diagram=name) == pytest.approx(q_of(theirs, 2), rel=1e-12)
    assert both.description == "Ours.\n\nSystem (2): Draft."
    assert notes == [
        "Its mission time was 120 h; this project's applies.",
        "It had another number of repair crews; this project's applies.",
    ]


def test_times_that_measure_something_else_are_refused_unless_nothing_ages():
    ours = single(0.9, time_unit="km")
    with pytest.raises(InputError, match="Its times are in h, which cannot be converted to km"):
        joined(ours, single(exponential(1)))
    both, name, _ = joined(ours, single(0.75))
    assert (both.time_unit, q_of(both, diagram=name)) == ("km", 0.25)

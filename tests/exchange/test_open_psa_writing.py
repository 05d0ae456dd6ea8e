"""What is written reads back with the same figures, here and in SCRAM."""

import random

import pytest

import rbd_editor as rbd
from rbd_editor.common.errors import RbdError
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.model.project import Project
from tests.builders import BRIDGE, exponential, fixed, project_of, single, vote, weibull
from tests.exchange.files import needs_scram, q_of, scram
from tests.mixtures import small_projects
from tests.trees.forest import ANY, random_trees, tree_project

LIFE = weibull(1.5, 900)
MISSION = {"mission_time": 400}
STANDBY = {"kind": "standby", "units": [{"life": LIFE}] * 2}


def units(**keys):
    return single({"kind": "group", "n": 5, "k": 2, "life": LIFE, **keys}, **MISSION)


def with_cause(life):
    data = project_of("start>A,B>end", life, MISSION).model_dump(by_alias=True)
    data["diagrams"][0]["common_causes"] = [{"name": "C", "beta": 0.3, "members": ["A", "B"]}]
    return Project.model_validate(data)


AT_ALL_TIMES = {
    "bridge": project_of(BRIDGE, LIFE, MISSION),
    "two-way": project_of("start>A,B A>C B>D A=E=B C,D>end", exponential(1e-3), MISSION),
    "vote": project_of("start>A,B,C>V>end", LIFE, MISSION, V=vote(2)),
    "duty": single({"kind": "component", "life": LIFE | {"location": 30}, "duty": 0.5}, **MISSION),
    "aged": single(exponential(1e-3) | {"location": -200}, **MISSION),
    "bathtub": single(
        {"kind": "competing", "parts": [fixed(0.99), LIFE, exponential(1e-4)]}, **MISSION
    ),
    "limited": single({"kind": "limited", "share": 0.1, "shape": 2, "scale": 300}, **MISSION),
    "group": units(beta=0.1),
    "group in series": units(k=5),
    "row": units(rule="consecutive_good"),
    "ring": units(rule="consecutive_failed", circular=True, beta=0.2),
    "whole ring": units(rule="consecutive_good", circular=True, k=5),
    "cause": with_cause(LIFE),
    "cause of fixed": with_cause(0.9),
    "forced": project_of(
        "start>A,B>C>end", LIFE, MISSION, A={"kind": "component", "life": LIFE, "forced": "failed"}
    ),
    "xor": tree_project("Top=xor:A,B,C,D,G G=not:H H=2:A,B,On", On=True),
}
AT_THE_MISSION_TIME = {
    **{kind: single(law.typical(500).model_dump(), **MISSION) for kind, law in LAWS.items()},
    **{f"cause of {kind}": with_cause(law.typical(500).model_dump()) for kind, law in LAWS.items()},
    "standby": Project.model_validate(
        {
            **MISSION,
            "diagrams": [{"type": "fault_tree", "top": "S", "events": [{"id": "S", **STANDBY}]}],
        }
    ),
    "large group": units(n=5000, k=3720),
}


def random_projects():
    rng = random.Random(4)
    return [*small_projects(rng, 6), *random_trees(rng, 6, ANY)]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.xml"


@pytest.mark.parametrize("name", AT_ALL_TIMES)
def test_it_reads_back_with_the_same_figures_at_all_times(name, path):
    rbd.export_file(project := AT_ALL_TIMES[name], path)
    imported = rbd.import_file(path)
    assert (len(imported.project.diagrams), imported.notes) == (1, [])
    for time in (None, 20, 2000):
        assert q_of(imported, time) == pytest.approx(q_of(project, time), rel=1e-12)


@pytest.mark.parametrize("name", AT_THE_MISSION_TIME)
def test_any_law_holds_at_the_mission_time_and_at_no_other_is_wrong(name, path):
    notes = rbd.export_file(project := AT_THE_MISSION_TIME[name], path)
    assert q_of(rbd.import_file(path)) == pytest.approx(q_of(project), rel=1e-12)
    if any("no formula" in note for note in notes):
        with pytest.raises(RbdError, match="holds at 400 h only"):
            rbd.import_file(path, time=600)
    else:
        assert q_of(rbd.import_file(path, time=600)) == pytest.approx(q_of(project, 600), rel=1e-12)


def test_random_nests_with_shared_items_and_causes_read_back(path):
    for project in random_projects():
        rbd.export_file(project, path)
        assert q_of(rbd.import_file(path), 0.7) == pytest.approx(q_of(project, 0.7), rel=1e-12)


@needs_scram
def test_scram_accepts_it_and_agrees(path):
    laws = [AT_THE_MISSION_TIME[kind] for kind in LAWS]
    for project in [*AT_ALL_TIMES.values(), *laws, *random_projects()]:
        rbd.export_file(project, path)
        assert scram(path, project.mission_time) == pytest.approx(q_of(project), rel=1e-5)


NAMES = ["泵_1", "1st", "a.b", "a_b", "x--y-", "<b>", "&'\"", "ポンプ", "🙂", "É\x01"]


@pytest.mark.parametrize("judge", ["back", pytest.param("scram", marks=needs_scram)])
def test_any_name_becomes_an_identifier_and_stays_as_the_label(judge, path):
    tree = {
        "name": "My plant.",
        "type": "fault_tree",
        "top": "top event",
        "gates": [{"id": "top event", "kind": "and", "inputs": NAMES}],
        "events": [{"id": name, "life": fixed(0.5), "description": "One\ntwo"} for name in NAMES],
    }
    notes = rbd.export_file(Project.model_validate({"title": "\t", "diagrams": [tree]}), path)
    assert notes[0].startswith('Renamed, as Open-PSA allows fewer characters: "1st", "a.b"')
    if judge == "scram":
        assert scram(path, 1) == pytest.approx(0.5**10, rel=1e-5)
    else:
        back = rbd.import_file(path).project.diagram().events
        assert [one.label for one in back] == [*NAMES[:-1], "É"]
        assert {one.description for one in back} == {"One two"}


def test_the_title_and_description_come_back(path):
    rbd.export_file(single(0.9, title="泵站", description="Draft & <b>."), path)
    back = rbd.import_file(path).project
    assert (back.title, back.description) == ("泵站", "Draft & <b>.")


def test_times_go_out_in_hours(path):
    project = single(exponential(0.1), time_unit="y", mission_time=2)
    assert "converted from y to hours" in rbd.export_file(project, path)[0]
    back = rbd.import_file(path).project
    assert (back.mission_time, q_of(back)) == (17520, pytest.approx(q_of(project), rel=1e-12))
    assert "each of your km is an hour" in rbd.export_file(project.changed(time_unit="km"), path)[0]


def test_it_says_what_the_format_cannot_hold(path):
    repaired = {"kind": "component", "life": LIFE, "repair": exponential(1)}
    notes = rbd.export_file(project_of("start>A>end", LIFE, MISSION, A=repaired, Loose=0.5), path)
    assert notes == [
        "Give the other program the mission time, 400 h.",
        'Repair and maintenance are left out: "A".',
        'Left out, as the top does not depend on them: "Loose".',
    ]


def test_what_has_no_tree_is_refused_and_writes_nothing(path):
    chain = {"type": "markov", "states": [{"id": "Up"}]}
    for project, said in [
        (Project.model_validate({"diagrams": [chain]}), "has no fault tree"),
        (project_of("start>A B>end"), "No path"),
        (tree_project("Top=and:A,G G=or:"), "G"),
    ]:
        with pytest.raises(RbdError, match=said):
            rbd.export_file(project, path)
    assert not path.exists()

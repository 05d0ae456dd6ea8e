import errno
import json
import os

import jsonschema
import pytest

import rbd_editor as rbd
from rbd_editor.common import limits
from rbd_editor.common.bundled import RESOURCES, example_files
from rbd_editor.formats.rbd import json_schema, to_bytes
from rbd_editor.laws.catalogue import LAWS
from tests.builders import single

# Every key of version 1. This text must keep opening, whole, in every later release.
VERSION_1 = """\
{
  "format": "rbd",
  "version": 1,
  "title": "泵站 \\"A\\"",
  "author": "Plant engineering",
  "revision": "B",
  "description": "Two\\nlines",
  "time_unit": "d",
  "mission_time": 1000,
  "required_reliability": 0.9,
  "age": 10,
  "life_reliability": 0.95,
  "method": "decomposition",
  "pivot": "P1",
  "colouring": "unreliability",
  "laws": {
    "pump": {"kind": "weibull", "shape": 1.8, "scale": 9000},
    "read": {"kind": "fixed", "unreliability": 0.01, "holds_at": 720},
    "both": {"kind": "competing", "parts": ["pump", {"kind": "exponential", "mean": 1e+20}]}
  },
  "diagrams": [
    {
      "name": "Main",
      "straight": true,
      "start": {"x": 0, "y": 0},
      "end": {"x": 600, "y": 0},
      "blocks": [
        {"id": "P1", "name": "Duty", "size": "small", "life": "both", "repair": "pump", "duty": 0.5, "x": 1.5, "y": -2},
        {"id": "G", "kind": "group", "life": "pump", "forced": "working", "n": 3, "k": 2, "rule": "consecutive_good", "circular": true, "beta": 0.1},
        {"id": "V", "kind": "junction", "part_number": "7", "description": "d", "colour": "#cfe8ff", "k": 2}
      ],
      "links": [
        {"from": "start", "to": "P1"},
        {"from": "start", "to": "G"},
        {"from": "P1", "to": "V", "two_way": true},
        {"from": "G", "to": "V"},
        {"from": "V", "to": "end"}
      ],
      "notes": [
        {"id": "N1", "text": "A note", "x": 0, "y": 90}
      ]
    }
  ],
  "baseline": {
    "diagrams": [
      {
        "name": "Main",
        "links": [
          {"from": "start", "to": "end"}
        ]
      }
    ]
  },
  "sweep": {"block": "P1", "parameter": "duty", "low": 0, "high": 1, "figure": "mttf", "target": 5, "match_baseline": true},
  "report": {"paper": "letter", "omit": ["curves"]}
}
"""  # noqa: E501

VERSION_1_STRUCTURES = """\
{
  "format": "rbd",
  "version": 1,
  "laws": {
    "pump": {"kind": "exponential", "rate": 0.001}
  },
  "shared": {
    "Power": {"life": "pump", "repair": "pump", "duty": 0.5, "forced": "failed"}
  },
  "diagrams": [
    {
      "blocks": [
        {"id": "T", "kind": "subdiagram", "diagram": "Train", "forced": "working"},
        {"id": "S", "kind": "standby", "units": [{"life": "pump"}, {"life": "pump"}, {"life": "pump", "dormant": "pump", "repair": "pump"}], "k": 2, "switch": 0.9, "forced": "failed"},
        {"id": "L", "kind": "load_sharing", "life": "pump", "n": 3, "k": 2, "exponent": 1.5}
      ]
    },
    {
      "name": "Train",
      "blocks": [
        {"id": "P", "kind": "shared", "item": "Power"},
        {"id": "A", "life": "pump"},
        {"id": "B", "life": "pump"}
      ],
      "common_causes": [
        {"name": "Cable", "beta": 0.1, "members": ["A", "B"]}
      ]
    }
  ]
}
"""  # noqa: E501


@pytest.fixture
def file(tmp_path):
    return tmp_path / "泵 station.rbd"


def test_every_key_round_trips_to_the_same_bytes(file):
    file.write_bytes(VERSION_1.encode())
    rbd.save(rbd.load(file), file)
    assert file.read_bytes().decode() == VERSION_1


@pytest.mark.parametrize("kind", LAWS.values())
def test_every_law_round_trips_and_fits_the_schema(file, kind):
    project = single({"life": kind.typical(1 / 3)})
    rbd.save(project, file)
    assert rbd.load(file) == project
    jsonschema.validate(json.loads(file.read_bytes()), json_schema())


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_examples_are_as_saved_and_free_of_warnings(path):
    project = rbd.load(path)
    assert to_bytes(project) == path.read_bytes()
    assert rbd.evaluate(project).warnings == ()


def test_the_published_schema_accepts_what_the_program_does():
    published = json.loads((RESOURCES / "rbd.schema.json").read_bytes())
    jsonschema.validate(json.loads(VERSION_1), published)
    current = json_schema()
    assert published["properties"].keys() == current["properties"].keys()
    for name, record in current["$defs"].items():
        assert published["$defs"][name]["properties"].keys() == record["properties"].keys()
    for old, new in (
        ('"shape"', '"shpae"'),
        ('"n": 3', '"n": 0'),
        ('"scale": 9000', '"scale": -1'),
    ):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(json.loads(VERSION_1.replace(old, new)), published)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_files_as_windows_editors_save_them(file, encoding):
    file.write_bytes(VERSION_1.replace("\n", "\r\n").encode(encoding))
    assert to_bytes(rbd.load(file)).decode() == VERSION_1


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"shape"', '"shpae"', 'law "pump": unknown key "shpae". Did you mean "shape"?'),
        ('"weibull"', '"Weibull"', 'Did you mean "weibull"?'),
        ('"scale": 9000', '"scale": -1', 'law "pump", scale: must be greater than 0, not -1.'),
        ('"scale": 9000', '"scale": Infinity', "must be a finite number"),
        ('"scale": 9000', '"scale": true', "must be a number"),
        ('"scale": 9000', '"scale": 1' + "0" * 5000, "must be a finite number"),
        ('"scale": 9000', '"scale": 1, "characteristic_life": 2', "only one"),
        ('"scale": 9000', '"scale": 1, "scale": 2', '"scale" is given twice'),
        ('"shape": 1.8', '"shape": 1,8', "Write decimals with a point"),
        ('"shape": 1.8,', '"shape": 1.8，', "line 17, column 45"),
        ('"mean": 1e+20', '"maen": 1', 'law "both", entry 2 of parts: unknown key "maen"'),
        ('["pump",', '["both",', 'the law "both" contains itself'),
        ('"life": "both"', '"life": "bth"', 'block "P1", life: there is no law named "bth"'),
        ('"life": "both"', '"life": 0.9', 'block "P1", life: must be the name of a law'),
        ('"life": "both", ', "", 'block "P1", life: is missing'),
        (
            '"kind": "group"',
            '"kind": "gruop"',
            'block "G": unknown kind "gruop". Did you mean "group"',
        ),
        ('"n": 3', '"n": 1', 'block "G": k (2) must not be greater than n (1)'),
        ('"n": 3', '"n": 2.5', "whole number"),
        ('"id": "G"', '"id": "P1"', 'two blocks have the id "P1"'),
        ('"id": "G"', '"id": "end"', "terminal"),
        ('"from": "G"', '"from": "g"', 'Did you mean "G"?'),
        (
            '"two_way"',
            '"twoway"',
            'entry 3 of links: unknown key "twoway". Did you mean "two_way"?',
        ),
        ('"mission_time"', '"mision_time"', 'Did you mean "mission_time"?'),
        ('"Duty"', '"\\ud800"', "not valid Unicode"),
        ('"version": 1', '"version": 2', "format version 2"),
        ('"format": "rbd",', "", "no RBD Editor project"),
        ('"curves"]}', '"curves"]},', "Remove the comma"),
        ('["curves"]}\n}\n', '["cur', "cut short"),
        ('"title"', '"x": ' + "[" * 100_000, "nested more than 64"),
    ],
)
def test_errors_name_the_file_the_place_and_the_cause(file, old, new, words):
    file.write_bytes(VERSION_1.replace(old, new, 1).encode())
    with pytest.raises(rbd.InputError) as refusal:
        rbd.load(file)
    assert str(refusal.value).startswith(f"{file}: ")
    assert words in str(refusal.value)
    assert "\n" not in str(refusal.value)


def test_a_legacy_code_page_is_not_guessed(file):
    file.write_bytes(VERSION_1.encode("gbk"))
    with pytest.raises(rbd.InputError, match=r"line 4: .*code page"):
        rbd.load(file)


def test_limits(file):
    with file.open("wb") as large:
        large.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(rbd.InputError, match="limit of 64 MB"):
        rbd.load(file)
    head = {"format": "rbd", "version": 1}
    file.write_text(json.dumps(head | {"diagrams": [{"blocks": [{}] * (limits.BLOCKS + 1)}]}))
    with pytest.raises(rbd.InputError, match=f"limit of {limits.BLOCKS}"):
        rbd.load(file)
    laws = {f"l{i}": {"kind": "competing", "parts": [f"l{i + 1}"] * 30} for i in range(7)}
    laws["l7"] = {"kind": "exponential", "rate": 1}
    file.write_text(json.dumps(head | {"laws": laws, "diagrams": [{}]}))
    with pytest.raises(rbd.InputError, match="more than 1000 parts"):
        rbd.load(file)


@pytest.mark.parametrize(
    ("code", "words"), [(errno.ENOSPC, "disk is full"), (errno.EROFS, "read-only")]
)
def test_a_failed_save_leaves_the_old_file_and_no_litter(file, monkeypatch, code, words):
    file.write_bytes(VERSION_1.encode())

    def fail(descriptor):
        raise OSError(code, "")

    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(rbd.InputError, match=words):
        rbd.save(single(0.5), file)
    assert file.read_bytes() == VERSION_1.encode()
    assert list(file.parent.iterdir()) == [file]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX links and modes")
def test_saving_keeps_the_mode_and_follows_a_link(file):
    file.touch(mode=0o640)
    link = file.with_name("link.rbd")
    link.symlink_to(file)
    rbd.save(single(0.5), link)
    assert link.is_symlink()
    assert (rbd.load(file), file.stat().st_mode & 0o777) == (single(0.5), 0o640)


def test_a_save_clears_what_a_killed_one_left(file):
    old, fresh, foreign = (
        file.with_name(f".{file.name}.{tag}.tmp") for tag in ("0123abcd", "4567abcd", "mine")
    )
    for litter in (old, fresh, foreign):
        litter.touch()
    for litter in (old, foreign):
        os.utime(litter, (0, 0))
    rbd.save(single(0.5), file)
    assert set(file.parent.iterdir()) == {file, fresh, foreign}


def test_every_structure_of_version_1_opens_and_saves_unchanged(file):
    file.write_text(VERSION_1_STRUCTURES)
    assert to_bytes(rbd.load(file).pinned().as_pinned()).decode() == VERSION_1_STRUCTURES
    jsonschema.validate(json.loads(VERSION_1_STRUCTURES), json_schema())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"item": "Power"', '"item": "Pwer"', 'block "P": "shared" has no item "Pwer". Did you'),
        ('"diagram": "Train"', '"diagram": "Tran"', 'no diagram named "Tran". Did you mean'),
        ('"diagram": "Train"', '"diagram": "System"', "inside itself: System → System"),
        ('"shared", "item": "Power"', '"subdiagram", "diagram": "System"', "→ Train → System"),
        ('["A", "B"]', '["A", "X"]', 'common cause "Cable": the member "X" is no block'),
        ('["A", "B"]', '["A", "A"]', "a member is listed twice"),
        ('"beta": 0.1', '"beta": 2', 'common cause "Cable", beta: must be at most 1'),
        ('"members"', '"membres"', 'unknown key "membres". Did you mean "members"'),
        ('"dormant": "pump"', '"dormant": "pmp"', 'block "S", unit 3, dormant: there is no law'),
        ('"dormant": "pump"', '"dormat": "pump"', 'unit 3: unknown key "dormat". Did you mean'),
        ('"dormant": "pump"', '"dormant": {"kind": "constant", "value": -1}', "dormant, value: "),
        ('"k": 2, "switch"', '"k": 4, "switch"', "k (4) must not be greater than n (3)"),
        ('"n": 3', '"n": 51', 'block "L", n: must be at most 50'),
        ('"duty": 0.5', '"duty": -1', 'shared item "Power", duty: must be at least 0'),
        ('"Power": {"life": "pump"', '"Power": {"life": "x"', 'shared item "Power", life: there'),
    ],
)
def test_a_fault_in_a_structure_is_named(file, old, new, message):
    file.write_text(VERSION_1_STRUCTURES.replace(old, new))
    with pytest.raises(rbd.InputError) as raised:
        rbd.load(file)
    assert message in str(raised.value)

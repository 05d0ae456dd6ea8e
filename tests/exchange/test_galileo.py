"""Galileo files, against closed forms."""

import math

import pytest
from scipy import stats

import rbd_editor as rbd
from rbd_editor.common import limits
from tests.exchange import files
from tests.exchange.files import q_of

TREE = """toplevel "Top";
"Top" or "Pumps" "泵 3";
"Pumps" 2of3 "A" "B" "C";
"A" lambda=0.1 dorm=0;
"B" lambda=0.1 dorm=0.5;
"C" lambda=1e-1;
"泵 3" prob=0.01;
"""
Q = -math.expm1(-0.1)
TOP = 1 - 0.99 * (1 - 3 * Q**2 + 2 * Q**3)


def read(text, **options):
    return files.read(text, suffix=".dft", **options)


@pytest.mark.parametrize(
    "content",
    [
        TREE,
        TREE.replace("2of3", "vot2"),
        TREE.replace("\n", " "),
        TREE.replace("\n", "\r"),
        TREE.replace('"A"', "A").replace(" or ", "\n\tOR\n").replace("lambda=", "Lambda = "),
        "/* a; \n'b' */" + TREE.replace("\n", '// "C" pand;\n'),
        TREE.replace('"Top"', "“Top”").replace(";", "；"),
        TREE.replace("dorm=0;", "cov=1 res=0 repl=1;"),
        "".join(reversed(TREE.splitlines(keepends=True))),
        *(TREE.replace("\n", "\r\n").encode(name) for name in ("utf-8-sig", "utf-16")),
    ],
)
def test_a_static_tree_however_it_is_typed(content):
    imported = read(content)
    assert q_of(imported) == pytest.approx(TOP, rel=1e-12)
    assert imported.read == "Read 1 fault tree from Galileo: 2 gates and 4 events."
    assert "泵 3" in imported.project.diagram().by_id()


def test_its_content_names_the_format():
    assert q_of(files.read("// Plant\n" + TREE, suffix=".txt")) == pytest.approx(TOP)


@pytest.mark.parametrize(
    ("attributes", "law", "said"),
    [
        ("lambda=0.5 phases=3", stats.erlang(3, scale=2), None),
        ("shape=2 rate=5", stats.weibull_min(2, scale=5), "rate is the Weibull scale"),
        ("mean=1 stddev=0.5", stats.lognorm(0.5, scale=math.e), "of the life's logarithm"),
    ],
)
def test_other_laws_and_what_is_assumed_of_them(attributes, law, said):
    imported = read(f"toplevel A; A {attributes};", time=3)
    assert q_of(imported) == pytest.approx(law.cdf(3), rel=1e-12)
    assert [said in note for note in imported.notes] == [True] * bool(said)


def test_a_repair_rate_gives_availability():
    project = read("toplevel A; A lambda=1 repair=9;").project
    assert rbd.availability(project).steady == pytest.approx(0.9)


@pytest.mark.parametrize(
    ("kind", "dorm", "waiting", "said"),
    [
        ("wsp", "dorm=0.25", 0.25, ""),
        ("spare", "dorm=0", 0, ""),
        ("csp", "", 0, ""),
        ("hsp", "", 1, ""),
        ("wsp", "", 1, "Taken as hot"),
        ("csp", "dorm=0.25", 0.25, "though their gate"),
    ],
)
def test_a_spare_waits_at_dorm_times_lambda(kind, dorm, waiting, said):
    imported = read(
        f"toplevel S; S {kind} A B; A lambda=0.7 dorm=0.9; B lambda=0.4 {dorm};", time=2
    )
    gap = 0.7 + 0.4 * waiting - 0.4
    works = math.exp(-1.4) + 0.7 * math.exp(-0.8) * -math.expm1(-2 * gap) / gap
    assert q_of(imported) == pytest.approx(1 - works, rel=1e-9)
    assert imported.project.diagram().by_id()["S"].kind == "standby"
    assert len(imported.notes) == 1 + bool(said)
    assert said in imported.notes[-1]


def test_cold_spares_add_their_lives():
    imported = read("toplevel S; S csp A B C; A lambda=1; B lambda=1 phases=2; C lambda=1;", time=3)
    assert q_of(imported) == pytest.approx(stats.erlang(4).cdf(3), rel=1e-6)


def test_the_notes_name_what_is_assumed_and_left_out():
    assert read(TREE + '"Idle" lambda=1;').notes == [
        "The file states no times: rates are taken per hour, and the mission as 1 h.",
        'Left out, as no top event depends on them: "Idle".',
    ]


@pytest.mark.parametrize(
    "kind",
    ["pand", "por", "pand<=", "pand-excl", "seq", "mutex", "fdep", "pdep=0.2", "2insp4", "not"],
)
def test_a_gate_that_is_not_supported_is_refused_even_where_nothing_uses_it(kind):
    said = files.refusal(TREE + f'"X" {kind} "A" "B";', suffix=".dft")
    assert said.startswith(
        f'file1.dft: line 8: the {kind.partition("=")[0]} gate "X" is not supported'
    )


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ('toplevel "Top";', "", "names no top event"),
        ('toplevel "Top";', 'toplevel "Top"; toplevel "A";', "line 1: toplevel comes once"),
        ('toplevel "Top";', 'toplevel "Top"; param x;', '"param" is not supported'),
        ('"Pumps" "泵', '"Pump" "泵', 'line 2: "Pump" is not defined. Did you mean "Pumps"?'),
        ('"泵 3";', '"泵 3"', 'line 2: a semicolon is missing after the gate "Top"'),
        ('"C";', '"C"', 'line 3: a semicolon is missing after the gate "Pumps"'),
        ("dorm=0;", "dorm=0", 'line 5: event "A": write name=value or end with a semicolon'),
        ("0.01;", "0.0", "line 7: a semicolon is missing"),
        ('"C";', '"C;', "line 3: a quotation mark"),
        ('"C";', '"C"; /*', "line 3: the comment"),
        ('"C";', '"Top";', "feeds itself"),
        ('"C";', '"A";', 'lists "A" twice'),
        ('"C" lambda', '"B" lambda', 'line 6: "B" is defined twice'),
        ("2of3", "2of4", "2of4 does not fit its number of inputs, 3"),
        ("2of3", "vot0", "vot0 does not fit"),
        ("1e-1", "-1", "lambda must be a number, 0 or more"),
        ("1e-1", "0,1", 'not "0,1"'),
        ("1e-1", "1 lambda=2", "lambda is given twice"),
        ("1e-1", "1 prob=0.5", "its law is not supported (lambda, prob)"),
        ("1e-1", "1 cov=0.9", 'line 6: event "C": cov other than 1 is not supported'),
        ("1e-1", "1 repl=2", "repl other than 1"),
        ("1e-1", "1 interval=2", 'the attribute "interval" is not supported'),
        (
            " or ",
            " wsp ",
            'line 2: the wsp gate "Top" is not supported: its input "Pumps" is a gate',
        ),
        ('"泵 3" prob=0.01', '"泵 3" csp "D" "C"; D lambda=1', 'its input "C" is used elsewhere'),
        ('"泵 3" prob', '"泵 3" hsp D E; D lambda=1; E prob', '"E" has a probability'),
        (
            '"泵 3" prob=0.01',
            '"泵 3" wsp D E; D lambda=1; E rate=1 shape=2 dorm=0.5',
            "only with lambda",
        ),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, said):
    assert said in files.refusal(TREE.replace(old, new), suffix=".dft")


@pytest.mark.parametrize("limit", ["BLOCKS", "GALILEO_WORDS"])
def test_a_file_past_a_limit_is_refused(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 5)
    assert "limit of 5" in files.refusal(TREE, suffix=".dft")

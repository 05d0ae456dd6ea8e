import random
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest

import rbd_editor as rbd
from rbd_editor.common.budget import Budget
from rbd_editor.formats.exchange.contract import Choices, Source
from rbd_editor.formats.exchange.importing import read_sources
from rbd_editor.formats.pnml.writing import write
from rbd_editor.layout.placing import laid_out
from rbd_editor.model.firing import FiringRule
from tests.petri.nets import fixed_time, net_of, project_of, random_arcs, rate

GRAMMAR = "http://www.pnml.org/version-2009/grammar"


def document(body, kind="ptnet"):
    return (
        f'<pnml xmlns="{GRAMMAR}/pnml">\n<net id="n" type="{GRAMMAR}/{kind}">\n'
        f'<page id="g">{body}</page></net></pnml>'
    )


def read(content):
    content = content.encode() if isinstance(content, str) else content
    return read_sources([Source(Path("net.pnml"), content)], Choices())


def label(tag, value, holder="text"):
    return f"<{tag}><{holder}>{value}</{holder}></{tag}>"


def pipe(**labels):
    return "".join(label(tag, value, "value") for tag, value in labels.items())


def simple(place="", transition="", arc="", more=""):
    return document(
        f'<place id="p">{place}</place><transition id="t">{transition}</transition>'
        f'<arc id="a" source="p" target="t">{arc}</arc>{more}'
    )


def interval(first, last, closure="closed"):
    end = "ci" if last == "infty" else "cn"
    return (
        f'<delay><interval xmlns="http://www.w3.org/1998/Math/MathML" closure="{closure}">'
        f"<cn>{first}</cn><{end}>{last}</{end}></interval></delay>"
    )


def at(x, y):
    return f'<graphics><position x="{x}" y="{y}"/></graphics>'


def arcs(imported):
    return [(*arc.ends, arc.weight, arc.inhibitor) for arc in imported.project.diagram().links]


PAGES = document(
    f'<place id="p">{label("name", "泵 &lt;1&gt;")}{label("initialMarking", " 3 ")}'
    f"{at(0, 0)}</place>"
    f'<page id="inner"><transition id="t">{at(0, 0)}</transition>'
    '<referencePlace id="r2" ref="r1"/><referencePlace id="r1" ref="p"/>'
    f'<arc id="a" source="r2" target="t">{label("inscription", 2)}</arc></page>'
    '<referenceTransition id="rt" ref="t"/><arc id="b" source="rt" target="p"/>'
    '<toolspecific tool="other" version="1"><place id="not one"/></toolspecific>'
)
OF_PIPE = (
    '<pnml><net id="Net-One" type="P/T net"><token id="Default" enabled="true"/>'
    '<definition name="mu" expression="0.25" type="rate"/>'
    '<labels x="10" y="90" border="true"><text>A remark</text></labels>'
    f'<place id="P0">{at(0.0, 0.0)}{pipe(initialMarking="Default,2,Red,0", capacity=0)}</place>'
    f'<transition id="T0">{at(45.0, 0.0)}{pipe(rate="1.0E-4", timed="true", priority=3)}'
    "</transition>"
    f'<transition id="T1">{at(0, 45)}{pipe(rate="mu", timed="TRUE", infiniteServer="false")}'
    f'</transition><transition id="T2">{at(45, 45)}{pipe(rate=7, timed="false")}</transition>'
    f'<arc id="P0 to T0" source="P0" target="T0">{pipe(inscription="Default,2", tagged="false")}'
    '<arcpath id="000" x="1" y="1"/><arcpath id="001" x="2" y="2"/><type value="normal"/></arc>'
    '<arc id="P0 to T1" source="P0" target="T1"><inscription><graphics/></inscription>'
    '<type value="inhibitor"/></arc></net></pnml>'
)


def test_pages_and_references_make_one_net():
    imported = read(PAGES)
    (place,) = imported.project.diagram().places
    assert (place.name, place.tokens, place.x) == ("泵 <1>", 3, None)
    assert sorted(arcs(imported)) == [("p", "t", 2, False), ("t", "p", 1, False)]
    assert imported.read == "Read a Petri net with 1 place, 1 transition and 2 arcs."
    for said in ("taken as immediate", "2 pages", "laid out anew", "not read: other", "down place"):
        assert said in " ".join(imported.notes)


def test_the_dialect_of_pipe():
    imported = read(OF_PIPE)
    net = imported.project.diagram()
    timing = [(t.delay and t.delay.rate, t.weight) for t in net.transitions]
    assert (net.places[0].tokens, timing) == (2, [(1e-4, 1), (0.25, 1), (None, 7)])
    assert arcs(imported) == [("P0", "T0", 2, False), ("P0", "T1", 1, True)]
    assert (net.positions()["T2"], net.notes[0].text) == ((90, 90), "A remark")
    assert "in hours" in imported.notes[0]


@pytest.mark.parametrize(
    ("written", "delay"),
    [(interval(4, "4.0"), 4), (interval(0, 0), None), (interval(0, "infty", "closed-open"), None)],
)
def test_the_fixed_delays_of_tina(written, delay):
    (transition,) = read(simple(transition=written)).project.diagram().transitions
    assert (transition.delay and transition.delay.value) == delay


@pytest.mark.parametrize("kind", ['<type value="test"/>', label("arctype", "read")])
@pytest.mark.parametrize("tested", [1, 2, 3])
def test_a_test_arc_needs_tokens_and_takes_none(kind, tested):
    test = f'<arc id="b" source="p" target="t">{kind}{label("inscription", tested)}</arc>'
    rule = FiringRule(read(simple(arc=label("inscription", 2), more=test)).project.diagram())
    assert [n for n in range(5) if rule.enabled({"p": n})] == [*range(max(2, tested), 5)]
    assert rule.change("t") == {"p": -2}


def test_a_capacity_stops_what_would_overfill_the_place():
    back = f'<arc id="b" source="t" target="p">{label("inscription", 3)}</arc>'
    rule = FiringRule(read(simple(place=pipe(capacity=5), more=back)).project.diagram())
    assert [n for n in range(6) if rule.enabled({"p": n})] == [1, 2, 3]


def test_each_net_of_a_file_is_a_diagram():
    net = f'<net id="n">{label("name", "Twin")}<place id="p"/></net>'
    project = read(f"<pnml>{net}{net}</pnml>").project
    assert [diagram.name for diagram in project.diagrams] == ["Twin", "Twin 1"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gbk"])
def test_encodings(encoding):
    text = f'<?xml version="1.0" encoding="{encoding.removesuffix("-sig")}"?>\r\n{PAGES}'
    assert read(text.encode(encoding)).project == read(PAGES).project


REFUSED = {
    'coloured .* "symmetricnet"': document("", "symmetricnet"),
    "coloured .* <hlinitialMarking>": simple(place=label("hlinitialMarking", "1`a")),
    'coloured .* "Red" and "Blue"': simple(
        pipe(initialMarking="Red,1"), arc=pipe(inscription="Blue,1")
    ),
    '"continuous" are not supported': document("", "continuous"),
    '"reset" are not supported': simple(arc=label("arctype", "reset")),
    '"stopwatch" are not supported': simple(arc='<type value="stopwatch"/>'),
    'transition "t": the firing interval from 1 to 5': simple(transition=interval(1, 5)),
    "interval from 2 to infty": simple(transition=interval(2, "infty", "closed-open")),
    "infinite-server": simple(transition=pipe(rate=1, timed="true", infiniteServer="true")),
    r'not "#\(p\)\*2"': simple(transition=pipe(rate="#(p)*2", timed="true")),
    "timed, but has no <rate>": simple(transition=pipe(timed="true")),
    'priorities .* that of "u"': simple(transition=pipe(priority=2), more='<transition id="u"/>'),
    "<guard> is not supported": simple(transition=label("guard", "x")),
    'attribute "initialMarking"': document('<place id="p" initialMarking="1"/>'),
    "<inscription> is given twice": simple(arc=label("inscription", 1) * 2),
    'whole number .* not "1,5"': simple(place=label("initialMarking", "1,5")),
    'whole number .* not "-1"': simple(arc=label("inscription", -1)),
    "more tokens than its <capacity>": simple(place=pipe(initialMarking=3, capacity=2)),
    "not two places": simple(more='<arc id="b" source="p" target="p"/>'),
    '"pp" is no place .* mean "p"': simple(more='<arc id="b" source="pp" target="t"/>'),
    'have the id "p"': simple(more='<transition id="p"/>'),
    "does not lead to a <place>": simple(more='<referencePlace id="r" ref="r"/>'),
    "no <net>": "<pnml/>",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_is_not_supported_is_refused_by_name(cause):
    with pytest.raises(rbd.InputError, match=rf"^net.pnml: line \d: .*{cause}"):
        read(REFUSED[cause])


def awkward_project():
    ids = ["泵 A", "n1", "1st", "arc1", "a&<b>"]
    names = [" spaced ", "n1", "line\nbreak\x01", "", "$x$ 温度"]
    net = net_of(
        dict.fromkeys("abcde", 2),
        "c",
        slow=("2*a !3*a > b", "wear"),
        fixed=("b > c", fixed_time(0.1)),
        now=("c c > d e", 0.3),
    )
    new = dict(zip("abcde", ids, strict=True))
    places = [
        place.replaced(id=new[place.id], name=name, colour="#cfe8ff", description="]]> \r\n")
        for place, name in zip(net.places, names, strict=True)
    ]
    links = [
        arc.replaced(source=new.get(arc.source, arc.source), target=new.get(arc.target, arc.target))
        for arc in net.links
    ]
    notes = [{"id": "N1", "text": "为什么?", "x": 0.5, "y": -7}]
    net = net.changed(
        blocks=(*places, *net.transitions), links=tuple(links), down="1st", notes=notes
    )
    laws = {"wear": {"kind": "competing", "parts": ["base", rate(1 / 3)]}, "base": rate(1e-9)}
    return laid_out(project_of(net, laws=laws, time_unit="km", title="Awkward"))


def test_what_is_written_reads_back_whole_and_has_sound_ids():
    project = awkward_project()
    written = write(project, project.diagram(), Budget())
    back = read(written.content)
    assert (back.project, list(back.notes)) == (project, [])
    ids = [e.get("id") for e in ElementTree.fromstring(written.content).iter() if e.get("id")]
    assert len(set(ids)) == len(ids) and all(re.fullmatch(r"[a-z]\w*", name) for name in ids)
    assert "toolspecific" in written.notes[0] and "Inhibitor" in written.notes[1]


def test_other_programs_find_the_same_firing_rule_without_our_labels():
    chance = random.Random(1)
    for _ in range(30):
        transitions = {f"t{n}": (random_arcs(chance, "abcd"), rate(1)) for n in range(4)}
        net = net_of({name: chance.randrange(3) for name in "abcd"}, **transitions)
        text = write(project_of(net), net, Budget()).content.decode()
        plain = read(re.sub(r"<toolspecific.*?</toolspecific>", "", text, flags=re.DOTALL))
        ours, theirs = FiringRule(net), FiringRule(plain.project.diagram())
        assert vars(ours) | {"immediate": set(transitions)} == vars(theirs)


def test_only_a_net_is_written():
    project = project_of({"name": "Blocks"})
    with pytest.raises(rbd.InputError, match='"Blocks" is none'):
        write(project, project.diagram(), Budget())


def test_damaged_files_are_read_or_refused_clearly():
    chance, project = random.Random(0), awkward_project()
    ours = write(project, project.diagram(), Budget()).content.decode()
    samples = [PAGES, OF_PIPE, simple(transition=interval(3, 3)), ours]
    values = [
        "",
        "-1",
        "0",
        "1e400",
        "1e-320",
        "nan",
        "1/0",
        "9" * 500,
        "p",
        "t",
        "²",
        "a,1",
        "null",
        "[]",
    ]
    outcomes = set()
    for _ in range(300):
        parts = re.split(r'(?<=[>"])([^<>"=]+)(?=[<"])', chance.choice(samples))
        for _ in range(chance.randint(1, 2)):
            parts[chance.randrange(1, len(parts), 2)] = chance.choice([*values, *parts[1::2][:9]])
        try:
            rbd.Project.model_validate(dict(read("".join(parts)).project))
            outcomes.add("read")
        except rbd.InputError as error:
            assert str(error).startswith("net.pnml: ")
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}

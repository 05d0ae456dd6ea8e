"""The whole job, with mouse and key events only."""

from pypdf import PdfReader

from tests.builders import arcs, arcs_of


def test_draw_a_bridge_read_save_reopen_and_report(user, tmp_path):
    assert "Add a block" in user.results()
    places = [(150, -100), (150, 100), (280, 0), (470, -100), (470, 100)]
    a, b, c, d, e = names = [user.place("Component", place) for place in places]
    for source, targets in {
        "start": (a, b),
        a: (d, c),
        b: (e, c),
        c: (d, e),
        d: ["end"],
        e: ["end"],
    }.items():
        for target in targets:
            user.link(source, target)
    for name in names:
        user.click(name)
        user.choose("Life law", "Fixed probability")
        user.fill("Reliability", "0.95")
    assert "0.994780625" in user.results()
    assert [user.scene.nodes[name].figure_text() for name in names] == ["0.95"] * 5

    with user.answering("bridge"):
        user.press("Ctrl+S")
    user.press("Ctrl+N")
    assert "0.994780625" not in user.results()
    with user.answering("bridge.rbd"):
        user.press("Ctrl+O")
    assert "0.994780625" in user.results()

    with user.answering("bridge.pdf"):
        user.menu("File", "Export PDF Report")
    assert "0.994780625" in PdfReader(tmp_path / "bridge.pdf").pages[0].extract_text()


def test_the_canvas_has_the_keys_from_the_start(user):
    user.press("S", "S", "P", "S")
    assert arcs(user.diagram) == arcs_of("start>B1>B2>end B1>B3>B4>end")
    assert user.document.selection.nodes == {"B4"}
    user.press("Delete")
    assert arcs(user.diagram) == arcs_of("start>B1>B2,B3>end")
    user.press("S")
    assert arcs(user.diagram) == arcs_of("start>B1>B2,B3>B4>end")
    user.press(*["Ctrl+Z"] * 6)
    assert (user.diagram.blocks, user.document.modified) == ((), False)
    user.press("Ctrl+Y")
    assert "0.904837418" in user.results()

import random
import re
import sys

import pytest
from pypdf import PdfReader
from PySide6.QtCore import QSizeF

import rbd_editor as rbd
from rbd_editor.layout.fault_tree import ready_to_show
from rbd_editor.layout.tree_shape import Role
from rbd_editor.model.diagram import Note
from rbd_editor.model.tree_edits import with_collapsed
from rbd_editor.report.tree_pages import marks_on_paper, sheets_of
from tests.trees.forest import tree_project
from tests.trees.shapes import tangled, wide


@pytest.fixture
def pages_of(tmp_path, qapp):
    def pages_of(project):
        rbd.write_report(project, tmp_path / "tree.pdf", sections=["diagram"])
        return PdfReader(tmp_path / "tree.pdf").pages

    return pages_of


def words_on(page):
    """Each piece of text, with its size in points."""
    words = []

    def visit(text, matrix, text_matrix, font, size):
        if text.strip():
            words.append((text.strip(), size * abs(matrix[0] * text_matrix[0])))

    page.extract_text(visitor_text=visit)
    return words


def test_a_small_tree_is_printed_whole_though_collapsed(pages_of):
    project = tree_project("Top=or:A,G G=and:Hidden,C", 0.25)
    tree = with_collapsed(project.diagram(), {"G": True})
    tree = tree.replaced(notes=(Note(id="N", text="See <b>the log", x=0, y=300),))
    text = "\n".join(page.extract_text() for page in pages_of(project.with_diagram(tree)))
    assert "Hidden" in text
    assert "See <b>the log" in text
    assert "part 1" not in text


def test_a_hundred_gates_are_legible_and_their_transfers_name_the_right_pages(pages_of):
    project = tangled(random.Random(1), 100, events=30, most_inputs=2)
    tree = project.diagram()
    pages = dict(enumerate(pages_of(project.with_diagram(ready_to_show(tree))), 1))
    parts = {
        n: words_on(page) for n, page in pages.items() if "Diagram, part" in page.extract_text()
    }
    assert 4 < len(parts) < 20
    assert min(size for words in parts.values() for _, size in words) > 5
    texts = {number: " ".join(text for text, _ in words) for number, words in parts.items()}
    assert set(re.findall(r"[GE]\d+", " ".join(texts.values()))) >= set(tree.by_id())
    inputs = tree.inputs()
    references = re.findall(r"(G\d+) p\. (\d+)", " ".join(texts.values()))
    assert len(references) > 20
    for gate, page in references:
        there = set(re.findall(r"[GE]\d+", texts[int(page)]))
        assert gate in there
    for gate in {gate for gate, _ in references}:
        named = (texts[int(page)] for own, page in references if own == gate)
        assert any(set(re.findall(r"[GE]\d+", text)) >= set(inputs[gate]) for text in named)


def test_both_ends_of_a_transfer_have_one_number_and_parts_keep_apart(qapp):
    tree = tangled(random.Random(2), 150).diagram()
    sheets = list(sheets_of(tree, QSizeF(1300, 800)))
    marks = marks_on_paper(tree, sheets, 3)
    numbers = {spot.id: own.number for spot, own in marks.items() if spot.inputs and own.number}
    assert sorted(numbers.values()) == list(range(1, len(numbers) + 1))
    assert all(own.number == numbers[s.id] for s, own in marks.items() if s.role is Role.TRANSFER)
    for sheet in sheets:
        assert all(a is b or not a.overlaps(b) for a in sheet.areas for b in sheet.areas)


def test_a_gate_with_very_many_inputs_goes_on_and_a_tree_past_the_limit_says_so(
    pages_of, monkeypatch
):
    text = " ".join(page.extract_text() for page in pages_of(wide(100)))
    assert "inputs 1–48 of 100" in text
    assert "inputs 97–100 of 100" in text
    monkeypatch.setattr(sys.modules[sheets_of.__module__], "MOST_PAGES", 1)
    text = " ".join(page.extract_text() for page in pages_of(wide(100)))
    assert "The rest is left out" in text
    assert "inputs 49" not in text


def test_a_picture_has_the_tree_as_the_file_has_it(tmp_path, qapp):
    project = tree_project("Top=or:Pump,G G=and:Hidden,C", 0.25)
    project = project.with_diagram(with_collapsed(project.diagram(), {"G": True}))
    rbd.write_picture(project, tmp_path / "tree.svg")
    picture = (tmp_path / "tree.svg").read_text()
    assert "Pump" in picture
    assert "+2" in picture
    assert "Hidden" not in picture

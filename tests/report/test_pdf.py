import datetime
from xml.etree import ElementTree

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QFontDatabase, QImage

import rbd_editor as rbd
from rbd_editor.common.bundled import example_files
from rbd_editor.laws.catalogue import LAWS
from rbd_editor.model.settings import Sweep
from rbd_editor.report.text_map import with_true_text
from tests.builders import BRIDGE, exponential, pairs, project_of, single


@pytest.fixture
def report(tmp_path, qapp):
    def report(project, **options):
        count = rbd.write_report(project, tmp_path / "report.pdf", **options)
        pages = PdfReader(tmp_path / "report.pdf").pages
        assert len(pages) == count
        return pages

    return report


def text_of(pages):
    return "\n".join(page.extract_text() for page in pages)


def test_the_report_has_every_part_as_text_and_vectors(report):
    settings = {
        "title": "Bridge",
        "author": "Design office",
        "revision": "C3",
        "required_reliability": 0.999,
    }
    pages = report(project_of(BRIDGE, 0.95, settings, Loose=exponential(1)))
    text = text_of(pages)
    for expected in (
        *("Bridge", "Design office", "C3", datetime.date.today().isoformat()),
        *("FAIL: R at 1 h is below the required 0.999.", "0.994780625", "Fixed probability"),
        *("Decomposition", '"Loose" has no links', f"Page {len(pages)} of {len(pages)}"),
    ):
        assert expected in text
    assert not any(page.images for page in pages)


@pytest.mark.parametrize("path", example_files(), ids=lambda path: path.stem)
def test_each_example(report, path):
    project = rbd.load(path)
    text = text_of(report(project))
    assert "Cumulative hazard H" in text.partition("Curves")[2]
    assert all(block.label in text for block in project.diagram().equipment())


def test_every_law_and_extreme_figures_can_be_printed(report):
    laws = {f"L{i}": {"life": kind.typical(1e-6)} for i, kind in enumerate(LAWS.values())}
    text = text_of(report(project_of(f"start>{','.join(laws)}>end", **laws)))
    assert all(kind.title in text for kind in LAWS.values())
    for life in (0, 1, exponential(0), exponential(1e-200), exponential(1e200)):
        assert "Mission of 0 h" in text_of(
            report(single(life, mission_time=0), sections=["results", "curves"])
        )


def test_a_large_diagram_is_tiled_and_its_table_runs_over_pages(report):
    pages = [page.extract_text() for page in report(project_of(pairs(50)))]
    sheets = "\n".join(page for page in pages if page.startswith("Diagram, part"))
    assert all(f"a{i}" in sheets.split() and f"b{i}" in sheets.split() for i in range(50))
    tables = [page for page in pages if "Fixed probability, R" in page]
    assert len(tables) > 2
    assert all("Id Name Life law R Q" in page for page in tables)
    assert sum(page.count("Fixed probability, R") for page in tables) == 100


def test_paper_sections_and_logo(report, tmp_path):
    logo = QImage(40, 20, QImage.Format.Format_RGB32)
    logo.fill("red")
    logo.save(str(tmp_path / "logo.png"))
    project = single({"life": exponential(1), "forced": "working"})
    assert round(report(project)[0].mediabox.width) == 595
    (page,) = report(project, paper="letter", sections=[], logo=tmp_path / "logo.png")
    assert (page.mediabox.width, len(page.images)) == (612, 1)
    assert "Life law" not in page.extract_text()
    assert '"A" is forced working.' in page.extract_text()


def test_baseline_sweep_and_colours(report):
    sweep = Sweep(block="A", parameter="rate", match_baseline=True)
    baseline = single(exponential(0.25)).pinned().baseline
    text = text_of(
        report(single(exponential(1), baseline=baseline, sweep=sweep, colouring="unreliability"))
    )
    for expected in ("Against the baseline", "R − baseline", "λ = 0.25 /h meets", "(log scale)"):
        assert expected in text


@pytest.mark.parametrize(
    "name", ["<b>x</b> &amp;", "$x^$", "{0} %s", "a\nb", "W" * 1000, "😀 " * 300], ids=range(6)
)
def test_users_text_stays_text(report, tmp_path, name):
    project = single({"name": name, "life": exponential(1)}, title=name, time_unit=name[:9])
    assert name[0] == "😀" or name.split()[0][:12] in text_of(report(project))
    rbd.write_picture(project, tmp_path / "d.svg")
    texts = "".join(ElementTree.parse(tmp_path / "d.svg").getroot().itertext())
    assert name.split()[0][:4] in texts


def test_chinese_text_extracts_as_it_was_typed(report):
    if not QFontDatabase.families(QFontDatabase.WritingSystem.TraditionalChinese):
        pytest.skip("no Chinese font is installed")
    assert "高壓水泵 一號 风门" in text_of(report(single(0.9, title="高壓水泵 一號 风门")))


def test_the_text_map_is_mended_in_place():
    table = b"2 beginbfrange\n<0000> <0000> <0000>\n<0001> <0009> [<%s> <%s> ]\nendbfrange <0009>"
    assert with_true_text(table % (b"0009", b"2F54")) == table % (b"0020", b"6C34")

"""XML as people save it, and which reader a file goes to."""

from pathlib import Path

import pytest

import rbd_editor as rbd
from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.formats.exchange.contract import Source
from rbd_editor.formats.exchange.importing import holds_a_model
from rbd_editor.formats.exchange.xml import read_xml
from tests.builders import single
from tests.exchange.files import event, gate, model, one_event, q_of, read, refusal

SIMPLIFIED, TRADITIONAL = "冷却水泵故障", "冷卻水泵浦故障"


def saved(name, encoding, declared):
    head = f'<?xml version="1.0" encoding="{declared}"?>\n' if declared else ""
    text = head + model(gate("Top", name), event(name, 0.25))
    return text.replace("\n", "\r\n").encode(encoding)


@pytest.mark.parametrize(
    ("name", "encoding", "declared"),
    [
        (SIMPLIFIED, "utf-8", ""),
        (SIMPLIFIED, "utf-8-sig", "UTF-8"),
        (SIMPLIFIED, "utf-16", "UTF-16"),
        (SIMPLIFIED, "utf-16-be", "UTF-16"),
        (SIMPLIFIED, "gbk", "GB2312"),
        (TRADITIONAL, "gbk", "GB2312"),
        (TRADITIONAL, "cp950", "Big5"),
        ("Kühlung", "cp1252", "ISO-8859-1"),
        # An editor has saved it in another encoding than it declares.
        (SIMPLIFIED, "utf-16", "UTF-8"),
        (SIMPLIFIED, "utf-8", "UTF-16"),
        (SIMPLIFIED, "utf-8", "GBK"),
        (SIMPLIFIED, "utf-8-sig", "ISO-8859-1"),
        (SIMPLIFIED, "gbk", "UTF-8"),
        (TRADITIONAL, "cp950", ""),
        (SIMPLIFIED, "utf-8", "no-such-encoding"),
    ],
)
def test_every_encoding_gives_the_same_names(name, encoding, declared):
    imported = read(saved(name, encoding, declared))
    assert (imported.project.diagram().events[0].id, q_of(imported)) == (name, 0.25)


def test_elements_have_their_lines_and_no_namespaces():
    text = '\n\n<?xml version="1.0"?>\n<!-- <b> -->\n<a xmlns="u" xmlns:n="v">\n<n:b n:c="&lt;">'
    root = read_xml(Source(Path("f"), f"{text} x<![CDATA[&]]> </n:b></a>".encode()))
    (inner,) = root.children
    assert (root.tag, root.line) == ("a", 5)
    assert (inner.tag, inner.line, inner.attributes, inner.text) == ("b", 6, {"c": "<"}, "x&")


@pytest.mark.parametrize(
    "prologue",
    [
        "<!DOCTYPE opsa-mef>\n",
        '<!DOCTYPE opsa-mef SYSTEM "absent.dtd">',
        "<!DOCTYPE opsa-mef [ <!ELEMENT label (#PCDATA)> ]>",
        "<!-- <pnml> toplevel A; -->",
        f"<!-- {'licence ' * 10_000} -->",
    ],
    ids=lambda text: text[:30],
)
def test_what_comes_before_the_root_is_passed_over(prologue):
    assert q_of(read(prologue + one_event(0.25))) == 0.25


def test_no_entity_is_expanded(tmp_path):
    (other := tmp_path / "value.txt").write_text("0.5")
    used = one_event(0.25).replace("0.25", "&q;")
    for declaration in ('q "0.5"', f'q SYSTEM "{other.as_uri()}"', '% q "0.5"'):
        said = refusal(f"<!DOCTYPE opsa-mef [\n<!ENTITY {declaration}>]>\n{used}")
        assert said.startswith("file1.xml: line 2: it has an XML entity")
    assert "line 4: this is not well-formed XML: undefined entity" in refusal(used)


def test_an_entity_that_an_outer_dtd_may_declare_is_not_dropped():
    text = '<!DOCTYPE opsa-mef SYSTEM "absent.dtd">\n' + one_event(0.25).replace("25", "&q;25")
    assert "line 5" in refusal(text)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (one_event(0.1)[:-30], "line 5: this is not well-formed XML"),
        (one_event(0.1).replace("</define-gate>", "</define-Gate>"), "line 3: this is not well-f"),
        ("<opsa-mef>" + "<a>" * 100_000, f"nested more than {limits.XML_NESTING} deep"),
        ("<html></html>", "XML that starts with <html> is in none of the known formats: Open-PSA"),
        ("name,rate\nA,1\n", "line 1: this is not well-formed XML"),
        ("", "file1.xml"),
    ],
    ids=lambda text: text[:30],
)
def test_bad_xml_is_refused_with_its_line(text, said):
    assert said in refusal(text)


def test_too_many_elements_or_bytes_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 300)
    assert "files hold more than the limit" in refusal(one_event(0.1), one_event(0.1))
    monkeypatch.setattr(limits, "XML_ELEMENTS", 10)
    assert "more than the limit of 10 elements" in refusal(f"<opsa-mef>{'<a/>' * 10}</opsa-mef>")


def test_the_content_names_the_format_before_the_extension_does(tmp_path):
    rbd.save(single(0.75), project := tmp_path / "project.rbd")
    for content in (one_event(0.25).encode(), b"toplevel A; A prob=0.25;", project.read_bytes()):
        for name in ("a.rbd", "a.XML", "a.dft", "a.txt", "a"):
            (path := tmp_path / name).write_bytes(content)
            assert holds_a_model(path)
            assert q_of(rbd.import_file(path)) == 0.25
    (table := tmp_path / "parts.csv").write_text("name,reliability\ntoplevel,0.9\n")
    assert not holds_a_model(table)
    with pytest.raises(InputError, match='as a parts list, it lacks a column "rate"'):
        rbd.import_file(table)
    (prose := tmp_path / "letter.doc").write_text("Dear all, the pump has failed again.")
    with pytest.raises(InputError, match="in none of these formats: Open-PSA"):
        rbd.import_file(prose)


def test_only_files_of_one_model_are_read_together():
    said = refusal(one_event(0.1), "toplevel A; A prob=0.1;")
    assert said == "file2.xml: it cannot be read together with file1.xml."


@pytest.mark.parametrize("time", [-1, float("nan"), float("inf"), "10"])
def test_a_bad_mission_time_is_refused(time):
    assert "mission time must be a number from 0" in refusal(one_event(0.1), time=time)

"""Every text passes through translation, in a form that can be extracted for translators."""

import ast
import gettext
import re
import string
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from pypdf import PdfReader
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractButton, QComboBox, QDockWidget, QLabel, QLineEdit, QWidget

import rbd_editor as rbd
from rbd_editor.common import i18n
from rbd_editor.common.bundled import example_files
from rbd_editor.common.units import USUAL_UNITS
from rbd_editor.gui.document import Selection
from rbd_editor.laws.catalogue import LAWS
from tests.builders import project_of, vote
from tests.gui.user import User

PACKAGE = Path(rbd.__file__).parent
KEYWORDS = {"tr": None, "mark": None, "tr_n": (1, 2)}
# What stays as it is in any language.
WORDS = "|".join(
    ["RBD Editor", "exp", "atleast", "Ctrl", "Shift", "Alt", "Del", "Home", "Return", *USUAL_UNITS]
)
SYMBOLS = re.compile(rf"\b({WORDS})\b")


class Cipher(gettext.NullTranslations):
    """Turns the letters of every extractable message into Cyrillic ones."""

    def __init__(self):
        super().__init__()
        self.known = {rbd.load(path).title for path in example_files()}
        for _, _, message, *_ in extract_from_dir(PACKAGE, keywords=KEYWORDS):
            self.known.update([message] if isinstance(message, str) else message)

    def gettext(self, message):
        pattern = r"\{\w+\}|[A-Za-z]" if message in self.known else "$^"
        return re.sub(pattern, lambda found: found[0] if found[0][0] == "{" else "ж", message)

    def ngettext(self, singular, plural, n):
        return self.gettext(singular if n == 1 else plural)


@pytest.fixture
def project():
    i18n.use_catalogue(Cipher())
    lives = {f"L{i}": {"life": kind.typical(100)} for i, kind in enumerate(LAWS.values())}
    group = {"kind": "group", "n": 3, "k": 2, "life": "M", "duty": 0.5, "forced": "working"}
    settings = {
        "laws": {"M": {"kind": "exponential", "rate": 1}},
        "required_reliability": 0.5,
        "age": 1,
    }
    settings["sweep"] = {"block": "L1", "parameter": "rate", "target": 0.5}
    made = project_of(
        f"start>{','.join(lives)}>V>G>end", 0.9, settings, **lives, V=vote(2), G=group, X=1
    )
    yield made.replaced(diagrams=(made.diagram().replaced(name="S"),)).pinned()
    i18n.use_catalogue(gettext.NullTranslations())


def english_in(text):
    return set(re.findall(r"[A-Za-z]{3,}", SYMBOLS.sub("", re.sub(r"<[^>]*>", "", text))))


def texts_of(window):
    for widget in window.findChildren(QWidget):
        if widget.objectName().startswith(("qt_", "Scroll")):
            continue
        yield from (widget.toolTip(), widget.accessibleName())
        if isinstance(widget, QLabel | QAbstractButton):
            yield widget.text()
        elif isinstance(widget, QLineEdit):
            yield widget.placeholderText()
        elif isinstance(widget, QDockWidget):
            yield widget.windowTitle()
        elif isinstance(widget, QComboBox):
            yield from map(widget.itemText, range(widget.count()))
    yield from (action.text() for action in window.findChildren(QAction))


def test_the_window_has_no_untranslated_text(user, project):
    user = User()
    user.open(project)
    user.press("Alt+7")
    found = english_in(user.results())
    for selection in (
        Selection(),
        Selection.of(links=[("V", "G")]),
        *(Selection.of([b.id]) for b in project.diagram().blocks),
    ):
        user.document.select(selection)
        user.settle()
        found |= english_in(" ".join(texts_of(user.window)))
    assert found == set()


def test_the_report_and_errors_have_no_untranslated_text(qapp, project, tmp_path):
    rbd.write_report(project, tmp_path / "r.pdf")
    assert (
        english_in(" ".join(page.extract_text() for page in PdfReader(tmp_path / "r.pdf").pages))
        == set()
    )
    with pytest.raises(rbd.InputError) as refusal:
        rbd.evaluate(project, -1)
    assert english_in(str(refusal.value)) == set()


def test_messages_are_literals_whose_placeholders_are_all_given():
    for path in PACKAGE.rglob("*.py"):
        for call in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if not isinstance(call, ast.Call) or not call.args:
                continue
            name, first = ast.unparse(call.func), call.args[0]
            where = f"{path.name}:{call.lineno}"
            if name in ("InputError", "TooComplexError", "ValueError"):
                assert not isinstance(first, ast.Constant), where
            if name in ("tr", "tr_n"):
                assert not isinstance(first, ast.JoinedStr | ast.BinOp), where
                given = {keyword.arg for keyword in call.keywords} | (
                    {"n"} if name == "tr_n" else set()
                )
                if isinstance(first, ast.Constant) and None not in given:
                    assert {
                        field for _, field, *_ in string.Formatter().parse(first.value) if field
                    } <= given, where

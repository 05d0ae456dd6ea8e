"""Where each command appears: the menu bar, the toolbar and the canvas's context menu."""

import functools

from PySide6.QtCore import QPoint, QSize, Qt, QTimer
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QToolButton, QToolTip, QWidget

from rbd_editor.common.i18n import tr
from rbd_editor.gui.canvas.diagram_types import ALL_STENCILS
from rbd_editor.gui.commands.arranging import ALIGNMENTS
from rbd_editor.gui.commands.files import Files
from rbd_editor.gui.commands.viewing import THEMES
from rbd_editor.gui.inspector.fields import NumberField
from rbd_editor.gui.studies.catalogue import ENDS_OF_GROUPS, LIFE_DATA
from rbd_editor.gui.studies.commands import ADDING
from rbd_editor.gui.widgets import plain_label, tooltip
from rbd_editor.gui.workspace import Workspace
from rbd_editor.model.gates import GATE_KINDS
from rbd_editor.model.lenses import setting
from rbd_editor.model.petri import PetriNet
from rbd_editor.model.project import Project
from rbd_editor.model.studies.base import BlockStudy, Study

_ALIGNING = " ".join(f"align_{edge}" for edge in ALIGNMENTS) + " - distribute_0 distribute_1"
_REDUNDANCY = "duplicate_chain duplicate_each k_of_n spare - common_cause draw_again"
_ADDING = "series parallel next_state repaired_state next_node undoing_transition"
_OF_NETS = "more fewer down_place toggle_kind join turn_arc arc_back"
_GAME = "token_game game_step game_back game_reset game_deadlock game_down"
_GATES = "gate_above dissolve link_input link_to_gate make_top"
_BRANCHES = "collapse expand expand_branch collapse_all expand_all"
_PLACING = " ".join(ALL_STENCILS)
_DIAGRAMS = (
    "new_diagram new_markov new_fault_tree new_net "
    "rename_diagram duplicate_diagram delete_diagram make_system"
)
_STUDIES = "rename_study duplicate_study delete_study"


def _menu(
    space: Workspace, title: str, *entries: str | QMenu, parent: QWidget | None = None
) -> QMenu:
    menu = QMenu(title, parent or space.window)
    space.commands.fill(menu, *entries)
    return menu


def _study_menu(
    space: Workspace, title: str, family: type[Study] = Study, parent: QWidget | None = None
) -> QMenu:
    """Offers new studies of that family."""

    def names(life_data: bool) -> list[str]:
        return [
            name + " -" * (kind in ENDS_OF_GROUPS)
            for kind, name in ADDING.items()
            if issubclass(kind, family) and (kind in LIFE_DATA) == life_data
        ]

    menu = _menu(space, title, *names(False), parent=parent)
    if inner := names(True):
        space.commands.fill(menu, _menu(space, tr("L&ife Data"), *inner, parent=menu))
    return menu


def _kinds_menu(space: Workspace, parent: QWidget | None = None) -> QMenu:
    """It is there only while its commands are."""
    names = [f"make_{kind}" for kind in GATE_KINDS]
    menu, first = _menu(space, tr("Kind of &Gate"), *names, parent=parent), space.commands[names[0]]
    if not parent:
        first.visibleChanged.connect(lambda: menu.menuAction().setVisible(first.isVisible()))
    return menu


def build_menu_bar(space: Workspace, files: Files) -> None:
    panels = " ".join(f"show_{name}" for name in space.docks.by_name)
    studies = _study_menu(space, tr("&Study"))
    space.commands.fill(studies, "-", _STUDIES, "- next_tab previous_tab")
    for menu in (
        _menu(
            space,
            tr("&File"),
            "new new_window open",
            files.recent,
            files.examples,
            "import revise_parts - save save_as - export_pdf report_settings print",
            "- export_results export_picture export_curve export_model export_parts",
            "- close quit",
        ),
        _menu(
            space,
            tr("&Edit"),
            "undo redo - cut copy paste duplicate delete copy_picture - select_all next_link",
            "go_to_top find - rename properties laws",
        ),
        _menu(
            space,
            tr("&Insert"),
            _ADDING,
            "or_event and_event -",
            _PLACING,
            "-",
            _REDUNDANCY,
            "toggle_down start_here - link reverse two_way turn way_back",
            _GATES,
            _OF_NETS,
            _kinds_menu(space),
        ),
        _menu(
            space,
            tr("&Diagram"),
            "fold unfold enter leave - open_tree open_blocks open_net open_bare_net open_chain -",
            _DIAGRAMS,
            "- next_diagram previous_diagram",
        ),
        _menu(
            space,
            tr("A&rrange"),
            "tidy -",
            _ALIGNING,
            "- straight size_full size_small size_tag",
            _BRANCHES,
            "- draw_apart input_left input_right - snap",
        ),
        _menu(
            space,
            tr("&Analyse"),
            _GAME,
            "- what_if force_failed force_working release - colour",
            "show_importance show_cut_sets show_working - pin unpin sweep",
            "- show_availability simulate - calculate cancel",
        ),
        studies,
        _menu(
            space,
            tr("&View"),
            "zoom_in zoom_out zoom_reset fit minimap - canvas",
            _menu(space, tr("Pa&nels"), panels, "- reset_layout"),
            _menu(space, tr("&Theme"), *(f"theme_{choice}" for choice in THEMES)),
            "- palette",
        ),
        _menu(space, tr("&Help"), "shortcuts about"),
    ):
        space.window.menuBar().addMenu(menu)


def build_toolbar(space: Workspace) -> QToolBar:
    bar = QToolBar(tr("Toolbar"), space.window, movable=False, iconSize=QSize(20, 20))
    bar.setObjectName("toolbar")
    labelled = f"{_ADDING} event and_gate or_gate tidy - what_if token_game colour pin - export_pdf"
    space.commands.fill(bar, f"new open save - undo redo - {labelled} - zoom_out zoom_in fit")
    for name in set(labelled.split()) - {"-"}:
        button = bar.widgetForAction(space.commands[name])
        assert isinstance(button, QToolButton)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    gap = QWidget()
    gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(gap)
    for name, empty in (("mission_time", ""), ("required_reliability", tr("none"))):
        field = NumberField(space.document, setting(name), Project.described_fields()[name], empty)
        field.editor.setFixedWidth(13 * field.fontMetrics().averageCharWidth())
        field.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        field.setContentsMargins(6, 0, 10, 0)
        field.said.connect(functools.partial(_show_under, field))
        space.document.changed.connect(field.refresh)
        field.refresh()
        bar.addWidget(plain_label(field.label))
        bar.addWidget(field)
    space.window.addToolBar(bar)
    return bar


def _show_under(field: QWidget, text: str, wrong: bool) -> None:
    # Qt hides a tip at the next key, so it is shown once this key has been dealt with.
    corner = field.mapToGlobal(field.rect().bottomLeft())
    QTimer.singleShot(150, field, lambda: QToolTip.showText(corner, tooltip(text), field))


def show_context_menu(space: Workspace, position: QPoint) -> None:
    document = space.document
    if document.selected_blocks() and space.canvas.diagram_scene.stage:
        menu = _tree_menu(space)
    elif isinstance(document.diagram, PetriNet) and document.selection:
        menu = _net_menu(space)
    elif document.selected_blocks():
        menu = _menu(
            space,
            "",
            _ADDING,
            _REDUNDANCY,
            "toggle_down start_here - fold",
            *["enter unfold"] * space.commands["enter"].isEnabled(),
            "- force_failed force_working sweep",
        )
        if len(document.selection.nodes) > 1:
            aligning = _menu(space, tr("&Align"), _ALIGNING, parent=menu)
            space.commands.fill(menu, "- link", aligning)
        elif document.selected_fallible():
            space.commands.fill(menu, _study_menu(space, tr("New Stud&y"), BlockStudy, menu))
        space.commands.fill(menu, "- cut copy duplicate copy_picture - rename properties delete")
    elif document.selection.links:
        menu = _menu(space, "", "series reverse two_way turn way_back - delete")
    elif document.selection:
        menu = _menu(space, "", "series - cut copy duplicate - properties delete")
    else:
        menu = _menu(
            space,
            "",
            "series next_state",
            _PLACING,
            "- paste select_all copy_picture - token_game tidy fit",
        )
        space.commands.fill(menu, *["- leave"] * space.commands["leave"].isEnabled())
    _pop_up(menu, position)


def _usable(space: Workspace, names: str) -> str:
    return " ".join(n for n in names.split() if n == "-" or space.commands[n].isEnabled())


def _net_menu(space: Workspace) -> QMenu:
    selection = space.document.selection
    adding = _ADDING if space.document.selected_blocks() else ""
    menu = _menu(space, "", _usable(space, f"{adding} - {_OF_NETS} -"))
    if len(selection.nodes) > 1:
        space.commands.fill(menu, _menu(space, tr("&Align"), _ALIGNING, parent=menu))
    copying = "cut copy duplicate copy_picture" if selection.nodes else ""
    space.commands.fill(menu, _usable(space, f"- {copying} - rename properties delete"))
    return menu


def _tree_menu(space: Workspace) -> QMenu:
    """Only what applies to the selection, since there is much."""
    menu, fill = _menu(space, ""), space.commands.fill
    fill(menu, _menu(space, tr("&Add"), _PLACING, "- or_event and_event", parent=menu))
    if space.commands["make_and"].isEnabled():
        fill(menu, _kinds_menu(space, menu))
    fill(
        menu,
        _usable(space, f"{_GATES} common_cause - collapse expand expand_branch draw_apart enter"),
    )
    if space.document.selected_fallible():
        studies = _study_menu(space, tr("New Stud&y"), BlockStudy, menu)
        fill(menu, "- force_failed force_working sweep", studies)
    fill(menu, "- cut copy paste duplicate copy_picture - rename properties delete")
    return menu


def show_diagram_menu(space: Workspace, position: QPoint) -> None:
    """For the tab on show, be it a diagram's or a study's."""
    menu = _menu(space, "", _STUDIES if space.document.study else _DIAGRAMS, "-")
    space.commands.fill(menu, _study_menu(space, tr("New Stud&y"), parent=menu))
    _pop_up(menu, position)


def _pop_up(menu: QMenu, position: QPoint) -> None:
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(position)

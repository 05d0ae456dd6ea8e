"""Shows sections as text that can be selected and copied."""

import base64
import itertools
from collections.abc import Sequence
from html import escape

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QContextMenuEvent, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QTextBrowser

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.pictures import image_of, png_of
from rbd_editor.drawing.snapshot import snapshot_of
from rbd_editor.gui.appearance import appearance, theme
from rbd_editor.gui.docks.result_export import export_sections, refuse_stale
from rbd_editor.present.sections import Figures, Item, Note, Picture, Section, Table, Tone

_COLUMN_WIDTH = 250
_LONGEST_NARROW_NOTE = 30
_PICTURE_SCALE = 0.7
_WIDEST_PICTURE = 470
_CELL = "padding: 3px 8px 0 2px"
_NOTE_COLUMN = "</td><td style='padding-left: 14px'>"
_VALUE = "white-space: pre"
_HEADLINE = "white-space: pre; font-weight: 700"


class SectionsView(QTextBrowser):
    """Side by side where there is room. Stale sections are dimmed.

    With `notes_apart`, the notes of figures get a column of their own.
    """

    widest_picture = _WIDEST_PICTURE

    def __init__(self, side_by_side: bool = True, notes_apart: bool = False) -> None:
        super().__init__()
        self.setFrameShape(QTextBrowser.Shape.NoFrame)
        self.setOpenLinks(False)
        self.setTabChangesFocus(True)
        self._banner: Sequence[Note] = ()
        self._sections: Sequence[tuple[Section, bool]] = ()
        self._before_note = _NOTE_COLUMN if notes_apart else " "
        self._side_by_side, self._may_pair = False, side_by_side
        appearance().changed.connect(self._render)

    def show_sections(
        self, banner: Sequence[Note], sections: Sequence[tuple[Section, bool]]
    ) -> None:
        """Each section comes with whether it is stale."""
        self._banner, self._sections = banner, sections
        self._render()

    def export(self) -> None:
        if not self._sections or any(stale for _, stale in self._sections):
            refuse_stale(self)
        else:
            shown = (section for section, _ in self._sections)
            export_sections(self, [Section("", tuple(self._banner)), *shown])

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.createStandardContextMenu()
        menu.addSeparator()
        menu.addAction(tr("Export…"), self.export)
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._side_by_side != (self._may_pair and self.width() >= 2 * _COLUMN_WIDTH):
            self._side_by_side = not self._side_by_side
            self._render()

    def _render(self) -> None:
        stale = bool(self._sections) and self._sections[0][1]
        rows = []
        # A table, or a section after one, needs the whole width.
        narrow = list(itertools.takewhile(lambda entry: _is_narrow(entry[0]), self._sections))[:2]
        groups = [narrow] if self._side_by_side else [[entry] for entry in narrow]
        for group in [*groups, *([entry] for entry in self._sections[len(narrow) :])]:
            htmls = (
                _section_html(*entry, self._before_note, self.widest_picture) for entry in group
            )
            cells = "".join(f"<td style='{_CELL}'>{html}</td>" for html in htmls)
            rows.append(
                f"<table width='100%' cellspacing='0'><tr>{cells}</tr></table>" * bool(group)
            )
        banner = "".join(_item_html(note, stale) for note in self._banner)
        position = self.verticalScrollBar().value()
        self.setHtml(banner + "".join(rows))
        self.verticalScrollBar().setValue(position)


def _is_narrow(section: Section) -> bool:
    return not any(map(_is_wide, section.items))


def _is_wide(item: Item) -> bool:
    if isinstance(item, Figures):
        return any(len(figure.note) > _LONGEST_NARROW_NOTE for figure in item.rows)
    return isinstance(item, Table)


def _span(text: str, colour: str, stale: bool, style: str = "") -> str:
    shade = QColor(colour)
    shade.setAlpha(90 if stale else 255)
    name = shade.name(QColor.NameFormat.HexArgb)
    return f"<span style='color: {name}; {style}'>{escape(text)}</span>"


def _section_html(section: Section, stale: bool, before_note: str, widest: int) -> str:
    title = _span(section.title, theme().ink, stale, "font-weight: 600")
    heading = f"<div>{title}</div>" if section.title else ""
    return heading + "".join(_item_html(item, stale, before_note, widest) for item in section.items)


def _item_html(
    item: Item, stale: bool, before_note: str = " ", widest: int = _WIDEST_PICTURE
) -> str:
    colours = theme()
    if isinstance(item, Picture):
        snapshot = snapshot_of(item, colours)
        size = snapshot.area.size() * min(_PICTURE_SCALE, widest / snapshot.area.width())
        # The browser would shrink it by dropping pixels, and thin strokes with them.
        pixels = round(size.width() * QGuiApplication.primaryScreen().devicePixelRatio())
        picture = image_of(snapshot.paint, size, colours.paper).scaledToWidth(
            pixels, Qt.TransformationMode.SmoothTransformation
        )
        data = base64.b64encode(png_of(picture)).decode()
        image = f"<img src='data:image/png;base64,{data}' width='{size.width():.0f}'>"
        return f"{_item_html(Note(item.caption), stale)}<div>{image}</div>"
    if isinstance(item, Note):
        plain = item.tone is Tone.PLAIN
        style = "white-space: pre-wrap; " + ("" if plain else "font-weight: 600")
        text = _span(item.text, colours.colour_of(item.tone), stale, style).replace("\n", "<br>")
        return f"<div style='margin: {1 + 2 * plain}px 2px'>{text}</div>"
    if isinstance(item, Figures):
        rows = [
            f"<td>{_span(figure.label, colours.soft_ink, stale, 'white-space: pre')}</td>"
            "<td style='padding-left: 8px'>"
            + _span(figure.value, colours.ink, stale, _HEADLINE if figure.headline else _VALUE)
            + (figure.note and before_note + _span(figure.note, colours.soft_ink, stale))
            + "</td>"
            for figure in item.rows
        ]
    else:
        assert isinstance(item, Table)
        rows = [
            "".join(
                f"<td style='padding-right: 10px'>{_span(c, colour, stale, _VALUE)}</td>"
                for c in row
            )
            for row, colour in [
                (item.headings, colours.soft_ink),
                *((r, colours.ink) for r in item.rows),
            ]
        ]
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table cellspacing='0' cellpadding='1'>{body}</table>"

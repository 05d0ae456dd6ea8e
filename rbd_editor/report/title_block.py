"""The head of the first page: what was analysed, by whom and when."""

import datetime

from PySide6.QtCore import QRectF, QSizeF, Qt

from rbd_editor.common.i18n import tr
from rbd_editor.common.version import __version__
from rbd_editor.drawing.text import font, wrapped
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.present.quantities import ABSENT
from rbd_editor.report.content import Content
from rbd_editor.report.logo import decode_logo
from rbd_editor.report.pages import Flow

_LOGO = QSizeF(150, 56)


def add_title_block(flow: Flow, content: Content) -> None:
    system = content.system
    left, width = flow.body.left(), flow.body.width()
    top, room = flow.y, width
    if content.settings.logo:
        logo = decode_logo(content.settings.logo)
        size = QSizeF(logo.size()).scaled(_LOGO, Qt.AspectRatioMode.KeepAspectRatio)
        area = QRectF(flow.body.right() - size.width(), top, size.width(), size.height())
        flow.paint(lambda painter: painter.drawImage(area, logo))
        room -= size.width() + 16
    flow.y += 12
    flow.text(left, flow.y, tr("Reliability report"), font(13), LIGHT.accent)
    for line in wrapped(content.title, font(24, bold=True), room, 4):
        flow.y += 31
        flow.text(left, flow.y, line, font(24, bold=True))
    flow.y = max(flow.y + 16, top + _LOGO.height() + 6)
    project = system.project
    rows = (
        (
            (tr("Author"), project.author),
            (tr("Date"), datetime.date.today().isoformat()),
            (tr("Version"), project.revision),
        ),
        (
            (tr("File"), content.file_name),
            (tr("Diagram"), system.diagram.name),
            (tr("Program"), f"RBD Editor {__version__}"),
        ),
    )
    for row in rows:
        flow.rule()
        values = [wrapped(value or ABSENT, font(12), width / 3 - 12, 3) for _, value in row]
        for column, ((label, _), lines) in enumerate(zip(row, values, strict=True)):
            x = left + column * width / 3
            flow.text(x, flow.y + 14, label, font(10), LIGHT.soft_ink)
            for number, line in enumerate(lines):
                flow.text(x, flow.y + 30 + 15 * number, line, font(12))
        flow.y += 23 + 15 * max(map(len, values))
    flow.rule()
    flow.y += 8

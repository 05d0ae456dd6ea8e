"""Saves a plot as a picture, or its numbers as a table."""

from PySide6.QtCore import QSizeF

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.pictures import write_picture
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.formats.tables.writing import write_table
from rbd_editor.gui.dialogs.files import ask_to_save
from rbd_editor.gui.docks.plot_view import PlotView
from rbd_editor.gui.tables.files import table_kinds
from rbd_editor.gui.widgets import show_error
from rbd_editor.present.plot_values import plot_table


def export_plot(view: PlotView) -> None:
    from rbd_editor.drawing.plot import paint_plot

    if not (plot := view.plot):
        return
    kinds = {".png": tr("PNG picture"), ".svg": tr("SVG picture"), **table_kinds()}
    if not (path := ask_to_save(view, tr("Export Curve"), tr("curve"), kinds)):
        return
    try:
        if path.suffix.lower() in table_kinds():
            write_table(path, plot_table(plot))
        else:
            write_picture(
                path, lambda painter, area: paint_plot(painter, plot, area, LIGHT), QSizeF(720, 420)
            )
    except RbdError as error:
        show_error(view, str(error))

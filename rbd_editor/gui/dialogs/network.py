"""Asks for the terminals of a network, and for what in it can fail."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QCompleter,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QWidget,
)

from rbd_editor.common.entry import read_number
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr, tr_n
from rbd_editor.common.records import Dimension
from rbd_editor.formats.exchange.contract import Choices
from rbd_editor.formats.exchange.importing import checked_time
from rbd_editor.formats.networks.building import check_choices
from rbd_editor.formats.networks.choices import NetworkChoices
from rbd_editor.formats.networks.network import Network, Site, Span
from rbd_editor.gui.widgets import plain_label
from rbd_editor.laws.fixed import Fixed


class _Failing(QHBoxLayout):
    """Whether the nodes, or the links, fail; and the reliability of those that have none."""

    def __init__(self, text: str, parts: Sequence[Site | Span], fails: bool) -> None:
        super().__init__()
        given = sum(bool(part.laws) for part in parts)
        self._optional = given > 0
        self.box = QCheckBox(text)
        self.field = QLineEdit("" if given else "0.99", placeholderText=tr("perfect"))
        self.field.setAccessibleName(tr("Reliability"))
        if given == len(parts):
            self.addWidget(plain_label(tr("each as the file gives it"), soft=True))
        else:
            some = tr("{n} as in the file, the rest with reliability", n=given)
            self.addWidget(plain_label(some if given else tr("each with reliability")))
            self.addWidget(self.field)
        self.box.setChecked(fails)
        self.field.setEnabled(fails)
        self.box.toggled.connect(self.field.setEnabled)

    def reliability(self) -> float | None:
        if not self.box.isChecked() or (self._optional and not self.field.text().strip()):
            return None
        return read_number(self.field.text(), Dimension.PROBABILITY).value


class NetworkDialog(QDialog):
    def __init__(self, parent: QWidget, network: Network, choices: Choices) -> None:
        super().__init__(parent)
        self.network, self.choices = network, choices
        self.setWindowTitle(tr("Import a Network"))
        self.setMinimumWidth(440)
        sites, spans = list(network.sites.values()), network.spans
        self.first, self.last = self._node_list(), self._node_list()
        in_file = any(site.laws for site in sites)
        self.nodes = _Failing(tr("&Nodes fail"), sites, in_file)
        self.links = _Failing(tr("&Links fail"), spans, not in_file or any(s.laws for s in spans))
        self.one_way = QCheckBox(tr("Links are &one-way, as the file declares"))
        self.time = QLineEdit("1000")
        self.message = plain_label(wrap=True)
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        heading = tr(
            "{file} has {nodes} and {links}. The system works while the two terminals are "
            "connected.",
            file=network.source.path.name,
            nodes=tr_n("{n} node", "{n} nodes", len(sites)),
            links=tr_n("{n} link", "{n} links", len(spans)),
        )
        form = QFormLayout(self)
        form.addRow(plain_label(heading, wrap=True))
        form.addRow(tr("&From node"), self.first)
        form.addRow(tr("&To node"), self.last)
        for failing in (self.nodes, self.links):
            form.addRow(failing.box, failing)
        if any(span.directed for span in spans):
            form.addRow(self.one_way)
        parts: list[Site | Span] = [*sites, *spans]
        self._timed = any(not isinstance(law, Fixed) for p in parts for law in p.laws.values())
        if self._timed:
            form.addRow(tr("&Mission time (h)"), self.time)
        form.addRow(self.message)
        form.addRow(buttons)

    def _node_list(self) -> QComboBox:
        box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems(sorted(self.network.sites, key=str.casefold))
        box.setCurrentIndex(-1)
        if (completer := box.completer()) and (field := box.lineEdit()):
            field.setPlaceholderText(tr("Type or pick a node"))
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            field.textEdited.connect(self._close_finished_lists, Qt.ConnectionType.QueuedConnection)
        return box

    def _close_finished_lists(self) -> None:
        """An open list would swallow the next click, such as the one on "Nodes fail"."""
        for box in (self.first, self.last):
            if (completer := box.completer()) and (popup := completer.popup()):
                offered = completer.completionModel()
                only = offered.index(0, 0).data() if offered.rowCount() == 1 else ""
                if only.casefold() == box.currentText().casefold():
                    popup.hide()

    def accept(self) -> None:
        try:
            self.choices = self._entered()
        except InputError as error:
            text = str(error).removeprefix(f"{self.network.source.path}: ")
            self.message.setText(text[:1].upper() + text[1:400] + "…" * (len(text) > 400))
            self.resize(self.width(), self.heightForWidth(self.width()))
            return
        super().accept()

    def _entered(self) -> Choices:
        ends = self.first.currentText(), self.last.currentText()
        if not all(end.strip() for end in ends):
            raise InputError(tr("Pick the two terminals."))
        nodes, links = self.nodes.box.isChecked(), self.links.box.isChecked()
        if not (nodes or links):
            raise InputError(tr("Tick what can fail: nodes, links or both."))
        chosen = NetworkChoices(
            *ends,
            self.nodes.reliability(),
            self.links.reliability(),
            "both" if nodes and links else "nodes" if nodes else "links",
            self.one_way.isChecked(),
        )
        check_choices(self.network, chosen)
        time = checked_time(read_number(self.time.text(), Dimension.TIME).value)
        return replace(self.choices, network=chosen, time=time)

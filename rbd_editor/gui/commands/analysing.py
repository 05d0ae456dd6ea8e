"""What-if, colouring, the baseline and the sweep."""

import functools
from collections.abc import Collection

from rbd_editor.common.i18n import tr
from rbd_editor.drawing.annotations import Annotations
from rbd_editor.gui.canvas.tool import Press
from rbd_editor.gui.canvas.tools import PanTool
from rbd_editor.gui.canvas.view import Canvas
from rbd_editor.gui.docks.sweep import with_subject
from rbd_editor.gui.workspace import Workspace
from rbd_editor.model.blocks import Block, Forced
from rbd_editor.model.dependence import released
from rbd_editor.model.edits import replace_blocks
from rbd_editor.model.gates import House
from rbd_editor.model.lenses import block_field


class Analysing:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        commands, document = space.commands, space.document
        add, equipment = commands.add, document.selected_fallible
        self._notice = ""
        self._forced_count = 0
        commands.add_switch(
            "what_if", tr("&What-if"), self._set_what_if, ["W"], "flash-outline", on_canvas=True
        )
        states: dict[Forced, tuple[str, str]] = {
            "failed": (tr("Force &Failed"), "F"),
            "working": (tr("Force W&orking"), "Shift+F"),
        }
        for state, (text, key) in states.items():
            add(
                f"force_{state}",
                text,
                functools.partial(self._toggle_selected, state),
                [key],
                when=equipment,
                on_canvas=True,
            )
        add(
            "release",
            tr("&Release All Forced Blocks"),
            self.release,
            when=lambda: self._forced_count,
        )
        add(
            "colour",
            tr("&Colour by Unreliability"),
            self.toggle_colouring,
            ["C"],
            "palette-outline",
            on_canvas=True,
        ).setCheckable(True)
        commands["colour"].setIconText(tr("Colour"))
        add(
            "pin",
            tr("&Pin as Baseline"),
            self.pin,
            ["Ctrl+B"],
            "pin-outline",
            lambda: document.diagram.links,
        )
        commands["pin"].setIconText(tr("Pin"))
        add("unpin", tr("Remove &Baseline"), self.unpin, when=lambda: document.project.baseline)
        add("sweep", tr("&Sweep and Solve"), self.sweep, ["Ctrl+G"], "chart-bell-curve-cumulative")
        add("calculate", tr("Calculate &Again"), space.analyst.restart, ["F5"])
        add("cancel", tr("Ca&ncel Calculation"), space.analyst.cancel, ["Ctrl+."])
        space.canvas.escaped.connect(lambda: commands["what_if"].setChecked(False))
        document.switched.connect(space.canvas.escaped)
        document.changed.connect(self._follow)
        space.live.feed.delivered.connect(self._count_forced)

    def toggle(self, blocks: Collection[Block], state: Forced) -> None:
        """Force the blocks, or release them if all are forced so already."""
        project, ids = self.document.project, [block.id for block in blocks]
        lens = block_field(self.document.diagram.name, ids, "forced")
        forced = None if lens.get(project) == state else state
        self.document.apply(tr("What-if"), lens.put(project, forced))

    def release(self) -> None:
        self.document.apply(tr("Release forced blocks"), released(self.document.project))

    def toggle_colouring(self) -> None:
        project = self.document.project
        colouring = "own" if project.colouring == "unreliability" else "unreliability"
        self.document.apply(tr("Change colouring"), project.replaced(colouring=colouring))

    def pin(self) -> None:
        self.document.apply(tr("Pin as baseline"), self.document.project.pinned())
        self.space.say(tr("Pinned. Edit the diagram, and Results and Curves show the difference."))

    def unpin(self) -> None:
        self.document.apply(tr("Remove baseline"), self.document.project.replaced(baseline=None))

    def sweep(self) -> None:
        if blocks := self.document.selected_blocks():
            self.document.apply(tr("Sweep"), with_subject(self.document, (blocks[0].id, None)))
        self.space.docks.bring_up("sweep")

    def _count_forced(self, annotations: Annotations) -> None:
        self._forced_count = annotations.forced
        self._follow()
        self.space.commands.update_enabled()

    def _toggle_selected(self, state: Forced) -> None:
        self.toggle(self.document.selected_fallible(), state)

    def _set_what_if(self, on: bool) -> None:
        self.space.canvas.mode = functools.partial(_FailTool, analysing=self) if on else None
        self.space.live.set_what_if(on)
        self._follow()

    def _follow(self) -> None:
        space, forced = self.space, self._forced_count
        space.commands["colour"].setChecked(self.document.project.colouring == "unreliability")
        texts, buttons = [], []
        if space.commands["what_if"].isChecked():
            texts.append(tr(space.canvas.rules.what_if_hint))
            buttons.append((tr("Done"), space.canvas.escaped.emit))
        if forced:
            texts.append(space.canvas.rules.forced_text(forced))
            buttons.insert(0, (tr("Release all"), self.release))
        if (text := " ".join(texts)) != self._notice:
            self._notice = text
            if text:
                space.notices.show("what-if", text, *buttons)
            else:
                space.notices.hide("what-if")


class _FailTool(PanTool):
    def __init__(self, canvas: Canvas, press: Press, analysing: Analysing) -> None:
        super().__init__(canvas, press)
        self.analysing = analysing

    def click(self) -> None:
        block = self.document.diagram.by_id().get(self.press.hit.node or "")
        if isinstance(block, House):
            switched = replace_blocks(
                self.document.diagram, [block.replaced(occurred=not block.occurred)]
            )
            self.document.edit(tr("Set house event"), switched)
        elif block and block.can_fail:
            self.analysing.toggle([block], "working" if self.press.extends else "failed")

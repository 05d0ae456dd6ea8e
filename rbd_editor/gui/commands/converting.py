"""Opens a block diagram and a fault tree as each other, and as a Petri net."""

from collections.abc import Callable

from rbd_editor.analysis.converting.api import to_block_diagram, to_fault_tree, to_petri_net
from rbd_editor.analysis.converting.to_net import caveat_of
from rbd_editor.common import limits
from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import tr
from rbd_editor.gui.dialogs.waiting import wait_for
from rbd_editor.gui.workspace import Workspace
from rbd_editor.layout.placing import tidied
from rbd_editor.model.project import Project


class Converting:
    def __init__(self, space: Workspace) -> None:
        self.space, self.document = space, space.document
        space.commands.add("open_tree", tr("Open as a Fault &Tree"), self.open_tree)
        space.commands.add("open_blocks", tr("Open as a &Block Diagram"), self.open_blocks)
        space.commands.add("open_net", tr("Open as a &Petri Net"), lambda: self.open_net(True))
        space.commands.add(
            "open_bare_net",
            tr("Open as a Petri Net, &without Repair"),
            lambda: self.open_net(False),
        )

    def open_tree(self) -> None:
        project, name = self.document.project, self.document.diagram.name
        title = tr("Tree of {name}", name=name)[: limits.NAME_LENGTH]
        self._open(
            tr("Open as a fault tree"),
            lambda budget: to_fault_tree(project, name, beside=title, budget=budget),
        )

    def open_blocks(self) -> None:
        project, name = self.document.project, self.document.diagram.name
        title = tr("Blocks of {name}", name=name)[: limits.NAME_LENGTH]
        self._open(
            tr("Open as a block diagram"), lambda _: to_block_diagram(project, name, beside=title)
        )

    def open_net(self, repair: bool) -> None:
        project, name = self.document.project, self.document.diagram.name
        title = tr("Net of {name}", name=name)[: limits.NAME_LENGTH]
        opened = self._open(
            tr("Open as a Petri net"),
            lambda budget: to_petri_net(project, name, repair=repair, beside=title, budget=budget),
        )
        if opened and (caveat := caveat_of(opened.diagrams[-1])):
            self.space.say(caveat)

    def _open(self, text: str, convert: Callable[[Budget], Project]) -> Project | None:
        def laid_out(budget: Budget) -> Project:
            project = convert(budget)
            return project.with_diagram(tidied(project.diagrams[-1]))

        if project := wait_for(self.space.window, tr("Converting…"), laid_out):
            self.document.apply(text, project, show=project.diagrams[-1].name)
            self.space.say(tr("It is a diagram of its own, and does not follow the original."))
        return project

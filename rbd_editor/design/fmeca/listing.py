"""The blocks that a worksheet can be about, by place and by name. Nothing is calculated here."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.common.spelling import folded
from rbd_editor.design.allocation.parts import Key, Part, parts_of
from rbd_editor.model.blocks import Subdiagram
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside
from rbd_editor.model.state_model import StateModel
from rbd_editor.model.studies.fmeca import FailureMode, FmecaStudy


class Listing:
    """`parts` should each have modes. `assemblies`, the subdiagram blocks around them, may."""

    def __init__(self, project: Project, diagram: str | None) -> None:
        self.project, self.diagram = _as_designed(project), diagram
        self.parts: dict[Key, Part] = {}
        self.assemblies: dict[Key, Part] = {}
        if diagram is not None and not isinstance(project.diagram(diagram), StateModel):
            self.parts = parts_of(self.project, diagram)
            self._list_assemblies(diagram)
        self.all = self.parts | self.assemblies
        self._by_place = {place: part for part in self.all.values() for place in part.places}

    def _list_assemblies(self, top: str) -> None:
        labels = {part.label for part in self.parts.values()}
        for diagram in (self.project.diagram(top), *diagrams_inside(self.project.diagrams, top)):
            for block in diagram.blocks:
                key = diagram.name, block.id
                if isinstance(block, Subdiagram) and key not in self.parts:
                    label = block.label if diagram.name == top else f"{key[0]}/{block.label}"
                    label += f" ({block.id})" * (label in labels)
                    labels.add(label)
                    self.assemblies[key] = Part(key, label, block, [key])

    def part_of(self, study: FmecaStudy, mode: FailureMode) -> Part | None:
        place = study.place_of(mode)
        return self._by_place.get(place) if place else None

    def label_of(self, study: FmecaStudy, mode: FailureMode) -> str:
        if part := self.part_of(study, mode):
            return part.label
        if not (place := study.place_of(mode)):
            return mode.item
        found = [b for d in self.project.diagrams if d.name == place[0] for b in d.pick(place[1:])]
        label = found[0].label if found else place[1]
        return label if place[0] in ("", study.diagram) else f"{place[0]}/{label}"

    def named(self, name: str) -> Sequence[Part]:
        """By its label; or else, in any letter case, its own name, its id or its part number."""
        exact, *loose = self._names
        return exact.get(name) or next((n[key] for n in loose if (key := folded(name)) in n), [])

    @cached_property
    def _names(self) -> list[dict[str, list[Part]]]:
        tiers: list[dict[str, list[Part]]] = [defaultdict(list) for _ in range(5)]
        for part in self.all.values():
            block = part.block
            loose = map(folded, (part.label, block.label, block.id, block.part_number))
            for tier, name in zip(tiers, (part.label, *loose), strict=True):
                if name:
                    tier[name].append(part)
        return tiers

    def given_to(self, study: FmecaStudy, mode: FailureMode, name: str) -> FailureMode:
        """Tied to the block of that name, or else of an item that is not drawn."""
        if name == self.label_of(study, mode) and mode.block:
            return mode
        if len(found := self.named(name)) > 1:
            names = ", ".join(part.label for part in found[:20])
            raise InputError(tr('"{name}" could be any of: {names}.', name=name, names=names))
        if found:
            return study.placed(mode, found[0].places[0])
        return mode.changed(block=None, diagram=None, item=name)

    def without_rows(self, study: FmecaStudy) -> list[Part]:
        known = {part.key for mode in study.modes if (part := self.part_of(study, mode))}
        return [part for key, part in self.parts.items() if key not in known]

    def completed(self, study: FmecaStudy) -> FmecaStudy:
        """Each block without a row takes those that bear its name, or else gets a blank one."""
        free = {part.key for part in self.without_rows(study)}

        def tied(mode: FailureMode) -> FailureMode:
            found = () if mode.block else self.named(mode.item)
            fits = len(found) == 1 and found[0].key in free
            return study.placed(mode, found[0].places[0]) if fits else mode

        study = study.replaced(modes=tuple(map(tied, study.modes)))
        blank = FailureMode(alpha=1)
        added = [study.placed(blank, part.places[0]) for part in self.without_rows(study)]
        if len(study.modes) + len(added) > limits.FMECA_ROWS:
            raise too_many_modes()
        return study.replaced(modes=(*study.modes, *added))


def too_many_modes() -> InputError:
    return InputError(tr("A worksheet may have at most {n} rows.", n=limits.FMECA_ROWS))


def _as_designed(project: Project) -> Project:
    """Without what is forced: a what-if must not change a worksheet."""

    def released(diagram: Diagram) -> Diagram:
        if not any(block.__dict__.get("forced") for block in diagram.blocks):
            return diagram
        blocks = (b.replaced(forced=None) if "forced" in b.__dict__ else b for b in diagram.blocks)
        return diagram.replaced(blocks=tuple(blocks))

    return project.replaced(
        diagrams=tuple(map(released, project.diagrams)),
        shared={name: item.replaced(forced=None) for name, item in project.shared.items()},
    )

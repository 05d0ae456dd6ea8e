"""Builds projects in code. Each function returns a project, which can be a part of the next."""

import numbers
from collections.abc import Iterable, Mapping
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Record
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Block, Component, Junction, Subdiagram
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import END, START, TERMINALS, CommonCause, Diagram, Link
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project
from rbd_editor.model.references import diagrams_inside, shared_members

Part = float | Law | Mapping[str, Any] | Block | Project

_UNLIKE_DIAGRAMS = mark('Two parts have different diagrams named "{name}".')


def series(*parts: Part | Iterable[Part], **settings: Any) -> Project:
    """All parts must work.

    A part is a reliability, a law, a block, a project or a list of those. `settings` are a
    project's, such as `mission_time`.

    >>> from rbd_editor import evaluate
    >>> evaluate(series(0.5, parallel(0.5, 0.5))).reliability
    array([0.375])
    """
    builder = Builder(settings)
    outputs = [START]
    for part in flat(parts):
        outputs = builder.add(part, outputs)
    return builder.finish(outputs)


def parallel(*parts: Part | Iterable[Part], **settings: Any) -> Project:
    """One working part is enough. Arguments are as for `series`."""
    builder = Builder(settings)
    return builder.finish([out for part in flat(parts) for out in builder.add(part, [START])])


def k_of_n(k: int, *parts: Part | Iterable[Part], **settings: Any) -> Project:
    """At least `k` of the parts must work. Arguments are as for `series`."""
    builder = Builder(settings)
    inputs = [builder.joined(builder.add(part, [START])) for part in flat(parts)]
    vote = parse(Junction, {"id": "Vote", "k": k})
    if vote.k > len(inputs):
        raise InputError(tr("k ({k}) must not be greater than n ({n}).", k=k, n=len(inputs)))
    return builder.finish([builder.attach(vote, inputs)])


def block(
    name: str,
    life: float | Law | Mapping[str, Any],
    *,
    duty: float = 1,
    repair: Law | Mapping[str, Any] | None = None,
    maintenance: Mapping[str, Any] | None = None,
) -> Block:
    """A named component. A number stands for a fixed reliability. `maintenance` is as in a file."""
    upkeep = {"repair": repair, "maintenance": maintenance}
    return parse(Component, {"id": name, "life": as_law(life), "duty": duty, **upkeep})


def as_law(life: object) -> object:
    return {"kind": "fixed", "reliability": life} if isinstance(life, numbers.Real) else life


def law(kind: str, **parameters: Any) -> Law:
    """A life law, with the kind and parameters that a file would give it."""
    life = parse(Component, {"id": kind, "life": {"kind": kind, **parameters}}).life
    assert isinstance(life, Law)
    return life


def flat(parts: Iterable[Any]) -> list[Any]:
    found: list[Any] = []
    for part in parts:
        is_list = isinstance(part, Iterable) and not isinstance(part, Record | Mapping | str)
        found += part if is_list else [part]
    if not found:
        raise InputError(tr("Give at least one part."))
    return found


class Builder:
    def __init__(self, settings: dict[str, Any]) -> None:
        self.settings = settings
        self.laws = dict(settings.get("laws", {}))
        self.shared = dict(settings.get("shared", {}))
        self.stocks = dict(settings.get("stocks", {}))
        self.inner: dict[str, Diagram] = {}
        self.causes: list[CommonCause] = []
        self.of_items: dict[tuple[str, ...], int] = {}
        self.blocks: dict[str, Block] = {}
        self.links: list[Link] = []
        self.copies: dict[str, int] = {}
        self.inherited: dict[str, set[Any]] = {"time_unit": set(), "mission_time": set()}

    def add(self, part: Part, sources: list[str]) -> list[str]:
        """Add a part fed by `sources`, and return its outputs."""
        if isinstance(part, Project):
            return self.add_project(part, self.joined(sources))
        if not isinstance(part, Block):
            part = block(f"B{len(self.blocks) + 1}", part)
        return [self.attach(part, sources)]

    def add_project(self, project: Project, source: str) -> list[str]:
        diagram = project.diagram()
        if type(diagram) is not Diagram:
            return [self.attach(self.as_one_block(project), [source])]
        self._take_over(project)
        ids = {START: source} | {b.id: self.attach(b, []) for b in diagram.blocks}
        for cause in diagram.common_causes:
            self.add_cause(cause, [ids[m] for m in cause.members], shared_members(diagram, cause))
        arcs = [(a, b) for a, b in diagram.arcs() if a != END and b != START]
        self.links += [Link.between(ids[a], ids[b]) for a, b in arcs if b != END]
        outputs = [ids[a] for a, b in arcs if b == END]
        # A part that passes straight through must still count as a link of its own in a vote.
        return [self.attach(Junction(id="Join"), outputs)] if source in outputs else outputs

    def as_one_block(self, project: Project) -> Block:
        """The subdiagram block for a project's system; or its only block, if it has no more."""
        self._take_over(project)
        diagram = project.diagram()
        if type(diagram) is Diagram:
            only = diagram.blocks[0] if len(diagram.blocks) == 1 else None
            if (
                only
                and not diagram.common_causes
                and set(diagram.arcs()) == {(START, only.id), (only.id, END)}
            ):
                return only
            diagram = diagram.replaced(name=free_labels(self.inner).claim(diagram.name))
        _merge(self.inner, {diagram.name: diagram}, _UNLIKE_DIAGRAMS)
        return Subdiagram(id=diagram.name, diagram=diagram.name)

    def _take_over(self, project: Project) -> None:
        """Its settings, and all that its system refers to."""
        for key, values in self.inherited.items():
            if key in project.model_fields_set:
                values.add(getattr(project, key))
        if project.crews not in (None, self.settings.get("crews")):
            raise InputError(tr("Crews serve the whole system: give them to its outermost call."))
        inner = {d.name: d for d in diagrams_inside(project.diagrams, project.diagram().name)}
        _merge(self.laws, project.laws, mark('Two parts have different laws named "{name}".'))
        _merge(self.shared, project.shared, mark('Two parts have different items named "{name}".'))
        _merge(self.stocks, project.stocks, mark('Two parts have different stocks named "{name}".'))
        _merge(self.inner, inner, _UNLIKE_DIAGRAMS)

    def add_cause(self, cause: CommonCause, members: list[str], items: list[str]) -> None:
        """Each part has its own causes, but that of a shared item is one for all."""
        if items and (cause.name, *items) in self.of_items:
            place = self.of_items[cause.name, *items]
            known = self.causes[place]
            self.causes[place] = known.replaced(members=(*known.members, *members))
            return
        self.of_items[cause.name, *items] = len(self.causes)
        name = free_labels([known.name for known in self.causes]).claim(cause.name)
        self.causes.append(cause.replaced(name=name, members=tuple(members)))

    def attach(self, new: Block, sources: list[str]) -> str:
        name = new.id
        while name in self.blocks or name in TERMINALS:
            self.copies[new.id] = self.copies.get(new.id, 1) + 1
            name = f"{new.id}_{self.copies[new.id]}"
        self.blocks[name] = new.replaced(id=name, x=None, y=None)
        self.links += [Link.between(source, name) for source in sources]
        return name

    def joined(self, outputs: list[str]) -> str:
        return outputs[0] if len(outputs) == 1 else self.attach(Junction(id="Join"), outputs)

    def finish(self, outputs: list[str]) -> Project:
        links = [*self.links, *(Link.between(output, END) for output in outputs)]
        drawn = {
            "blocks": tuple(self.blocks.values()),
            "links": links,
            "common_causes": self.causes,
        }
        return self.project(
            parse(Diagram, drawn | {"name": free_labels(self.inner).claim("System")})
        )

    def project(self, diagram: Diagram) -> Project:
        if len({*self.inherited["time_unit"], self.settings.get("time_unit")} - {None}) > 1:
            raise InputError(tr("The parts have different time units."))
        if len(self.inherited["mission_time"]) > 1 and "mission_time" not in self.settings:
            raise InputError(tr("The parts have different mission times: give mission_time."))
        agreed = {key: values.pop() for key, values in self.inherited.items() if values}
        held = {
            "laws": self.laws,
            "shared": self.shared,
            "stocks": self.stocks,
            "diagrams": [diagram, *self.inner.values()],
        }
        return parse(Project, {**agreed, **self.settings, **held})


def _merge(known: dict[str, Any], more: Mapping[str, Any], complaint: str) -> None:
    for name, entry in more.items():
        if known.setdefault(name, entry) != entry:
            raise InputError(tr(complaint, name=name))

"""Builds the other structures in code. Each is a part for `series`, `parallel` and `k_of_n`."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.laws.base import Law
from rbd_editor.model.blocks import Block, Group, LoadSharing, Standby
from rbd_editor.model.compose import Part, as_law, series
from rbd_editor.model.copying import free_labels
from rbd_editor.model.diagram import END, START, Diagram
from rbd_editor.model.parsing import parse
from rbd_editor.model.project import Project

Life = float | Law | Mapping[str, Any]


def group(name: str, life: Life, k: int, n: int, **keys: Any) -> Block:
    """`n` like units of which `k` must work. `keys` are a file's, such as `rule` and `beta`."""
    return parse(Group, {"id": name, "life": as_law(life), "k": k, "n": n, **keys})


def standby(
    name: str,
    lives: Iterable[Life],
    *,
    k: int = 1,
    switch: float = 1,
    dormant: Life | Sequence[Life | None] | None = None,
    repair: Life | Sequence[Life | None] | None = None,
    maintenance: Mapping[str, Any] | None = None,
) -> Block:
    """The first `k` units run. `dormant` is a waiting spare's law, or a list of one a spare;
    `repair` is a law too, or a list of one a unit.

    >>> from rbd_editor import law, life
    >>> pump = law("exponential", mean=3000)
    >>> round(life(series(standby("Pumps", [pump, pump]))).mttf, 3)
    6000.0
    """
    block = parse(
        Standby,
        {"id": name, "units": [{"life": as_law(x)} for x in lives], "k": k, "switch": switch},
    )
    spares = len(block.units) - block.k
    waiting = list(dormant) if isinstance(dormant, list | tuple) else [dormant] * spares
    if len(waiting) != spares:
        raise InputError(tr("Give one dormant law for each of the {n} spares.", n=spares))
    repairs = list(repair) if isinstance(repair, list | tuple) else [repair] * len(block.units)
    if len(repairs) != len(block.units):
        raise InputError(tr("Give one repair law for each of the {n} units.", n=len(block.units)))
    units = [
        {"life": unit.life, "dormant": as_law(law), "repair": mending}
        for unit, law, mending in zip(block.units, [None] * block.k + waiting, repairs, strict=True)
    ]
    return parse(Standby, {**dict(block), "units": units, "maintenance": maintenance})


def load_sharing(
    name: str, life: Life, k: int, n: int, *, exponent: float = 1, **keys: Any
) -> Block:
    """With j of the `n` units left, each ages (n/j)**exponent times as fast; `k` are needed."""
    keys |= {"id": name, "life": as_law(life), "k": k, "n": n, "exponent": exponent}
    return parse(LoadSharing, keys)


def shared(
    name: str, life: Life, *, stocks: Mapping[str, Any] | None = None, **keys: Any
) -> Project:
    """One physical item, however often this part is used. `keys` are a file's, such as `repair`."""
    diagram = _alone({"id": name, "kind": "shared", "item": name})
    item = {"life": as_law(life), **keys}
    return parse(Project, {"shared": {name: item}, "stocks": stocks or {}, "diagrams": [diagram]})


def subdiagram(name: str, part: Part) -> Project:
    """`part` as a diagram of its own. Each use is an independent copy, drawn as one block."""
    if isinstance(part, Project) and type(whole := part.diagram()) is not Diagram:
        return series(_changed(part, diagrams=[whole.changed(name=name), *part.diagrams[1:]]))
    project = series(part)
    inner, *deeper = project.diagrams
    outer = _alone({"id": name, "kind": "subdiagram", "diagram": name})
    outer["name"] = free_labels([name, *(d.name for d in deeper)]).claim("System")
    diagrams = [outer, parse(Diagram, {**dict(inner), "name": name}), *deeper]
    return _changed(project, diagrams=diagrams)


def common_cause(part: Project, name: str, beta: float, members: Iterable[str]) -> Project:
    """`part`, in which the share `beta` of the hazard of the named blocks fails them together."""
    first, *others = part.diagrams
    causes = [*first.common_causes, {"name": name, "beta": beta, "members": list(members)}]
    return _changed(part, diagrams=[{**dict(first), "common_causes": causes}, *others])


def _alone(block: dict[str, Any]) -> dict[str, Any]:
    links = [{"from": START, "to": block["id"]}, {"from": block["id"], "to": END}]
    return {"blocks": [block], "links": links}


def _changed(project: Project, **values: Any) -> Project:
    """Settings that were never given stay so, and can still be inherited."""
    return parse(Project, {key: getattr(project, key) for key in project.model_fields_set} | values)

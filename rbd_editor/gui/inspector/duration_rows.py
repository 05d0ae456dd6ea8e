"""The rows that edit the law of a time that something takes: a repair, a delay, a delivery."""

import dataclasses
import functools
import math
from typing import Any

import numpy as np

from rbd_editor.analysis.lifetime import Lifetime
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.units import conversion
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.inspector.law_rows import add_parameters, scale_of, shape_of, sharing_text
from rbd_editor.gui.inspector.source_rows import add_source_rows
from rbd_editor.laws.base import Law
from rbd_editor.laws.catalogue import LAWS, Competing
from rbd_editor.laws.drift import Drift
from rbd_editor.laws.fixed import Constant, TimelessLaw
from rbd_editor.laws.limited import Limited
from rbd_editor.laws.named import has_spread_of_values
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.lenses import MIXED, Lens, named_law
from rbd_editor.model.project import Project
from rbd_editor.present.quantities import quantity

_USUAL_HOURS = 8
_KINDS = [
    kind
    for kind in LAWS.values()
    if not issubclass(kind, TimelessLaw | Competing | Limited | Drift)
]


def add_duration_rows(
    form: Form, lens: Lens, label: str, none: str, mean: str, rate_symbol: str = "μ"
) -> None:
    """`none` says what it means to have no law, and `mean` is what its mean is called."""
    project = form.document.project
    form.assume(lambda project: (shape_of(lens.get(project)), tuple(project.laws)))
    law = lens.get(project)
    kinds = dict.fromkeys([*_KINDS, *[type(law)] * isinstance(law, Law)])
    names = [n for n in project.laws if n == law or has_spread_of_values(project.resolve(n))]
    options: list[tuple[str, Any] | None] = [(none, None), *((tr(k.title), k) for k in kinds)]
    options += [None] * bool(names) + [(tr("Named: {name}", name=name), name) for name in names]
    form.choice(label, _kind_of(lens), options)
    if isinstance(law, str):
        name = law
        form.remark(lambda: sharing_text(form.document.project, name))
        lens = named_law(name)
        if add_source_rows(form, name):
            form.remark(lambda: _mean_text(form.document.project, lens, mean))
            return
        form.assume(lambda project: shape_of(project.laws[name]))
        law = project.laws[name]
    if not isinstance(law, Law):
        return
    if law.inner():
        add_parameters(form, lens, law, timed=True)
    elif isinstance(law, Exponential):
        _add_exponential(form, lens, law, mean, rate_symbol)
        return
    for key, about in law.described_fields().items():
        if key != "characteristic_life":
            form.number(dataclasses.replace(about, help=""), lens.parameter(key))
    if not isinstance(law, Constant):
        form.remark(lambda: _mean_text(form.document.project, lens, mean))


def _add_exponential(form: Form, lens: Lens, law: Exponential, mean: str, symbol: str) -> None:
    numbers = law.described_fields()
    form.number(numbers["mean"], lens.parameter("mean"), label=mean)
    rate = dataclasses.replace(numbers["rate"], label=mark("Rate"), symbol=symbol)
    form.number(rate, lens.parameter("rate"))
    if law.location:
        form.number(numbers["location"], lens.parameter("location"))


def _mean_text(project: Project, lens: Lens, label: str) -> str:
    mean = _mean_of(project.resolve(lens.get(project)))
    return f"{label} = {quantity(mean, project.time_unit, 4) if math.isfinite(mean) else '∞'}"


@functools.lru_cache(maxsize=64)
def _mean_of(law: Law) -> float:
    return Lifetime(lambda times: np.array(law.chances(times))).moments()[0]


def _kind_of(lens: Lens) -> Lens:
    def get(project: Project) -> Any:
        law = lens.get(project)
        return type(law) if isinstance(law, Law) else law

    def put(project: Project, choice: type[Law] | str | None) -> Project:
        if choice == get(project):
            return project
        if choice is None or isinstance(choice, str):
            return lens.checked().put(project, choice)
        old = lens.get(project)
        if old is None or old is MIXED:
            scale = float(f"{_USUAL_HOURS * float(conversion('h', project.time_unit) or 1):.1g}")
        elif type(law := project.resolve(old)) is choice:
            return lens.put(project, law)
        else:
            scale = scale_of(project, law)
        return lens.put(
            project, Exponential(mean=scale) if choice is Exponential else choice.typical(scale)
        )

    return Lens(get, put)

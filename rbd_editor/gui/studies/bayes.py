"""The inputs of a Bayesian update."""

import contextlib
import dataclasses
from typing import Any

from rbd_editor.common.errors import RbdError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import complement
from rbd_editor.design.subjects import life_of
from rbd_editor.gui.document import Document
from rbd_editor.gui.inspector.form import Form
from rbd_editor.gui.studies.kind import Kind
from rbd_editor.gui.studies.outcome_rows import (
    about_the_selected_block,
    add_mode_row,
    add_target_rows,
    selected_block,
    usual_time,
)
from rbd_editor.gui.studies.rows import add_number
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.lifedata.bayes import form_of_prior, prior_of
from rbd_editor.model.lenses import Lens
from rbd_editor.model.project import Project
from rbd_editor.model.studies.bayes import BayesStudy

_KEYS = {
    ("rate", "percentile"): ("mean_rate", "worst_rate"),
    ("rate", "parameters"): ("prior_failures", "prior_time"),
    ("reliability", "percentile"): ("mean_reliability", "worst_reliability"),
    ("reliability", "parameters"): ("prior_failures", "prior_successes"),
}
_NO_PRIOR = {key: None for keys in _KEYS.values() for key in keys}


def _short(value: float) -> float:
    return float(f"{value:.6g}")


def _about_a_rate(rate: float) -> dict[str, Any]:
    prior = {"mean_rate": _short(rate), "worst_rate": _short(2.5 * rate)}
    return {"figure": "rate", **prior, "total_time": float(f"{3 / rate:.1g}"), "units": None}


def _about_a_reliability(q: float) -> dict[str, Any]:
    mean, worst = complement(_short(q)), complement(_short(min(2.5 * q, (1 + q) / 2)))
    prior = {"mean_reliability": mean, "worst_reliability": worst}
    return {"figure": "reliability", **prior, "total_time": None, "units": round(3 / q)}


def _sample(project: Project, figure: str) -> dict[str, Any]:
    return (
        _about_a_rate(0.1 / usual_time(project)) if figure == "rate" else _about_a_reliability(0.05)
    )


def _start(document: Document) -> dict[str, Any]:
    """The selected block's figure is the prior's mean."""
    project, inputs = document.project, _sample(document.project, "rate")
    if block := selected_block(document):
        law = project.resolve(life_of(block))
        if isinstance(law, Exponential) and 1e-90 < (rate := law.value_of("rate")) < 1e90:
            inputs = _about_a_rate(rate)
        elif (chances := law.fixed_chances()) and 1e-12 < chances[1] < 0.9:
            inputs = _about_a_reliability(chances[1])
    return inputs | {"failures": 1} | about_the_selected_block(document)


def _to_figure(project: Project, old: BayesStudy, figure: str) -> dict[str, Any]:
    return _NO_PRIOR | _sample(project, figure)


def _to_form(project: Project, old: BayesStudy, form: str) -> dict[str, Any]:
    """The prior stays the same law where it can."""
    if form == "none":
        return _NO_PRIOR
    keys, sample = _KEYS[old.figure, form], old.changed(**_to_figure(project, old, old.figure))
    prior = prior_of(sample.replaced(certainty=0.95))
    with contextlib.suppress(RbdError):
        prior = prior_of(old)
    if form == "parameters":
        return _NO_PRIOR | dict(zip(keys, map(_short, dataclasses.astuple(prior)), strict=True))
    if form_of_prior(old) == "none" or old.prior_time == 0:
        return _NO_PRIOR | {key: getattr(sample, key) for key in keys}
    found = prior.limits(old.certainty)
    values = [_short(found.estimate or 0), _short(found.limit)]
    if old.figure == "reliability":
        values = [complement(value) for value in values]
    return _NO_PRIOR | dict(zip(keys, values, strict=True))


def _build(form: Form, study: Lens) -> None:
    figures = {"rate": tr("A failure rate"), "reliability": tr("A reliability")}
    figure = add_mode_row(form, study, tr("Update"), figures, lambda now: now.figure, _to_figure)
    form.heading(tr("Before the test"))
    forms = {
        "percentile": tr("Mean and percentile"),
        "parameters": tr("Parameters"),
        "none": tr("None (Jeffreys')"),
    }
    chosen = add_mode_row(form, study, tr("Prior"), forms, form_of_prior, _to_form)
    for key in (*_KEYS.get((figure, chosen), ()), *["certainty"] * (chosen == "percentile")):
        add_number(form, study, key)
    form.heading(tr("The test"))
    for key in ("total_time" if figure == "rate" else "units", "failures", "confidence"):
        add_number(form, study, key)
    add_target_rows(form, study, tr("The mean"))


BAYES = Kind(
    "update",
    mark("Joins what was known of a failure rate or a reliability with the outcome of a test."),
    _build,
    _start,
    width=21,
)

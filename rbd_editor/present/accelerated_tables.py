"""The tables of an accelerated test."""

import numpy as np

from rbd_editor.common.i18n import tr
from rbd_editor.lifedata.accelerated.cautions import SIGNIFICANCE
from rbd_editor.lifedata.accelerated.joint import AcceleratedFit
from rbd_editor.lifedata.accelerated.known_lives import KnownLives
from rbd_editor.lifedata.accelerated.model import Solution, shape_of
from rbd_editor.lifedata.accelerated.result import Acceleration
from rbd_editor.lifedata.accelerated.staged import MOST_LEVELS, Check
from rbd_editor.lifedata.families import Family
from rbd_editor.present.quantities import ABSENT, percent, quantity, with_unit
from rbd_editor.present.sections import Item, Note, Table


def life_title(family: Family) -> str:
    """What the relation gives. For the extreme value laws, 63.2% have failed by then."""
    if family.name == "exponential":
        return tr("Mean life")
    if family.name in ("weibull", "rayleigh", "extreme_value"):
        return tr("Characteristic life")
    return tr("Median life")


def shape_title(family: Family) -> str:
    if not family.logarithmic:
        return tr("Spread/life")
    return tr("Shape") if family.spread == "shape" else "σ"


def factors(result: Acceleration, unit: str) -> list[Item]:
    """Of very many levels, an even choice is listed."""
    tested = result.tested
    stresses = tested[np.unique(np.linspace(0, len(tested) - 1, MOST_LEVELS).round().astype(int))]
    found = result.acceleration_factor(stresses)
    columns = {with_unit(tr("Stress"), result.relation.unit): [quantity(s) for s in stresses]}
    if isinstance(result, AcceleratedFit):
        parts = [result.data.where(result.data.stress == stress) for stress in stresses]
        columns[tr("Failed")] = [f"{part.failures}/{part.units}" for part in parts]
    elif isinstance(result, KnownLives):
        given = (np.exp(np.log(result.lives[result.stresses == s]).mean()) for s in stresses)
        columns[with_unit(tr("Given"), unit)] = [quantity(life) for life in given]
    columns[with_unit(tr("Fitted life"), unit)] = [quantity(t) for t in result.life(stresses).value]
    for title, values in (
        (tr("Acceleration factor"), found.value),
        (tr("from"), found.low),
        (tr("to"), found.high),
    ):
        if not np.isnan(values).all():
            columns[title] = [quantity(value, digits=4) for value in values]
    text = tr(
        "The factor is how many times as fast a unit ages as at {use}.",
        use=result.relation.text(result.use),
    )
    if len(stresses) < len(tested):
        more = tr("{n} of the {all} stresses are listed.", n=len(stresses), all=len(tested))
        text = f"{text} {more}"
    return [_table(columns), Note(text)]


def staged_items(result: AcceleratedFit, unit: str) -> list[Item]:
    family, relation, staged = result.family, result.relation, result.staged
    if staged is None:
        text = tr("There is no staged fit: it needs two levels with a life, and one with a shape.")
        return [Note(text)]

    def column(slope: float, sigma: float, life: float) -> list[str]:
        shape = [quantity(shape_of(family, sigma))] * bool(result.shape)
        return [quantity(slope), *shape, quantity(life)]

    at_use = tr("{life} at {use}", life=life_title(family), use=relation.text(result.use))
    life = float(staged.line.life(relation.term(result.use)))
    both = {
        tr("Figure"): [
            with_unit(relation.slope_title, relation.slope_unit),
            *[shape_title(family)] * bool(result.shape),
            with_unit(at_use, unit),
        ],
        tr("Joint"): column(result.slope, result.sigma, result.life(result.use).value[0]),
        tr("Staged"): column(staged.line.slope, staged.sigma, life),
    }
    steps = (
        tr(
            "The staged fit takes each stress alone, pools the shapes by their failures, refits "
            "each life with that shape, and draws a line through the lives."
        )
        if result.fits_shape
        else tr("The staged fit takes each stress alone, and draws a line through the lives.")
    )
    why = tr("It leaves out a stress with no failure. The joint fit is the one to use.")
    return [_table(both, words=1), Note(f"{steps} {why}"), _stages(result, unit)]


def _stages(result: AcceleratedFit, unit: str) -> Table:
    def life(found: Solution | None) -> str:
        return quantity(found.life) if found else ABSENT

    assert result.staged
    levels, relation, family = result.levels, result.relation, result.family
    columns = {with_unit(tr("Stress"), relation.unit): [quantity(lv.stress) for lv in levels]}
    if result.fits_shape:
        columns[tr("{shape} alone", shape=shape_title(family))] = [
            quantity(shape_of(family, lv.own.sigma), digits=4) if lv.own else ABSENT
            for lv in levels
        ]
    columns[with_unit(tr("Life alone"), unit)] = [life(lv.own) for lv in levels]
    if result.fits_shape:
        columns[with_unit(tr("Refitted"), unit)] = [life(lv.pooled) for lv in levels]
    on_line = result.staged.line.life(relation.term(result.tested))
    columns[with_unit(tr("On the line"), unit)] = [quantity(value) for value in on_line]
    return _table(columns)


def checks(result: AcceleratedFit) -> list[Item]:
    def row(label: str, check: Check | None, why_not: str) -> tuple[str, ...]:
        if check is None:
            return label, why_not, ABSENT, ABSENT, ABSENT
        verdict = tr("rejected") if check.p_value < SIGNIFICANCE else tr("not rejected")
        statistic, p = (quantity(value, digits=3) for value in (check.statistic, check.p_value))
        return label, verdict, statistic, str(check.degrees_of_freedom), p

    rows = [row(tr("Lives on the line"), result.linearity, tr("needs three levels with a life"))]
    if result.fits_shape:
        why_not = tr("needs two levels with a shape")
        rows.insert(0, row(tr("One shape for all"), result.common_shape, why_not))
    headings = tr("Assumption"), tr("Verdict"), "χ²", tr("d.f."), "p"
    text = tr(
        "Likelihood-ratio tests at {level}. With few failures they are rough.",
        level=percent(SIGNIFICANCE),
    )
    return [Table(headings, tuple(rows), numeric_columns=3), Note(text)]


def _table(columns: dict[str, list[str]], words: int = 0) -> Table:
    return Table(tuple(columns), tuple(zip(*columns.values(), strict=True)), len(columns) - words)

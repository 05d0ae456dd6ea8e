"""Reads a table of interchangeable parts."""

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.records import Dimension
from rbd_editor.common.validation import why_refused
from rbd_editor.design.parts import check_part_count
from rbd_editor.formats.tables.layout import AmbiguousTableError, Field, Layout
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.laws.base import Law
from rbd_editor.laws.fixed import Fixed
from rbd_editor.laws.weibull_family import Exponential
from rbd_editor.model.studies.choosing import LoosePart

PARTS = Layout(
    (
        Field(
            "name",
            mark("Name"),
            "part|part name|component|item|unit|block|id|tag|serial|serial number|"
            "名稱|名称|零件|元件|組件|组件|部件|單元|单元",
        ),
        Field("reliability", mark("Reliability"), "r|rel|可靠度|可靠性", Dimension.PROBABILITY),
        Field(
            "unreliability",
            mark("Unreliability"),
            "q|failure probability|probability of failure|不可靠度|失效機率|失效概率",
            Dimension.PROBABILITY,
        ),
        Field("rate", mark("Failure rate"), "λ|lambda|fit|fpmh|失效率|故障率", Dimension.RATE),
        Field("mtbf", mark("MTBF"), "mttf|mean life|平均壽命|平均寿命", Dimension.TIME),
        Field("quantity", mark("Quantity"), "qty|count|數量|数量", Dimension.COUNT),
    )
)
_FIGURES = "reliability", "unreliability", "rate", "mtbf"


def parts_in(rows: Rows) -> tuple[LoosePart, ...]:
    if not rows.units.keys() & _FIGURES:
        message = tr('no column is "reliability", "unreliability", "rate" or "mtbf".')
        raise AmbiguousTableError(message)
    counts = [int(entry.values.get("quantity", 1)) for entry in rows.entries]
    for entry in (entry for entry, count in zip(rows.entries, counts, strict=True) if count < 0):
        raise entry.fault(tr("the quantity must not be negative."))
    check_part_count(sum(counts))
    parts: list[LoosePart] = []
    for entry, count in zip(rows.entries, counts, strict=True):
        name = entry.values.get("name", "")
        names = [name if count == 1 or not name else f"{name} {i + 1}" for i in range(count)]
        try:
            life = _law(entry)
            parts += [LoosePart(name=name, life=life) for name in names]
        except ValueError as error:
            raise entry.fault(why_refused(error)) from None
    return tuple(parts)


def _law(entry: Entry) -> Law:
    """Two figures must say the same, as R and Q of an exported table do."""
    r, q, rate, mtbf = map(entry.values.get, _FIGURES)
    if (r, q, rate, mtbf) == (None,) * 4:
        raise InputError(tr("it has no reliability, unreliability, rate or MTBF."))
    if (r, q) != (None, None) and (rate, mtbf) != (None, None):
        raise InputError(tr("it has both a probability and a rate or MTBF. Give one."))
    if r is not None and q is not None and abs(r + q - 1) > 1e-6:
        raise InputError(tr("its reliability and unreliability do not add up to 1."))
    if rate is not None and mtbf is not None and abs(rate * mtbf - 1) > 0.01:
        raise InputError(tr("its rate is not 1/MTBF."))
    if rate is not None or mtbf is not None:
        return Exponential(mean=mtbf) if rate is None else Exponential(rate=rate)
    return (
        Fixed(unreliability=q) if r is None or (q is not None and q < r) else Fixed(reliability=r)
    )

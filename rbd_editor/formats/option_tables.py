"""Reads the table of options for a redundancy optimisation."""

from typing import Any

from pydantic import ValidationError

from rbd_editor.common import limits
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import mark, tr
from rbd_editor.common.numbers import complement
from rbd_editor.common.records import Dimension
from rbd_editor.common.validation import why_refused
from rbd_editor.formats.tables.layout import AmbiguousTableError, Field, Layout
from rbd_editor.formats.tables.reading import Entry, Rows
from rbd_editor.model.studies.optimisation import Option, Resource

OPTIONS = Layout(
    (
        Field(
            "subsystem",
            mark("Subsystem"),
            "subsystem name|subsystem id|subsystem no|stage|block|function|position|module|"
            "teilsystem|子系统|子系統|分系统|分系統|次系統",
            required=True,
            repeats=True,
        ),
        Field(
            "option",
            mark("Option"),
            "option name|option no|alternative|choice|design|type|component type|component|part|"
            "model|version|variant|variante|选项|選項|方案|型号|型號|元件",
        ),
        Field(
            "reliability",
            mark("Reliability"),
            "r|rel|unit reliability|component reliability|zuverlässigkeit|可靠度|可靠性",
            Dimension.PROBABILITY,
        ),
        Field(
            "unreliability",
            mark("Unreliability"),
            "q|failure probability|probability of failure|pfd|不可靠度|失效概率|失效機率",
            Dimension.PROBABILITY,
        ),
        Field(
            "needed", mark("Needed"), "k|units needed|required|所需数量|所需數量", Dimension.COUNT
        ),
    ),
    others=mark("Resource"),
)


def options_of(rows: Rows, of_blocks: bool = False) -> dict[str, Any]:
    """The `resources` and `options` of a study. Only those `of_blocks` may lack a reliability."""
    if not (of_blocks or rows.units.keys() & {"reliability", "unreliability"}):
        raise AmbiguousTableError(tr('no column is "reliability".'))
    if not rows.others:
        raise InputError(tr("there is no column of numbers for a resource, such as cost."))
    if len(rows.entries) > limits.OPTIONS:
        raise InputError(tr("there may be at most {n} options.", n=limits.OPTIONS))
    names, options = [name for name, _ in rows.others], []
    so_far: dict[str, int] = {}
    for entry in rows.entries:
        subsystem = entry.values["subsystem"]
        so_far[subsystem] = so_far.get(subsystem, 0) + 1
        values = {"option": str(so_far[subsystem]), **_with_one_chance(entry, of_blocks)}
        uses = dict(zip(names, entry.others, strict=True))
        try:
            options.append(Option.model_validate(values | {"uses": uses}))
        except ValidationError as error:
            name = error.errors()[0]["loc"][-1]
            raise entry.fault(f'"{name}" {why_refused(error)}') from None
    resources = tuple(Resource(name=name, unit=unit) for name, unit in rows.others)
    return {"resources": resources, "options": tuple(options)}


def _with_one_chance(entry: Entry, may_lack: bool) -> dict[str, Any]:
    r, q = entry.values.get("reliability"), entry.values.get("unreliability")
    if r is None and q is None and not may_lack:
        raise entry.fault(tr("it has no reliability."))
    if r is None or q is None:
        return entry.values
    if abs(complement(r) - q) > 1e-6:
        raise entry.fault(tr("the reliability and the unreliability do not add up to 1."))
    return entry.values | {"reliability" if q < 0.5 else "unreliability": None}

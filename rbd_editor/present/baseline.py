"""Presents the system beside its pinned baseline."""

import math

from rbd_editor.analysis.evaluation import Evaluation, evaluate_system
from rbd_editor.analysis.life import Life, life_of
from rbd_editor.analysis.system import System
from rbd_editor.common.i18n import tr
from rbd_editor.present.mission import reliability_text
from rbd_editor.present.quantities import ABSENT, quantity
from rbd_editor.present.sections import Note, Section, Table


def _signed(value: float, unit: str = "", digits: int = 4) -> str:
    return ("+" if value > 0 else "") + quantity(value, unit, digits)


def _relative(old: float | None, new: float | None) -> str:
    return _signed(100 * (new - old) / old, "%", 3) if old and new is not None else ABSENT


def baseline_notes(system: System, new: Evaluation) -> list[Note]:
    """The difference in one line."""
    if not (baseline := system.baseline()):
        return []
    old = evaluate_system(baseline)
    change = _relative(old.unreliability[0], new.unreliability[0])
    gain = _signed(float(new.gain_over(old)[0]))
    text = tr("Against the baseline: R changes by {gain}, Q by {change}", gain=gain, change=change)
    return [Note(text)]


def baseline_section(system: System, life: Life | None = None) -> Section | None:
    """`life` is the system's own, if the caller has it already."""
    if not (baseline := system.baseline()):
        return None
    unit = system.project.time_unit
    old, new = evaluate_system(baseline), evaluate_system(system)
    gain = float(new.gain_over(old)[0])
    rows = [
        ("R", reliability_text(old), reliability_text(new), _signed(gain)),
        (
            "Q",
            *(quantity(result.unreliability[0], digits=4) for result in (old, new)),
            _relative(old.unreliability[0], new.unreliability[0]),
        ),
    ]
    before, after = life_of(baseline), life or life_of(system)
    for label, a, b in ((tr("MTTF"), before.mttf, after.mttf), ("B10", before.b10, after.b10)):
        if a is not None or b is not None:
            same = a is not None and b is not None and math.isclose(a, b, rel_tol=1e-9)
            rows.append(
                (label, quantity(a, unit), quantity(b, unit), _relative(a, a if same else b))
            )
    table = Table(("", tr("Baseline"), tr("Now"), tr("Change")), tuple(rows), numeric_columns=3)
    return Section(tr("Against the baseline"), (table,))

"""`rbd fit`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from rbd_editor.cli.life_tables import life_rows
from rbd_editor.cli.options import Json
from rbd_editor.cli.output import print_json, print_sections
from rbd_editor.cli.tables import Columns, Decimal, Encoding, SheetName
from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr

if TYPE_CHECKING:
    from rbd_editor.laws.base import Law
    from rbd_editor.lifedata.fitting.modes import ModeFits
    from rbd_editor.lifedata.fitting.ranking import Ranking
    from rbd_editor.lifedata.fitting.result import Fit

HELP = tr("Fits a life law to a table of failures and suspensions, or ranks all the laws.")
_LAWS = (
    "weibull, weibull3, exponential, exponential2, rayleigh, normal, lognormal, gamma, logistic, "
    "loglogistic, extreme_value"
)


def run(
    table: Annotated[Path, typer.Argument(metavar="TABLE", help=tr("Life data: CSV or xlsx."))],
    law: Annotated[
        str | None, typer.Option(metavar="KIND", help=tr("{laws}. Default: the best.", laws=_LAWS))
    ] = None,
    method: Annotated[
        str,
        typer.Option(metavar="mle|rry|rrx", help=tr("Maximum likelihood, or rank regression.")),
    ] = "mle",
    fix: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME=VALUE", help=tr("Hold a parameter. May repeat.")),
    ] = None,
    confidence: Annotated[
        float, typer.Option(metavar="C", help=tr("Of the two-sided bounds."))
    ] = 0.9,
    bounds: Annotated[
        str, typer.Option(metavar="fisher|likelihood-ratio", help=tr("How bounds are found."))
    ] = "fisher",
    time: Annotated[
        list[float] | None, typer.Option(metavar="T", help=tr("Give R(T). May repeat."))
    ] = None,
    b_life: Annotated[
        list[float] | None,
        typer.Option(metavar="PERCENT", help=tr("10 gives B10. May repeat. Default: 1, 10, 50.")),
    ] = None,
    mode: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=tr("Fit this failure mode; the others are suspensions.")),
    ] = None,
    by_mode: Annotated[
        bool, typer.Option("--by-mode", help=tr("Fit each mode, and join them."))
    ] = False,
    time_unit: Annotated[
        str | None, typer.Option(metavar="UNIT", help=tr("Convert times that have a unit to this."))
    ] = None,
    column: Columns = None,
    decimal: Decimal = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    json: Json = False,
) -> None:
    from rbd_editor.formats.tables.reading import naming
    from rbd_editor.lifedata.fitting.api import fit
    from rbd_editor.lifedata.fitting.modes import fit_modes, mode_name
    from rbd_editor.lifedata.fitting.ranking import rank_laws
    from rbd_editor.lifedata.fitting.result import B_LIVES
    from rbd_editor.present.fit import fit_sections, law_section, modes_section, ranking_section

    fixed, times, lives = _fixed(fix or []), time or [], b_life or B_LIVES
    method, bounds = method.casefold(), bounds.casefold().replace("-", "_")
    if fixed and not law:
        raise InputError(tr("--fix needs --law, since each law has its own parameters."))
    if by_mode and mode is not None:
        raise InputError(tr("Give either --mode or --by-mode."))
    rows, data = life_rows(table, column, decimal, encoding, sheet, time_unit)
    has_unit = time_unit or any(rows.units.get(key) for key in ("time", "start", "time_upper"))
    unit = rows.time_unit if has_unit else ""
    with naming(table):
        if by_mode:
            modes = fit_modes(data, law, method, fixed, confidence, bounds=bounds)
            if json:
                return print_json(_modes_json(modes, times, lives) | {"time_unit": unit or None})
            each = [
                law_section(found, unit, tr("Mode {name}", name=mode_name(name)))
                for name, found in modes.fits.items()
            ]
            return print_sections([modes_section(modes, unit, times, lives), *each])
        if law:
            ranking, best = (
                None,
                fit(data, law, method, fixed, confidence, bounds=bounds, mode=mode),
            )
        else:
            ranking = rank_laws(data, method, confidence, bounds=bounds, mode=mode)
            best = ranking.best
        if json:
            ranked = _ranking_json(ranking) if ranking else {}
            return print_json(_fit_json(best, times, lives) | ranked | {"time_unit": unit or None})
        last = [ranking_section(ranking, unit)] if ranking else []
        return print_sections([*fit_sections(best, unit, times, lives), *last])


def _fixed(pairs: list[str]) -> dict[str, float]:
    fixed: dict[str, float] = {}
    for name, _, text in (pair.partition("=") for pair in pairs):
        try:
            value = float(text)
        except ValueError:
            raise InputError(tr("--fix takes NAME=NUMBER, such as shape=2.")) from None
        if fixed.setdefault(name.strip().casefold(), value) is not value:
            raise InputError(tr('--fix names "{name}" twice.', name=name.strip()))
    return fixed


def _law_json(law: "Law") -> dict[str, Any]:
    if parts := [_law_json(part) for part in law.inner() if not isinstance(part, str)]:
        return {"kind": law.kind, "parts": parts}
    return {"kind": law.kind} | law.model_dump(exclude_unset=True, exclude_none=True)


def _summary(fit: "Fit") -> dict[str, Any]:
    return {
        "name": fit.family.name,
        "law": _law_json(fit.law),
        "log_likelihood": fit.log_likelihood,
        "aicc": fit.aicc,
        "anderson_darling": fit.anderson_darling,
    }


def _fit_json(fit: "Fit", times: Sequence[float], percents: Sequence[float]) -> dict[str, Any]:
    r, q, lives = fit.reliability(times), fit.unreliability(times), fit.b_life(percents)
    return _summary(fit) | {
        "correlation": fit.correlation,
        "method": fit.method,
        "units": fit.data.units,
        "failures": fit.data.failures,
        "confidence": fit.confidence,
        "bounds_method": fit.bounds_method,
        "bounds": fit.bounds,
        "free": fit.free,
        "covariance": None if fit.covariance is None else fit.covariance.tolist(),
        "points": [
            {
                "time": time,
                "reliability": r.value[i],
                "unreliability": q.value[i],
                "reliability_bounds": [r.low[i], r.high[i]],
                "unreliability_bounds": [q.low[i], q.high[i]],
            }
            for i, time in enumerate(times)
        ],
        "lives": [
            {"percent": percent, "time": lives.value[i], "bounds": [lives.low[i], lives.high[i]]}
            for i, percent in enumerate(percents)
        ],
        "mttf": fit.mean_life[0],
        "mttf_bounds": fit.mean_life[1:],
        "warnings": fit.warnings,
    }


def _ranking_json(ranking: "Ranking") -> dict[str, Any]:
    return {
        "ranking": [_summary(fit) for fit in ranking.fits],
        "refused": ranking.refused,
        "warnings": ranking.best.warnings + ranking.warnings,
    }


def _modes_json(
    modes: "ModeFits", times: Sequence[float], percents: Sequence[float]
) -> dict[str, Any]:
    points = zip(times, *modes.law.chances(times), strict=True)
    lives = zip(percents, modes.b_life(percents), strict=True)
    return {
        "modes": {name: _fit_json(fit, times, percents) for name, fit in modes.fits.items()},
        "law": _law_json(modes.law),
        "log_likelihood": modes.log_likelihood,
        "points": [{"time": t, "reliability": r, "unreliability": q} for t, r, q in points],
        "lives": [{"percent": percent, "time": time} for percent, time in lives],
    }

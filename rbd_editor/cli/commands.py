"""Registers the commands."""

from typing import Annotated

import typer

from rbd_editor.cli import (
    acceptance,
    allocate,
    alt,
    arrange,
    availability,
    bayes,
    beta,
    compare,
    convert,
    demonstrate,
    derating,
    evaluate,
    export,
    fit,
    fmeca,
    import_,
    importance,
    improve,
    life,
    maintainability,
    markov,
    minimal_sets,
    mtbf,
    optimize,
    petri,
    predict,
    replacement,
    report,
    revise,
    schema,
    simulate,
    solve,
    spares,
    stress_strength,
    survival,
    sweep,
    trade_off,
    up_down,
    voting,
)
from rbd_editor.cli.exporting import with_export
from rbd_editor.common.i18n import tr
from rbd_editor.common.version import __version__

app = typer.Typer(
    help=tr("Exact results from reliability block diagrams. Draw them with rbd-editor."),
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"RBD Editor {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help=tr("Print the version.")
        ),
    ] = False,
) -> None:
    pass


_MODULES = (
    *(evaluate, life, importance, sweep, solve, beta),
    *(availability, maintainability, markov, petri, simulate, spares, replacement, trade_off),
    *(allocate, improve, derating),
    *(arrange, optimize, voting, compare),
    *(fit, alt, mtbf, demonstrate, acceptance, bayes, stress_strength),
    up_down,
    *(predict, revise),
    fmeca,
    *(report, import_, export, convert, schema),
)
_WITHOUT_RESULTS = (beta, revise, report, import_, export, convert, schema)
for _module in _MODULES:
    _name = _module.__name__.rpartition(".")[2].rstrip("_").replace("_", "-")
    _run = _module.run if _module in _WITHOUT_RESULTS else with_export(_module.run)
    app.command(_name, help=_module.HELP)(_run)
for _name, (_run, _help) in survival.COMMANDS.items():
    app.command(_name, help=_help)(with_export(_run))
for _name, _help in minimal_sets.HELP.items():
    app.command(_name, help=_help)(with_export(minimal_sets.command(cuts=_name == "cuts")))

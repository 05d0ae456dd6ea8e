"""The options with which a network is imported."""

import contextlib
from collections.abc import Iterator
from typing import Annotated, Any

import typer

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr


def _option(name: str, metavar: str | None, help_: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help_, rich_help_panel=tr("Reading a network"))


First = Annotated[str | None, _option("--from", "NODE", tr("One terminal, by its label."))]
Last = Annotated[str | None, _option("--to", "NODE", tr("The other terminal."))]
Nodes = Annotated[
    float | None,
    _option(
        "--node-reliability", "R", tr("Of each node that has none in the file. Default: perfect.")
    ),
]
Links = Annotated[
    float | None,
    _option(
        "--link-reliability", "R", tr("Of each link that has none in the file. Default: perfect.")
    ),
]
Failing = Annotated[
    str,
    _option(
        "--failing",
        "WHAT",
        tr("nodes, links or both. The rest is perfect, whatever the file says."),
    ),
]
OneWay = Annotated[bool, _option("--one-way", None, tr("Keep the directions of directed links."))]


@contextlib.contextmanager
def naming_terminals() -> Iterator[None]:
    """A network without terminals is refused with the command that gives it some."""
    from rbd_editor.formats.networks.choices import TerminalsNeededError

    try:
        yield
    except TerminalsNeededError as error:
        network = error.network
        span, path = network.spans[0], network.source.path
        command = (
            f'rbd import "{path}" -o "{path.stem}.rbd" --from "{span.source}" --to "{span.target}" '
            "--link-reliability 0.99"
        )
        advice = tr("Make a project of it, with your own terminals and figures:")
        raise InputError(f"{error} {advice}\n  {command}\n{network.offer()}") from None

"""What the file of a network leaves to the user."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from rbd_editor.common.errors import InputError

if TYPE_CHECKING:
    from rbd_editor.formats.networks.network import Network
    from rbd_editor.laws.base import Law

FAILING = ("nodes", "links", "both")


@dataclass(frozen=True)
class NetworkChoices:
    """`source` and `target` are the terminals, by label.

    A node or link that has no figure in the file gets `nodes` or `links`, a reliability or a law;
    without that it is perfect. So is whatever `failing` leaves out. With `one_way`, links that the
    file declares directed stay so.
    """

    source: str | None = None
    target: str | None = None
    nodes: "float | Law | None" = None
    links: "float | Law | None" = None
    failing: str = "both"
    one_way: bool = False


class TerminalsNeededError(InputError):
    """The user must pick two nodes of the network."""

    def __init__(self, message: str, network: "Network") -> None:
        super().__init__(message)
        self.network = network

"""Something that is missing or doubtful in a diagram."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """A `fatal` problem leaves no result; any other is a warning."""

    text: str
    blocks: tuple[str, ...] = ()
    links: tuple[tuple[str, str], ...] = ()
    fatal: bool = False
    what_if: bool = False
    # The diagram that holds the blocks and links, if it is another.
    diagram: str | None = None

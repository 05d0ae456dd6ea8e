"""Which list of a project is on which sheet. The names are keys, and are not translated."""

from dataclasses import dataclass

SETTINGS, GUIDE = "Project", "Read me"
IN_DIAGRAM, IN_STUDY = "in_diagram", "in_study"
STUDY_PREFIX = "Study "
# Of a named law that is only another name for one.
SAME_AS = "same_as"


@dataclass(frozen=True)
class Sheet:
    """`owner` heads the column that says whose row it is. `columns` are there even if empty.

    The entries of a `named` sheet are kept by their names, not in a list.
    """

    title: str
    key: str
    owner: str = ""
    columns: tuple[str, ...] = ("name",)
    named: bool = False


# Owners come before what they own.
SHEETS = (
    Sheet("Diagrams", "diagrams"),
    Sheet("Blocks", "blocks", IN_DIAGRAM, ("id", "name", "kind", "life", "life.kind")),
    Sheet("Links", "links", IN_DIAGRAM, ("from", "to", "two_way")),
    Sheet("Laws", "laws", columns=("name", "kind"), named=True),
    Sheet("Shared items", "shared", named=True),
    Sheet("Common causes", "common_causes", IN_DIAGRAM),
    Sheet("Stocks", "stocks", named=True),
    Sheet("Gates", "gates", IN_DIAGRAM, ("id", "name", "kind", "inputs")),
    Sheet("Events", "events", IN_DIAGRAM, ("id", "name")),
    Sheet("States", "states", IN_DIAGRAM, ("id", "name", "up")),
    Sheet("Places", "places", IN_DIAGRAM, ("id", "name", "tokens")),
    Sheet("Transitions", "transitions", IN_DIAGRAM, ()),
    Sheet("Arcs", "arcs", IN_DIAGRAM, ("from", "to")),
    Sheet("Notes", "notes", IN_DIAGRAM, ("id", "text")),
    Sheet("Studies", "studies", columns=("name", "kind")),
)
ALWAYS_WRITTEN = ("blocks", "links", "laws")


def study_sheet(key: str) -> Sheet:
    """For a table of the studies."""
    return Sheet(STUDY_PREFIX + key, key, IN_STUDY, ())


def plain(title: str) -> str:
    return " ".join(title.casefold().replace("_", " ").split())


def sheet_called(title: str) -> Sheet | None:
    if (name := plain(title)).startswith(STUDY_PREFIX.casefold()):
        return study_sheet(name[len(STUDY_PREFIX) :].replace(" ", "_"))
    return next((sheet for sheet in SHEETS if plain(sheet.title) == name), None)

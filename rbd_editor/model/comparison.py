"""Tells whether an edit can have changed any result of a diagram."""

from collections.abc import Collection

from rbd_editor.common.records import Record
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project
from rbd_editor.model.rows import replaced_rows
from rbd_editor.model.studies.prediction import predictions_among
from rbd_editor.model.studies.tied import tied_studies

_PROJECT_LOOKS = {"title", "author", "revision", "description", "report", "diagrams", "studies"}
_DIAGRAM_LOOKS = {"start", "end", "notes", "blocks"}
_BLOCK_LOOKS = {"x", "y", "colour", "description", "part_number", "collapsed", "transfer"}


def same_results(old: Project, new: Project) -> bool:
    return (
        _same_but_for(_PROJECT_LOOKS, old, new)
        and dict(tied_studies(old.studies)) == dict(tied_studies(new.studies))
        and predictions_among(old.studies) == predictions_among(new.studies)
        and len(old.diagrams) == len(new.diagrams)
        and all(map(same_diagram, old.diagrams, new.diagrams))
    )


def same_diagram(old: Diagram, new: Diagram) -> bool:
    rows = replaced_rows(old.blocks, new.blocks)
    return (
        rows is not None
        and _same_but_for(_DIAGRAM_LOOKS, old, new)
        and all(_same_but_for(_BLOCK_LOOKS, old.blocks[row], new.blocks[row]) for row in rows)
    )


def _same_but_for(ignored: Collection[str], old: Record, new: Record) -> bool:
    return type(old) is type(new) and all(
        value is new.__dict__[name] or value == new.__dict__[name]
        for name, value in old.__dict__.items()
        if name not in ignored
    )

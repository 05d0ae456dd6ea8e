"""Parts lists from text."""

from pathlib import Path

import rbd_editor as rbd

BOARD = """\
Assembly,Name,Part number,Qty,FIT
,Fan,F-1,1,1000
Supply,Diode,D-1,4,10
Supply,Capacitor,C-1,2,50
Control,Processor,U-1,1,200
"""


def saved(text, encoding="utf-8", name="parts.csv"):
    Path(name).write_bytes(text.encode(encoding))
    return name


def read(text, **choices):
    return rbd.import_file(saved(text), **choices)


def fit_of(project):
    """By the engine, which knows nothing of the study."""
    return 1e9 * float(rbd.evaluate(project, [1]).hazard[0])


def block(project, diagram, name):
    return project.diagram(diagram).by_id()[name]

"""The formats that can be read and written. A format's module loads only when it is used."""

import importlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from rbd_editor.common.budget import Budget
from rbd_editor.common.i18n import mark
from rbd_editor.formats.exchange.contract import Choices, Imported, Source, Written
from rbd_editor.model.diagram import Diagram
from rbd_editor.model.project import Project


@dataclass(frozen=True)
class Reader:
    """`module`, within `formats`, has `read(sources, choices)`, whose errors name the file."""

    title: str
    suffixes: tuple[str, ...]
    module: str
    # The outermost element of such a file, if it is XML.
    root: str = ""
    # Or else a pattern that is found near its start, and in no other kind of file.
    sign: str = ""
    # Whether one model may be spread over several files.
    several: bool = False
    # A table, with TABLE_SUFFIXES, is known by its headings or its sheets. Its module has
    # `fit(source, choices)`, and the highest above 0 reads it: the number of fields that have a
    # column (`Source.fields`), or 100 for its own sheets (`Source.sheets`).
    known_by: Literal["headings", "sheets"] | None = None

    def fit(self, source: Source, choices: Choices) -> float:
        return importlib.import_module(f"rbd_editor.formats.{self.module}").fit(source, choices)

    def read(self, sources: Sequence[Source], choices: Choices) -> Imported:
        return importlib.import_module(f"rbd_editor.formats.{self.module}").read(sources, choices)


@dataclass(frozen=True)
class Writer:
    """`module`, within `formats`, has `write(project, diagram, budget)`."""

    title: str
    suffix: str
    module: str
    # The types of diagram for which it is offered first.
    suits: tuple[str, ...] = ()

    def write(self, project: Project, diagram: Diagram, budget: Budget) -> Written:
        module = importlib.import_module(f"rbd_editor.formats.{self.module}")
        return module.write(project, diagram, budget)


TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
_GML = r"(?im)^[ \t]*graph\s{0,99}\["
_EDGE_LISTS = (".edgelist", ".edges", ".ncol")
_GALILEO = r"(?im)(?:^|;|\*/)[ \t]*toplevel\b[^;\n]{1,1100};"

# Titles are wrapped in `mark`.
READERS: tuple[Reader, ...] = (
    # Fault trees
    Reader(
        mark("Open-PSA fault tree"),
        (".xml", ".opsa"),
        "open_psa.reading",
        root="opsa-mef",
        several=True,
    ),
    Reader(mark("Galileo fault tree"), (".dft",), "galileo.reading", sign=_GALILEO),
    # Petri nets
    Reader(mark("PNML Petri net"), (".pnml", ".xml"), "pnml.reading", root="pnml"),
    # Of the readers of tables, the first takes one that fits none, and asks about its columns.
    Reader(mark("Parts list"), TABLE_SUFFIXES, "parts_list.reading", known_by="headings"),
    # A whole project
    Reader(mark("Project workbook"), (".xlsx",), "project_book.reading", known_by="sheets"),
    # Worksheets
    Reader(mark("FMECA worksheet"), TABLE_SUFFIXES, "fmeca.reading", known_by="headings"),
    # Networks
    Reader(mark("GraphML"), (".graphml",), "networks.graphml", root="graphml"),
    Reader(mark("GML network"), (".gml",), "networks.gml", sign=_GML),
    Reader(mark("SNDlib network"), (".sndlib",), "networks.sndlib", "network", r"\A\?SNDlib"),
    Reader(mark("Edge list"), _EDGE_LISTS, "networks.edge_lists", known_by="headings"),
)

WRITERS: tuple[Writer, ...] = (
    # Fault trees
    Writer(mark("Open-PSA fault tree"), ".xml", "open_psa.writing", ("rbd", "fault_tree")),
    # Petri nets
    Writer(mark("PNML Petri net"), ".pnml", "pnml.writing", ("petri",)),
    # Tables
    Writer(mark("Parts list"), ".csv", "parts_list.writing"),
    # A whole project
    Writer(mark("Project workbook"), ".xlsx", "project_book.writing"),
    # Graphs
    Writer(mark("GraphML"), ".graphml", "networks.graphml_writing", ("rbd", "markov")),
    Writer(mark("Graphviz DOT"), ".dot", "networks.dot"),
    Writer(mark("Mermaid"), ".mmd", "networks.mermaid"),
)


def has_foreign_name(path: Path) -> bool:
    return any(path.suffix.lower() in reader.suffixes for reader in READERS)

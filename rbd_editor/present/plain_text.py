"""Sections as lines of plain text, for JSON, scripts and the clipboard."""

from collections.abc import Iterator, Sequence

from rbd_editor.common.i18n import tr
from rbd_editor.model.blocks import Junction
from rbd_editor.model.diagram import END, START
from rbd_editor.present.sections import Figures, Item, Note, Picture, Section, Table


def picture_text(picture: Picture) -> str:
    diagram = picture.diagram
    labels = {START: START, END: END} | {block.id: block.label for block in diagram.blocks}
    votes = (b for b in diagram.blocks if isinstance(b, Junction) and b.k > 1)
    labels |= {vote.id: tr("vote {id} (needs {k})", id=vote.id, k=vote.k) for vote in votes}
    links = (
        f" {'<->' if link.two_way else '->'} ".join(map(labels.__getitem__, link.ends))
        for link in diagram.links
    )
    return f"{picture.caption} {'; '.join(links)}"


def as_lines(sections: Sequence[Section]) -> list[str]:
    return [
        line for s in sections for line in (s.title, *(t for item in s.items for t in _lines(item)))
    ]


def _lines(item: Item) -> Iterator[str]:
    if isinstance(item, Note):
        yield from item.text.splitlines()
    elif isinstance(item, Picture):
        yield picture_text(item)
    elif isinstance(item, Figures):
        yield from (f"{row.label}\t{row.value}\t{row.note}".rstrip() for row in item.rows)
    elif isinstance(item, Table):
        yield from map("\t".join, (item.headings, *item.rows))

"""Turns anything that can be painted into a PNG or SVG picture."""

import math
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QBuffer, QPointF, QRectF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.theme import LIGHT
from rbd_editor.formats.files import write_atomically

Paint = Callable[[QPainter, QRectF], object]
_SHARPNESS = 2
_MOST_PIXELS = 60_000_000
_LONGEST_SIDE = 30_000


def image_of(paint: Paint, size: QSizeF, paper: str = LIGHT.paper) -> QImage:
    """At twice the size, or smaller where that would pass what other programs can open."""
    width, height = size.width(), size.height()
    scale = min(
        _SHARPNESS, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height)
    )
    image = QImage(math.ceil(width * scale), math.ceil(height * scale), QImage.Format.Format_RGB32)
    image.fill(paper)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        paint(painter, QRectF(QPointF(), size))
    return image


def png_of(image: QImage) -> bytes:
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def svg_of(paint: Paint, size: QSizeF) -> bytes:
    buffer, generator, area = QBuffer(), QSvgGenerator(), QRectF(QPointF(), size)
    generator.setOutputDevice(buffer)
    generator.setResolution(96)
    generator.setSize(size.toSize())
    generator.setViewBox(area)
    with QPainter(generator) as painter:
        painter.fillRect(area, LIGHT.paper)
        paint(painter, area)
    return bytes(buffer.data().data())


def write_picture(path: Path, paint: Paint, size: QSizeF) -> None:
    suffix = path.suffix.lower()
    if suffix not in (".png", ".svg"):
        raise InputError(tr("{path}: a picture's name must end in .png or .svg.", path=path))
    write_atomically(
        path, png_of(image_of(paint, size)) if suffix == ".png" else svg_of(paint, size)
    )

"""A logo as the project keeps it: a PNG of modest size, in base64."""

import base64
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QImage

from rbd_editor.common.errors import InputError
from rbd_editor.common.i18n import tr
from rbd_editor.drawing.pictures import png_of
from rbd_editor.formats.files import read_bytes

_WIDTH, _HEIGHT = 900, 340


def encode_logo(path: Path) -> str:
    try:
        image = QImage.fromData(read_bytes(path))
        if image.isNull():
            raise InputError(tr("this is no picture. Use a PNG, JPEG or SVG file."))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if image.width() > _WIDTH or image.height() > _HEIGHT:
        smooth = Qt.TransformationMode.SmoothTransformation
        image = image.scaled(_WIDTH, _HEIGHT, Qt.AspectRatioMode.KeepAspectRatio, smooth)
    return base64.b64encode(png_of(image)).decode()


def decode_logo(text: str) -> QImage:
    image = QImage.fromData(QByteArray.fromBase64(text.encode()))
    if image.isNull():
        raise InputError(tr("The report's logo is damaged. Choose it again, or remove it."))
    return image

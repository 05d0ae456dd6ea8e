"""Writes numbers as CSV that a spreadsheet opens as it is."""

import csv
import io
import math
from collections.abc import Sequence
from pathlib import Path

from rbd_editor.common.arrays import Array
from rbd_editor.formats.files import write_atomically


def write_columns(path: Path, columns: Sequence[tuple[str, Array]]) -> None:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(inert(heading) for heading, _ in columns)
    for row in zip(*(values.tolist() for _, values in columns), strict=True):
        writer.writerow(value if math.isfinite(value) else "" for value in row)
    # Excel takes a file without the byte-order mark to be in the local code page.
    write_atomically(path, text.getvalue().encode("utf-8-sig"))


def inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.lstrip()[:1] in tuple("=+-@") else text

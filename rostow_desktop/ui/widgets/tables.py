"""What every table model needs."""

import csv
import io
import re
from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

AnyIndex = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
WRONG, DOUBTFUL = QColor(230, 60, 50, 90), QColor(240, 180, 20, 80)
"""Translucent, so they suit a light table and a dark one."""
_FORMULA = re.compile(r"(?!-[\d.]+$)[=+@-]")


def clipboard_text(block: Sequence[Sequence[str]]) -> str:
    """The leading apostrophe keeps a spreadsheet from taking text for a formula."""
    csv.writer(text := io.StringIO(), delimiter="\t", lineterminator="\n").writerows(
        [f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in block
    )
    return text.getvalue()

"""Draws the app's icon in the forms that each system wants."""

import sys

from launch import ROOT
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

DRAWING = ROOT / "resources" / "icons" / "rostow.svg"
PROGRAM_ICONS = {"win32": ("rostow.ico", 256), "darwin": ("rostow.icns", 512)}


def draw(path, size):
    """The format follows the file's ending."""
    picture = QImage(size, size, QImage.Format.Format_ARGB32)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        QSvgRenderer(str(DRAWING)).render(painter)
    path.parent.mkdir(parents=True, exist_ok=True)
    if not picture.save(str(path)):
        sys.exit(f"The icon {path} could not be written.")
    return str(path)


def for_this_system(folder):
    """A Linux program has no icon in it; the menu entry has."""
    if sys.platform not in PROGRAM_ICONS:
        return None
    name, size = PROGRAM_ICONS[sys.platform]
    return draw(folder / name, size)

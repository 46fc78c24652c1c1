"""What every table model needs."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

AnyIndex = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
ROOT = QModelIndex()
WRONG, DOUBTFUL = QColor(230, 60, 50, 90), QColor(240, 180, 20, 80)
"""Translucent, so they suit a light table and a dark one."""

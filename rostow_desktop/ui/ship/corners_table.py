"""The table of a shape's corners, for typed coordinates."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtWidgets import (
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.model import InputError, Outline
from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.forms.numbers import parse_number, show_number
from rostow_desktop.ui.forms.ship_fields import POSITION
from rostow_desktop.ui.ship.editing import commands
from rostow_desktop.ui.ship.editing.editor import Editor
from rostow_desktop.ui.ship.editing.shapes import move_corners, outline_of, reshape
from rostow_desktop.ui.widgets.guarded import guarded

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_HEADINGS = ("x forward (m)", "y to port (m)")


class _Corners(QAbstractTableModel):
    """The selected shape's corners as a table model."""

    judged = Signal(str)

    def __init__(self, editor: Editor, parent: QWidget) -> None:
        super().__init__(parent)
        self._editor = editor
        self.points: Outline = ()

    def show_points(self, points: Outline) -> None:
        if len(points) != len(self.points):
            self.beginResetModel()
            self.points = points
            self.endResetModel()
        elif points != self.points:
            self.points = points
            self.dataChanged.emit(self.index(0, 0), self.index(len(points) - 1, 1))

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.points)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(_HEADINGS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Horizontal and role == Role.DisplayRole:
            return _HEADINGS[section]
        return super().headerData(section, orientation, role)

    @guarded
    def data(self, index: Index, role: int = 0) -> Any:
        if role == Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        shown = role in (Role.DisplayRole, Role.EditRole)
        return show_number(self.points[index.row()][index.column()]) if shown else None

    def setData(self, index: Index, value: Any, role: int = 0) -> bool:
        item = self._editor.only
        if item is None or value == self.data(index):
            return False
        try:
            number = parse_number(value, POSITION, "m")
        except InputError as error:
            self.judged.emit(f"Corner {index.row() + 1}: {error}")
            return False
        self.judged.emit("")
        x, y = self.points[index.row()]
        corner = (x, number) if index.column() else (number, y)
        points = move_corners(self.points, [index.row()], lambda _: corner)
        self._editor.apply("Move corner", reshape(self._editor.project, item, points))
        return True


class CornersTable(QWidget):
    """The current row is the corner that is selected on the canvas."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, self._model = editor, _Corners(editor, self)
        self.table, self.error = QTableView(), Note(error=True)
        self.add, self.remove = QPushButton("Add corner"), QPushButton("Remove")
        self.table.setModel(self._model)
        self.table.setAccessibleName("Corners")
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        column, buttons = QVBoxLayout(self), QHBoxLayout()
        column.addWidget(self.table)
        column.addWidget(self.error)
        column.addLayout(buttons)
        buttons.addWidget(self.add)
        buttons.addWidget(self.remove)
        self._model.judged.connect(self.error.say)
        self.table.selectionModel().currentRowChanged.connect(self._on_row)
        self.add.clicked.connect(self._add)
        self.remove.clicked.connect(self._remove)
        editor.changed.connect(self._refresh)

    def _refresh(self) -> None:
        editor, item = self._editor, self._editor.only
        has_corners = item is not None and item.kind in ("deck", "panel", "area")
        self._model.show_points(outline_of(editor.ship, item) if item and has_corners else ())
        self.error.say("")
        current = self.table.currentIndex()
        if editor.corner is None:
            self.table.selectionModel().clear()
        elif current.row() != editor.corner:
            self.table.setCurrentIndex(self._model.index(editor.corner, max(current.column(), 0)))
        self.add.setEnabled(has_corners)
        self.remove.setEnabled(editor.corner is not None and len(self._model.points) > 3)

    def _on_row(self, current: QModelIndex) -> None:
        if current.isValid() and current.row() != self._editor.corner:
            self._editor.select(self._editor.selection, corner=current.row())

    def _add(self) -> None:
        commands.add_corner(self._editor)

    def _remove(self) -> None:
        commands.remove_corner(self._editor)

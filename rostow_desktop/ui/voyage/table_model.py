"""A `VoyageTable` as Qt's table model, sorted and filtered."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from rostow_desktop.ui.forms.form import Field
from rostow_desktop.ui.voyage.goods.dialog import diamond_icon
from rostow_desktop.ui.voyage.table_rows import VoyageTable
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.guarded import guarded
from rostow_desktop.ui.widgets.tables import ROOT, WRONG, AnyIndex, Role

_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_NUMBERS = ("number", "whole")
_MARGIN = "\u2002"


def _figure(text: str, field: Field) -> str:
    """Two decimals line up, but a third is never hidden."""
    whole, _, decimals = text.partition(".")
    padded = text and field.unit not in ("", "°C")
    return (f"{whole}.{decimals:0<2}" if padded else text) + _MARGIN


class VoyageTableModel(QAbstractTableModel):
    """`order` has the sheet's row for each row shown. Edits go out by `offered`, and come back
    as a new sheet."""

    offered = Signal(int, int, object)

    def __init__(self, sheet: VoyageTable, parent: QWidget) -> None:
        super().__init__(parent)
        self.sheet = sheet
        self.order = list(range(len(sheet.rows)))
        self.words: list[str] = []
        self.keeps: Callable[[Any], bool] | None = None
        self._sorting: tuple[int, bool] = (-1, False)

    def show_sheet(self, sheet: VoyageTable) -> None:
        order = self._arranged(sheet)
        if order == self.order:
            self.sheet = sheet
            if order:
                last = self.index(len(order) - 1, len(sheet.fields) - 1)
                self.dataChanged.emit(self.index(0, 0), last)
        else:
            self.beginResetModel()
            self.sheet, self.order = sheet, order
            self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order == Qt.SortOrder.DescendingOrder
        self.show_sheet(self.sheet)

    def _arranged(self, sheet: VoyageTable) -> list[int]:
        rows = [i for i, item in enumerate(sheet.rows) if not self.keeps or self.keeps(item)]
        if self.words:
            rows = [row for row in rows if self._matches(sheet, row)]
        column, descending = self._sorting
        if column >= 0:
            rows.sort(key=lambda row: sheet.sort_key(row, sheet.fields[column]), reverse=descending)
        return rows

    def _matches(self, sheet: VoyageTable, row: int) -> bool:
        texts = [
            sheet.text(row, field)
            or (sheet.placeholder(row, field) if field.kind == "tags" else "")
            for field in sheet.fields
            if field.kind not in ("number", "whole", "flag")
        ]
        line = "\t".join(texts).casefold()
        return all(word in line for word in self.words)

    def rowCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: AnyIndex = ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation == Qt.Orientation.Vertical:
            shown = role == Role.DisplayRole and section < len(self.order)
            return str(self.order[section] + 1) if shown else None
        field = self.sheet.fields[section]
        if role == Role.DisplayRole:
            title = f"{field.label} ({field.unit})" if field.unit else field.label
            return title + _MARGIN if field.kind in _NUMBERS else title
        if role == Role.TextAlignmentRole:
            return _RIGHT if field.kind in _NUMBERS else _LEFT
        return plain_tip(field.help) if role == Role.ToolTipRole else None

    def flags(self, index: AnyIndex) -> Qt.ItemFlag:
        usual = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        is_flag = self.sheet.fields[index.column()].kind == "flag"
        return usual | (Qt.ItemFlag.ItemIsUserCheckable if is_flag else Qt.ItemFlag.ItemIsEditable)

    @guarded
    def data(self, index: AnyIndex, role: int = 0) -> Any:
        sheet, row, field = self.sheet, self.order[index.row()], self.sheet.fields[index.column()]
        if field.kind == "flag":
            on = getattr(sheet.rows[row], field.name)
            state = Qt.CheckState.Checked if on else Qt.CheckState.Unchecked
            return state if role == Role.CheckStateRole else None
        if role == Role.DisplayRole:
            text = sheet.text(row, field) or sheet.placeholder(row, field)
            return _figure(text, field) if field.kind in _NUMBERS else text
        if role == Role.DecorationRole and (dg_class := sheet.diamond(row, field)) is not None:
            return diamond_icon(dg_class)
        if role == Role.EditRole:
            return sheet.text(row, field)
        if role == Role.ForegroundRole and sheet.is_faint(row, field):
            return QGuiApplication.palette().placeholderText()
        if role == Role.BackgroundRole and sheet.is_wrong(row, field):
            return WRONG
        if role == Role.ToolTipRole and len(text := sheet.text(row, field)) > 12:
            return plain_tip(text)
        is_number = field.kind in _NUMBERS
        return _RIGHT if role == Role.TextAlignmentRole and is_number else None

    def setData(self, index: AnyIndex, value: Any, role: int = 2) -> bool:
        if role == Role.CheckStateRole:
            value = "yes" if Qt.CheckState(value) == Qt.CheckState.Checked else "no"
        self.offered.emit(self.order[index.row()], index.column(), value)
        return True

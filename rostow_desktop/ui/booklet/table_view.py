"""A table of the booklet that is typed in like a spreadsheet."""

from PySide6.QtCore import QItemSelectionModel, Signal
from PySide6.QtGui import QGuiApplication, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QStyledItemDelegate, QTableView, QWidget

from rostow_desktop.ui.booklet.table_model import BookletTableModel
from rostow_desktop.ui.widgets.spreadsheet_view import KeyCommands, SpreadsheetView
from rostow_desktop.ui.widgets.tables import AnyIndex, clipboard_text

_Hint = QStyledItemDelegate.EndEditHint


class BookletTableView(SpreadsheetView):
    """Tab after typing goes along the row. Enter goes down, or along a row that is being begun."""

    paste_asked = Signal()
    moved = Signal()

    def __init__(self, cells: BookletTableModel, title: str) -> None:
        super().__init__()
        self.cells = cells
        self.setModel(cells)
        self.setAccessibleName(title)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(30)
        cells.dataChanged.connect(self._fit_columns)

    def _fit_columns(self) -> None:
        """Each as wide as its contents, and a like share of the room that is left."""
        header, columns = self.horizontalHeader(), range(len(self.cells.fields))
        widths = [max(header.sectionSizeHint(n), self.sizeHintForColumn(n)) for n in columns]
        spare = max(self.viewport().width() - sum(widths), 0) // len(widths)
        for column, width in enumerate(widths):
            self.setColumnWidth(column, width + spare)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def go_to(self, index: AnyIndex) -> None:
        """Whatever keys are held, which would otherwise add to the selection."""
        only = QItemSelectionModel.SelectionFlag.ClearAndSelect
        self.selectionModel().setCurrentIndex(index, only)

    def selected_rows(self) -> list[int]:
        return sorted({index.row() for index in self.selectedIndexes()})

    def _selected_columns(self) -> list[int]:
        return sorted({index.column() for index in self.selectedIndexes()})

    def copy(self) -> None:
        names = [self.cells.fields[column].name for column in self._selected_columns()]
        if block := [[self.cells.text(row, n) for n in names] for row in self.selected_rows()]:
            QGuiApplication.clipboard().setText(clipboard_text(block))

    def remove_rows(self) -> None:
        self.cells.remove(self.selected_rows())

    def duplicate_row(self) -> None:
        self.cells.duplicate(max(self.currentIndex().row(), 0))

    def _clear(self) -> None:
        """Whole rows go. Of a part, the cells are emptied."""
        columns = self._selected_columns()
        if len(columns) == len(self.cells.fields):
            self.remove_rows()
        elif columns:
            cells = {(index.row(), index.column()) for index in self.selectedIndexes()}
            rows, across = self.selected_rows(), range(columns[0], columns[-1] + 1)
            block = [
                [
                    "" if (row, n) in cells else self.cells.text(row, self.cells.fields[n].name)
                    for n in across
                ]
                for row in range(rows[0], rows[-1] + 1)
            ]
            self.cells.put(block, rows[0], columns[0])

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        row, column = self.currentIndex().row(), self.currentIndex().column()
        super().closeEditor(editor, _Hint.NoHint)
        entered = hint == _Hint.SubmitModelCache
        last_column = column == len(self.cells.fields) - 1
        begun = row >= len(self.cells.rows) or (row == len(self.cells.rows) - 1 and last_column)
        if hint == _Hint.EditNextItem or (entered and begun):
            row, column = (row + 1, 0) if last_column else (row, column + 1)
        elif hint == _Hint.EditPreviousItem:
            column = max(column - 1, 0)
        elif entered:
            row += 1
            column = 0 if row == len(self.cells.rows) else column
        if hint != _Hint.NoHint:
            self.go_to(self.cells.index(min(row, self.cells.rowCount() - 1), column))

    def key_commands(self) -> KeyCommands:
        keys = QKeySequence.StandardKey
        return {
            keys.Copy: self.copy,
            keys.Paste: self.paste_asked.emit,
            keys.Delete: self._clear,
        }

    def currentChanged(self, current: AnyIndex, previous: AnyIndex) -> None:
        super().currentChanged(current, previous)
        self.moved.emit()

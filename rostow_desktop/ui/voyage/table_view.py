"""A table that edits like a spreadsheet: several rows at once, with copy and paste."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QGuiApplication, QKeySequence, QMouseEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from rostow_desktop.analysis.wording import counted
from rostow_desktop.model import InputError, Project
from rostow_desktop.ui.forms.dialog import FormDialog
from rostow_desktop.ui.voyage import clipboard
from rostow_desktop.ui.voyage.table_model import VoyageTableModel
from rostow_desktop.ui.voyage.table_rows import VoyageTable
from rostow_desktop.ui.widgets.spreadsheet_view import KeyCommands, SpreadsheetView
from rostow_desktop.ui.widgets.tables import AnyIndex, Role, clipboard_text
from rostow_desktop.ui.widgets.theme import TickDelegate

_WIDEST_COLUMN = 200


class _Delegate(TickDelegate):
    """Gives each cell the editor that suits its field."""

    def createEditor(
        self, parent: QWidget, option: QStyleOptionViewItem, index: AnyIndex
    ) -> QWidget:
        model: Any = index.model()
        field = model.sheet.fields[index.column()]
        editor: QComboBox | QLineEdit
        if field.kind == "choice":
            editor = QComboBox(parent)
            for value, words in field.options:
                editor.addItem(words, value)
            editor.activated.connect(self._chosen)
        else:
            editor = QLineEdit(parent)
            editor.setPlaceholderText(model.sheet.placeholder(model.order[index.row()], field))
        editor.setAccessibleName(field.label)
        return editor

    def setEditorData(self, editor: QWidget, index: AnyIndex) -> None:
        if isinstance(editor, QComboBox):
            editor.setCurrentIndex(editor.findText(index.data(Role.EditRole)))
        elif isinstance(editor, QLineEdit) and not editor.isModified():
            editor.setText(index.data(Role.EditRole))

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: AnyIndex) -> None:
        """An editor that was opened and left alone must not overwrite the other rows."""
        if isinstance(editor, QLineEdit) and editor.isModified():
            model.setData(index, editor.text())
        elif isinstance(editor, QComboBox) and editor.property("chosen"):
            model.setData(index, (editor.currentData(),))

    def _chosen(self) -> None:
        editor = self.sender()
        editor.setProperty("chosen", True)
        if not QGuiApplication.mouseButtons() and editor.property("typing"):
            return
        self.commitData.emit(editor)
        self.closeEditor.emit(editor)

    def eventFilter(self, editor: Any, event: QEvent) -> bool:
        # Arrows and letters in a closed box also count as choosing, but are not yet the end.
        if event.type() in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease, QEvent.Type.FocusOut):
            editor.setProperty("typing", event.type() == QEvent.Type.KeyPress)
        return super().eventFilter(editor, event)


class VoyageTableView(SpreadsheetView):
    """Never changes a project itself: it sends `edited` with the step's name and its result."""

    edited = Signal(str, object)
    refused = Signal(str)
    explained = Signal(str)
    remove_asked = Signal()
    goods_asked = Signal(int)

    def __init__(self, sheet: VoyageTable, sortable: bool = True) -> None:
        super().__init__()
        self.takes_whole_list: Callable[[str], bool] | None = None
        self.cells = VoyageTableModel(sheet, self)
        self.setModel(self.cells)
        self.setItemDelegate(_Delegate(self))
        self.setAccessibleName(f"{sheet.noun.capitalize()}s")
        triggers = QTableView.EditTrigger
        self.setEditTriggers(
            triggers.DoubleClicked | triggers.EditKeyPressed | triggers.AnyKeyPressed
        )
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(30)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        self.setSortingEnabled(sortable)
        self._kept: tuple[list[int], int, Sequence[Any]] = [], 0, ()
        self._offers: list[tuple[list[int], int, Any]] = []
        self.cells.offered.connect(self._on_offered)
        self.cells.modelAboutToBeReset.connect(self._keep_selection)
        self.cells.modelReset.connect(self._restore_selection)

    @property
    def sheet(self) -> VoyageTable:
        return self.cells.sheet

    def fit_columns(self) -> None:
        header = self.horizontalHeader()
        for column in range(len(self.sheet.fields)):
            title = self.cells.headerData(column, Qt.Orientation.Horizontal, Role.DisplayRole)
            least = header.fontMetrics().horizontalAdvance(title) + 16
            width = min(self.sizeHintForColumn(column) + 12, _WIDEST_COLUMN)
            self.setColumnWidth(column, max(width, least))

    def selected_rows(self) -> list[int]:
        """The sheet's rows, in the order shown."""
        spans: Any = self.selectionModel().selection()
        shown = {row for span in spans for row in range(span.top(), span.bottom() + 1)}
        return [self.cells.order[row] for row in sorted(shown)]

    def select_rows(self, rows: Sequence[int], column: int = 0) -> None:
        wanted, selection = set(rows), QItemSelection()
        shown = [index for index, row in enumerate(self.cells.order) if row in wanted]
        starts = [row for at, row in enumerate(shown) if not at or shown[at - 1] != row - 1]
        ends = [row for at, row in enumerate(shown, 1) if shown[at : at + 1] != [row + 1]]
        for start, end in zip(starts, ends, strict=True):
            selection.select(self.cells.index(start, column), self.cells.index(end, column))
        if shown:
            self.setCurrentIndex(self.cells.index(shown[0], column))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def attempt(self, step: str, change: Callable[[], Project]) -> bool:
        try:
            project = change()
        except InputError as error:
            self.refused.emit(str(error))
            return False
        self.edited.emit(step, project)
        return True

    def copy(self) -> None:
        fields = [self.sheet.fields[column] for column in self._selected_columns()]
        block = [[self.sheet.text(row, field) for field in fields] for row in self.selected_rows()]
        if block:
            QGuiApplication.clipboard().setText(clipboard_text(block))

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if text.strip() and not (self.takes_whole_list and self.takes_whole_list(text)):
            self.attempt(f"Paste {self.sheet.noun}s", lambda: self._pasted(text))

    def _pasted(self, text: str) -> Project:
        block, rows = clipboard.from_text(text), self.selected_rows()
        if len(block) == 1 and rows:
            block *= len(rows)
        elif rows and len(rows) != len(block):
            rows = self.cells.order[self.cells.order.index(rows[0]) :]
        return clipboard.paste(self.sheet, block, rows, min(self._selected_columns(), default=0))

    def _selected_columns(self) -> list[int]:
        spans: Any = self.selectionModel().selection()
        return sorted({column for span in spans for column in range(span.left(), span.right() + 1)})

    def _clear(self) -> None:
        fields = [self.sheet.fields[column] for column in self._selected_columns()]
        emptied = [f for f in fields if f.optional or f.kind in ("tags", "choices")]
        if len(fields) == len(self.sheet.fields) or not emptied:
            self.remove_asked.emit()
            return
        values = {field.name: self.sheet.parse(field, "") for field in emptied}
        changes = dict.fromkeys(self.selected_rows(), values)
        self.attempt("Clear cells", lambda: self.sheet.update(changes))

    def _on_offered(self, row: int, column: int, offer: Any) -> None:
        """The edit waits for the cell's editor to close, since it may rearrange the rows."""
        rows = self.selected_rows()
        spreads = row in rows and self.sheet.fields[column].name != "id"
        self._offers.append((rows if spreads else [row], column, offer))
        if self.state() != QTableView.State.EditingState:
            self._apply_offers()

    def closeEditor(self, editor: QWidget, hint: QStyledItemDelegate.EndEditHint) -> None:
        """Enter goes on to the row below, as in a spreadsheet."""
        super().closeEditor(editor, hint)
        hints, below = QStyledItemDelegate.EndEditHint, self.currentIndex().row() + 1
        entered = hint == hints.SubmitModelCache and len(self.selected_rows()) == 1
        if entered and below < len(self.cells.order):
            self.setCurrentIndex(self.currentIndex().siblingAtRow(below))
        self._apply_offers()

    def _apply_offers(self) -> None:
        """An offer is typed text, or a chosen value in a tuple."""
        while self._offers:
            self._apply(*self._offers.pop(0))

    def _apply(self, rows: list[int], column: int, offer: Any) -> None:
        field = self.sheet.fields[column]

        def change() -> Project:
            try:
                value = self.sheet.parse(field, offer) if isinstance(offer, str) else offer[0]
                return self.sheet.update({row: {field.name: value} for row in rows})
            except InputError as error:
                raise InputError(f"{field.label} was not changed. {error}.") from error

        self.attempt(f'Set "{field.label}" of {counted(len(rows), self.sheet.noun)}', change)

    def commit(self) -> None:
        """Takes what is being typed, as leaving the cell would."""
        if editor := self.indexWidget(self.currentIndex()):
            self.commitData(editor)
            self.closeEditor(editor, QStyledItemDelegate.EndEditHint.NoHint)

    def edit(self, index: Any, trigger: Any = None, event: Any = None) -> Any:
        if trigger is None:
            trigger = QTableView.EditTrigger.AllEditTriggers
        field = self.sheet.fields[index.column()] if index.isValid() else None
        if field and field.kind == "choices":
            if trigger & self.editTriggers():
                self._tick_choices(index)
            return bool(trigger & self.editTriggers())
        if field and self.sheet.opens_goods(row := self.cells.order[index.row()], field):
            if trigger & self.editTriggers():
                self.goods_asked.emit(row)
            return bool(trigger & self.editTriggers())
        opened = super().edit(index, trigger, event)
        box = self.indexWidget(index) if opened and trigger & self.editTriggers() else None
        if isinstance(box, QComboBox) and isinstance(event, QMouseEvent):
            box.showPopup()
        return opened

    def _tick_choices(self, index: QModelIndex) -> None:
        row, field = self.cells.order[index.row()], self.sheet.fields[index.column()]
        known = dict(field.options)
        ticked = tuple(one for one in getattr(self.sheet.rows[row], field.name) if one in known)
        if answers := FormDialog(self, field.label, [field], {field.name: ticked}, "OK").ask():
            self._on_offered(row, index.column(), (answers[field.name],))

    def key_commands(self) -> KeyCommands:
        keys = QKeySequence.StandardKey
        commands = {keys.Copy: self.copy, keys.Paste: self.paste, keys.Delete: self._clear}
        commands[keys.SelectAll] = self.selectAll
        return commands

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click below the last row lets go of the selection, so that a paste adds rows."""
        if not self.indexAt(event.position().toPoint()).isValid():
            self.clearSelection()
        super().mousePressEvent(event)

    def currentChanged(self, current: AnyIndex, previous: AnyIndex) -> None:
        super().currentChanged(current, previous)
        if current.isValid():
            field = self.sheet.fields[current.column()]
            self.explained.emit(f"{field.label}: {field.help}")

    def _keep_selection(self) -> None:
        self._kept = self.selected_rows(), max(self.currentIndex().column(), 0), self.sheet.rows

    def _restore_selection(self) -> None:
        rows, column, before = self._kept
        if len(self.sheet.rows) != len(before):
            items = {before[row] for row in rows}
            rows = [row for row, item in enumerate(self.sheet.rows) if item in items]
        self.select_rows(rows, column)

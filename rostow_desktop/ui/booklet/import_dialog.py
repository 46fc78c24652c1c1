"""Taking over a pasted or imported table: what its columns hold, and what Rostow makes of it."""

import dataclasses
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from rostow_desktop.analysis.wording import counted
from rostow_desktop.files.booklet.axes import DATUMS
from rostow_desktop.files.booklet.columns import COLUMNS, TableName, column
from rostow_desktop.files.booklet.conventions import Conventions, guess_conventions
from rostow_desktop.files.booklet.layout import find_layout
from rostow_desktop.files.booklet.reading import BookletReading, read_booklet_table
from rostow_desktop.files.cargo_list.table import Table, as_text, column_letter
from rostow_desktop.model import InputError, Project
from rostow_desktop.ui.booklet import edits
from rostow_desktop.ui.booklet.curves import BookletCurves
from rostow_desktop.ui.booklet.fields import SIDES
from rostow_desktop.ui.booklet.table_model import BookletTableModel
from rostow_desktop.ui.document.problems_list import ProblemsList, Remark
from rostow_desktop.ui.forms.dialog import dialog_buttons
from rostow_desktop.ui.forms.form import Field, Form
from rostow_desktop.ui.widgets.dialogs import tell
from rostow_desktop.ui.widgets.tables import WRONG

_USUAL_SIZE = QSize(1100, 680)
_ROWS_SHOWN = 200
_TONES = {"error": "bad", "warning": "warning", "note": "note"}
_MARKS = ((".", "Point: 1,234.5"), (",", "Comma: 1.234,5"))
_CHOICES = (
    Field("sheet", "Sheet", "", "The sheet of the workbook that holds this table.", "choice"),
    Field("datum", "Measured from", "", "In this table.", "choice", options=[*DATUMS.items()]),
    Field("starboard_positive", "TCG positive", "", "In this table.", "choice", options=SIDES),
    Field("decimal_mark", "Decimal mark", "", "In this table.", "choice", options=_MARKS),
)


class BookletImportDialog(QDialog):
    """`imported` is the project as it would be, or None while the table cannot be read.

    `open_sheet` reads another sheet of the same workbook.
    """

    def __init__(
        self,
        parent: QWidget,
        title: str,
        name: TableName,
        project: Project,
        table: Table,
        open_sheet: Callable[[str], Table] | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._name, self._project, self._open_sheet = name, project, open_sheet
        self.imported: Project | None = None
        self.form, self.source, self.remarks = Form(_CHOICES), QTableWidget(), ProblemsList()
        self.choosers: list[QComboBox] = []
        self._cells = BookletTableModel(name, project, self, editable=False)
        self._curves = BookletCurves(self._cells, columns=4)
        self._buttons = dialog_buttons(self, "Take these rows")
        self._lay_out()
        self.form.edited.connect(self._on_choice)
        self._take(table)

    def _lay_out(self) -> None:
        self.source.setAccessibleName("The table as it was found")
        self.source.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.source.setTabKeyNavigation(False)
        self.source.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.source.horizontalHeader().setDefaultSectionSize(self.fontMetrics().height() * 8)
        self.remarks.setAccessibleName("Remarks on the table")
        self.remarks.setWordWrap(True)
        self.remarks.setUniformItemSizes(False)
        self.remarks.setFixedHeight(self.fontMetrics().height() * 7)
        self.form.setFixedWidth(self.fontMetrics().averageCharWidth() * 42)
        grid = QGridLayout(self)
        grid.addWidget(QLabel("Check what each column holds."), 0, 0, 1, 2)
        grid.addWidget(self.source, 1, 0, 1, 2)
        grid.addWidget(self._curves, 2, 0, 1, 2)
        grid.addWidget(self.form, 3, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.remarks, 3, 1)
        grid.addWidget(self._buttons, 4, 0, 1, 2)
        grid.setRowStretch(1, 5)
        grid.setRowStretch(2, 4)
        self.resize(_USUAL_SIZE.boundedTo(self.screen().availableSize() * 0.92))

    def _take(self, table: Table) -> None:
        self._table, self._layout = table, find_layout(table, self._name)
        self._typed: dict[str, Any] = {}
        self.form.set_options("sheet", [(sheet, sheet) for sheet in table.sheets])
        self.form.set_field_visible("sheet", len(table.sheets) > 1)
        self._show_source()
        self._read()

    def _show_source(self) -> None:
        """The first row has a chooser for each column."""
        table, layout, source = self._table, self._layout, self.source
        rows = range(layout.first_row, min(len(table.rows), layout.first_row + _ROWS_SHOWN))
        source.clear()
        source.setRowCount(len(rows) + 1)
        source.setColumnCount(table.width)
        headings = [text[:30] or column_letter(n) for n, text in enumerate(layout.headings)]
        source.setHorizontalHeaderLabels(headings)
        source.setVerticalHeaderLabels(["", *(str(row + 1) for row in rows)])
        self.choosers = [self._chooser(index) for index in range(table.width)]
        for index, chooser in enumerate(self.choosers):
            source.setCellWidget(0, index, chooser)
            for shown, row in enumerate(rows, start=1):
                source.setItem(shown, index, QTableWidgetItem(as_text(table.cell(row, index))))

    def _chooser(self, index: int) -> QComboBox:
        chooser = QComboBox()
        chooser.setAccessibleName(f"Column {column_letter(index)} holds")
        chooser.addItem("Leave out", "")
        for one in sorted(COLUMNS[self._name], key=lambda one: one.label):
            chooser.addItem(one.label, one.name)
        chooser.setCurrentIndex(chooser.findData(self._layout.contents[index]))
        chooser.activated.connect(self._on_column)
        return chooser

    def _on_column(self) -> None:
        contents = tuple(chooser.currentData() for chooser in self.choosers)
        self._layout = dataclasses.replace(self._layout, contents=contents)
        self._read()

    def _on_choice(self, name: str, value: Any) -> None:
        if name != "sheet":
            self._typed[name] = value
        elif self._open_sheet:
            try:
                self._take(self._open_sheet(value))
            except InputError as error:
                tell(self, self.windowTitle(), str(error))
        self._read()

    def _read(self) -> None:
        table, name, project = self._table, self._name, self._project
        guessed = guess_conventions(table, name, self._layout, edits.booklet_of(project))
        conventions = dataclasses.replace(guessed, **self._typed)
        self._show_conventions(conventions)
        reading = read_booklet_table(table, name, self._layout, conventions, project.ship)
        made = edits.with_rows(project, name, reading.rows)
        made = edits.estimated(made) if reading.estimated else made
        self.imported = None if reading.errors else made
        self._cells.show_project(made)
        self._curves.redraw()
        self._show_findings(reading)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not reading.errors)

    def _show_conventions(self, conventions: Conventions) -> None:
        kinds = {column(self._name, name).kind for name in self._layout.contents if name}
        self.form.set_field_visible("datum", "x" in kinds)
        self.form.set_field_visible("starboard_positive", "y" in kinds)
        self.form.show_value({"sheet": self._table.sheet, **dataclasses.asdict(conventions)})

    def _show_findings(self, reading: BookletReading) -> None:
        findings = sorted(reading.findings, key=lambda found: list(_TONES).index(found.severity))
        remarks = [Remark(_TONES[f.severity], _capital(str(f))) for f in findings]
        if self.imported:
            doubts = [problem for _, problem in self._cells.problems]
            remarks[:0] = [Remark(_TONES[p.severity], _capital(p.message)) for p in doubts]
            if edits.bunkers_lost(self._project, self.imported):
                words = "The ports lose the contents that they give for tanks not in this table"
                remarks.insert(0, Remark("warning", words))
            old = len(edits.rows_of(edits.booklet_of(self._project), self._name))
            replacing = f", in place of the present {old}" if old else ""
            remarks.insert(0, Remark("good", f"{counted(len(reading.rows), 'row')}{replacing}"))
        self.remarks.show_remarks(remarks)
        wrong = {(f.row, f.column) for f in reading.errors}
        for shown in range(1, self.source.rowCount()):
            for index in range(self.source.columnCount()):
                if item := self.source.item(shown, index):
                    lit = (self._layout.first_row + shown - 1, index) in wrong
                    item.setData(Qt.ItemDataRole.BackgroundRole, WRONG if lit else None)


def _capital(words: str) -> str:
    return words[:1].upper() + words[1:]

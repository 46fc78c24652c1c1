"""One table of the booklet, with its commands and its curves."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QHBoxLayout, QPushButton, QSplitter, QVBoxLayout, QWidget

from rostow_desktop.files.booklet.columns import TableName
from rostow_desktop.files.booklet.layout import find_layout, known_columns, pasted_table
from rostow_desktop.files.booklet.reading import missing_columns
from rostow_desktop.files.cargo_list.sources import read_table
from rostow_desktop.files.cargo_list.table import Table, as_text
from rostow_desktop.model import InputError, Project
from rostow_desktop.ui.booklet import edits
from rostow_desktop.ui.booklet.curves import BookletCurves
from rostow_desktop.ui.booklet.import_dialog import BookletImportDialog
from rostow_desktop.ui.booklet.table_model import BookletTableModel
from rostow_desktop.ui.booklet.table_view import BookletTableView
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.forms.form import Note
from rostow_desktop.ui.widgets.dialogs import tell
from rostow_desktop.ui.widgets.waiting import wait_for

TITLES: dict[TableName, str] = {
    "hydrostatics": "Hydrostatics",
    "gm_limits": "GM limit",
    "tanks": "Tanks",
    "frames": "Strength limits",
    "hull": "Hull loads",
}
_PURPOSES: dict[TableName, str] = {
    "hydrostatics": "The hull on an even keel, from the lightship to the deepest draught.",
    "gm_limits": "The limit curve, as the least GM or the greatest KG at each draught.",
    "tanks": "The plan fills ballast tanks (blue) and moves water among heeling tanks (green).",
    "frames": "Optional: shear and bending limits at frames. Each frame also needs its hull loads.",
    "hull": "Optional: for each frame, the empty hull's shear and bending by displacement.",
}
_KINDS = "Tables (*.csv *.tsv *.txt *.xlsx *.xls *.ods);;All (*)"
_MOST_SHEETS_TRIED = 12


class BookletPanel(QWidget):
    """`explained` has the help for the column that the officer is in."""

    explained = Signal(str)

    def __init__(self, table: TableName, document: Document) -> None:
        super().__init__()
        self._table, self._document = table, document
        self.cells = BookletTableModel(table, document.project, self)
        self.view = BookletTableView(self.cells, TITLES[table])
        self._wide = table == "tanks"
        self.curves = BookletCurves(
            self.cells, columns=1 if table in ("gm_limits", "frames") else 2
        )
        self.message = Note(error=True)
        self.buttons = {
            "paste": _button("Paste table", self.paste_table),
            "import": _button("Import…", self.import_file),
            "duplicate": _button("Duplicate row", self.view.duplicate_row),
            "remove": _button("Remove rows", self.view.remove_rows),
            "estimate": _button("Estimate MCT", self._estimate_mct),
        }
        self._lay_out()
        self.cells.edited.connect(document.edit)
        self.cells.refused.connect(self.message.say)
        self.cells.dataChanged.connect(self._follow)
        self.view.paste_asked.connect(self.paste)
        self.view.moved.connect(self._on_moved)
        self.view.go_to(self.cells.index(0, 0))
        self._follow()

    def _lay_out(self) -> None:
        self.setAutoFillBackground(True)
        self.view.setMinimumWidth(self.fontMetrics().averageCharWidth() * 68)
        row = QHBoxLayout()
        for button in self.buttons.values():
            row.addWidget(button)
        row.addStretch()
        split = QSplitter(Qt.Orientation.Vertical if self._wide else Qt.Orientation.Horizontal)
        split.setChildrenCollapsible(False)
        split.addWidget(self.view)
        split.addWidget(self.curves)
        split.setSizes([600, 400] if self._wide else [530, 470])
        column = QVBoxLayout(self)
        column.addLayout(row)
        column.addWidget(Note(_PURPOSES[self._table]))
        column.addWidget(split, 1)
        column.addWidget(self.message)

    def _follow(self) -> None:
        cells = self.cells
        lacking = self._table == "hydrostatics" and not all(row["mct_tm_cm"] for row in cells.rows)
        self.buttons["estimate"].setVisible(lacking)
        self.buttons["duplicate"].setEnabled(bool(cells.rows))
        self.buttons["remove"].setEnabled(bool(cells.rows or cells.drafts))
        unfinished = f"Row {len(cells.rows) + 1} counts, and is saved, once it is filled in."
        self.message.say(unfinished if cells.drafts else "")
        self.curves.show_row(self.view.currentIndex().row())

    def _on_moved(self) -> None:
        if (index := self.view.currentIndex()).isValid():
            field = self.cells.fields[index.column()]
            self.explained.emit(f"{field.label}: {field.help}")
            self.curves.show_row(index.row())

    def paste(self) -> None:
        """A table with headings, or the first one, is taken whole. Other cells go in here."""
        if (table := self._clipboard()) is None:
            return
        is_table = len(table.rows) > 1 and table.width > 1
        empty = not (self.cells.rows or self.cells.drafts)
        if is_table and (empty or find_layout(table, self._table).headed):
            self._ask(table)
            return
        chosen = self.view.selectedIndexes() or [self.view.currentIndex()]
        top = max(min(index.row() for index in chosen), 0)
        left = max(min(index.column() for index in chosen), 0)
        self.cells.put([[as_text(cell) for cell in row] for row in table.rows if row], top, left)

    def paste_table(self) -> None:
        if table := self._clipboard():
            self._ask(table)

    def _clipboard(self) -> Table | None:
        try:
            if not (text := QGuiApplication.clipboard().text()).strip():
                raise InputError("Copy the table in the spreadsheet first, with its headings")
            return pasted_table(text)
        except InputError as error:
            self.message.say(f"{error}.")
            return None

    def import_file(self) -> None:
        title, path = f"Import: {TITLES[self._table]}", self._document.path
        name = QFileDialog.getOpenFileName(self, title, str(path.parent if path else ""), _KINDS)[0]
        if name:
            self.import_path(name)

    def import_path(self, path: str) -> None:
        title, open_sheet = "Import", partial(read_table, path, self._document.project)
        try:
            work = partial(_likeliest_sheet, open_sheet, self._table)
            table = wait_for(self, title, "Reading the file…", work)
        except InputError as error:
            tell(self, title, str(error))
            return
        if table:
            self._ask(table, open_sheet)

    def _ask(self, table: Table, open_sheet: Callable[[str], Table] | None = None) -> None:
        title, project = TITLES[self._table], self._document.project
        dialog = BookletImportDialog(self, title, self._table, project, table, open_sheet)
        imported = dialog.imported if dialog.exec() else None
        dialog.deleteLater()
        if imported:
            self.cells.drafts = []
            self._document.edit(f"Enter the booklet's table: {title}", imported)
            self.cells.show_project(self._document.project)

    def _estimate_mct(self) -> None:
        try:
            project: Project = edits.with_estimated_mct(self._document.project)
        except InputError as error:
            self.message.say(f"{error}.")
        else:
            self._document.edit("Estimate MCT", project)


def _button(text: str, slot: Callable[[], object]) -> QPushButton:
    button = QPushButton(text)
    button.clicked.connect(lambda: slot())
    return button


def _likeliest_sheet(open_sheet: Callable[[str | None], Table], name: TableName) -> Table:
    """The one with the most headings of this table."""
    first = open_sheet(None)
    others = (open_sheet(s) for s in first.sheets[:_MOST_SHEETS_TRIED] if s != first.sheet)

    def merit(table: Table) -> tuple[bool, int, int]:
        layout = find_layout(table, name)
        return layout.headed, -len(missing_columns(name, layout.contents)), known_columns(layout)

    return max((first, *others), key=merit)

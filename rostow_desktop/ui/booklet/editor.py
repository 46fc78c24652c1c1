"""The whole booklet: its particulars on the left, and a tab for each of its tables."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QHBoxLayout,
    QPushButton,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.files.booklet.columns import TableName
from rostow_desktop.model.booklet_checks import booklet_problems
from rostow_desktop.ui.booklet import edits
from rostow_desktop.ui.booklet.fields import PARTICULARS
from rostow_desktop.ui.booklet.table_panel import TITLES, BookletPanel
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.forms.form import Form
from rostow_desktop.ui.widgets.dialogs import ask, scrolled
from rostow_desktop.ui.widgets.icons import icon

_TABLES = list(TITLES)


class BookletEditor(QWidget):
    """Each table is built when its tab is first opened, and only the open one is kept fresh."""

    explained = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.form, self.tabs = Form(PARTICULARS), QTabWidget()
        self.remove_button = QPushButton("Remove the booklet…")
        self._panels: dict[TableName, BookletPanel] = {}
        self._shown: dict[str, Any] = {}
        self._lay_out()
        self.form.edited.connect(self._on_edited)
        self.form.explained.connect(self.explained)
        self.tabs.currentChanged.connect(self.refresh)
        self.remove_button.clicked.connect(self._remove)

    def _lay_out(self) -> None:
        sheet = QWidget()
        column = QVBoxLayout(sheet)
        column.addWidget(self.form)
        column.addStretch()
        column.addWidget(self.remove_button)
        scroll = scrolled(sheet)
        scroll.setFixedWidth(self.fontMetrics().averageCharWidth() * 50)
        self.tabs.setAccessibleName("Tables of the booklet")
        for title in TITLES.values():
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 0, 0, 0)
            self.tabs.addTab(holder, title)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 4, 4, 4)
        row.addWidget(scroll)
        row.addWidget(self.tabs, 1)

    @property
    def panel(self) -> BookletPanel:
        """That of the open tab."""
        table = _TABLES[self.tabs.currentIndex()]
        if table not in self._panels:
            panel = self._panels[table] = BookletPanel(table, self._document)
            panel.explained.connect(self.explained)
            if layout := self.tabs.currentWidget().layout():
                layout.addWidget(panel)
        return self._panels[table]

    def open_table(self, table: TableName) -> BookletPanel:
        self.tabs.setCurrentIndex(_TABLES.index(table))
        return self.panel

    def refresh(self) -> None:
        project = self._document.project
        booklet, values = edits.booklet_of(project), edits.particulars(project)
        values = {name: values[name] for name in self.form.fields}
        # A better plan arriving must not wipe what is being typed.
        if values != self._shown:
            self._shown = values
            self.form.show_value(values)
        problems = booklet_problems(booklet)
        causes = {p.field: p.cause for p in problems if p.table == "particulars"}
        for name in self.form.fields:
            self.form.refuse(name, causes.get(name, ""))
        for index, table in enumerate(_TABLES):
            severities = {problem.severity for problem in problems if problem.table == table}
            tone = "bad" if "error" in severities else "warning"
            self.tabs.setTabIcon(index, icon(tone, tone) if severities else QIcon())
        if self.panel.cells.project.ship is project.ship:
            self.panel.cells.project = project
        else:
            self.panel.cells.show_project(project)

    def forget_drafts(self) -> None:
        for panel in self._panels.values():
            panel.cells.drafts = []

    def reveal(self, table: str, row: int | None) -> None:
        """The first problem in that table and row."""
        if table not in _TABLES:
            wrong = (name for name, note in self.form.errors.items() if note.text())
            self.form.editors[next(wrong, "lbp_m")].setFocus()
            return
        panel = self.open_table(_TABLES[_TABLES.index(table)])
        for at, problem in panel.cells.problems:
            if at is not None and problem.row == row:
                panel.view.go_to(panel.cells.cell_of(at, problem))
                break
        panel.view.setFocus()

    def _on_edited(self, name: str, value: Any) -> None:
        label = self.form.fields[name].label
        changed = edits.with_particular(self._document.project, name, value)
        self._document.edit(f'Change "{label}"', changed)

    def _remove(self) -> None:
        text = (
            "Its tables go, with the ports' bunkers and the plan's ballast. "
            "Stability is then judged by the one KM and the moment limits in the ship's form."
        )
        if ask(self, "Remove the booklet", text, "Remove"):
            self.forget_drafts()
            self._document.edit("Remove the booklet", edits.removed(self._document.project))

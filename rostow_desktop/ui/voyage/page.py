"""The Voyage page."""

from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import (
    QFileDialog,
    QLabel,
    QMenu,
    QScrollArea,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.files.cargo_list import read_table
from rostow_desktop.files.cargo_list.columns.recognising import find_heading_row
from rostow_desktop.files.cargo_list.delimited import split
from rostow_desktop.files.log import home
from rostow_desktop.model import InputError, Item, Project, replace
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.forms import voyage_fields as fields
from rostow_desktop.ui.forms.form import Form, Note
from rostow_desktop.ui.page import WindowPage
from rostow_desktop.ui.voyage import edits
from rostow_desktop.ui.voyage.chart import VoyageChart
from rostow_desktop.ui.voyage.demand import Trip
from rostow_desktop.ui.voyage.importing.dialog import CargoListDialog
from rostow_desktop.ui.voyage.importing.job import ImportJob, Source
from rostow_desktop.ui.voyage.panels import (
    BookingsPanel,
    PortsPanel,
    TablePanel,
    TypesPanel,
    listed,
)
from rostow_desktop.ui.voyage.rules_panel import RulesPanel
from rostow_desktop.ui.widgets import dialogs

_TABLE_HEIGHT = 300
_LIST_FILES = (
    "Cargo lists (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.xml *.htm*);;All files (*)"
)


class VoyagePage(WindowPage):
    """It redraws only while it is in front, since a plan may change many times a second."""

    hint = (
        "Type over a cell; with several rows selected, all of them change. "
        "Grey figures come from the cargo type. Ctrl+V pastes from a spreadsheet."
    )

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        project = document.project
        self.memory = home() / "cargo-lists.json"
        self.heading = Form(fields.VOYAGE)
        self.ports, self.types = PortsPanel(project), TypesPanel(project)
        self.bookings, self.rules = BookingsPanel(project), RulesPanel(project)
        self.tabs, self.chart = QTabWidget(), VoyageChart()
        self.help, self.refusal = Note(), Note(error=True)
        self.import_action = dialogs.action(self, "&Import cargo list…", self.choose_list, "Ctrl+I")
        self.find_action = dialogs.action(self, "&Filter the table", self._find, "Ctrl+Shift+F")
        self._panels = self.ports, self.types, self.bookings
        self._shown: Project | None = None
        self._folder = ""
        self._lay_out()
        for panel in self._panels:
            panel.view.edited.connect(self._edit)
            panel.view.refused.connect(self.refusal.say)
            panel.view.explained.connect(self.help.setText)
        self.bookings.view.takes_whole_list = self._paste_list
        self.bookings.unfiltered.connect(self._pick_trip)
        self.heading.edited.connect(self._on_heading)
        self.heading.explained.connect(self.help.setText)
        self.rules.edited.connect(self._edit)
        self.tabs.currentChanged.connect(self._on_tab)
        self.chart.picked.connect(self._pick_trip)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._on_replaced)

    def _lay_out(self) -> None:
        self.bookings.bar.insertWidget(0, self.bookings.add_button(self.import_action))
        self.bookings.bar.insertSpacing(1, 12)
        self.tabs.addTab(self.bookings, "&Bookings")
        self.tabs.addTab(self.types, "&Cargo types")
        self.tabs.addTab(self.rules, "&Rules")
        self._chart_area = area = QScrollArea()
        area.setWidget(self.chart)
        area.setWidgetResizable(True)
        area.setAccessibleName(self.chart.accessibleName())
        side = _column(self.heading, QLabel("<b>Ports, in the order of call</b>"), self.ports)
        self._stack = QSplitter(Qt.Orientation.Vertical)
        self._stack.addWidget(_column(self.tabs, self.refusal, self.help))
        self._stack.addWidget(area)
        self._stack.setStretchFactor(0, 1)
        body = QSplitter()
        body.addWidget(side)
        body.addWidget(self._stack)
        body.setChildrenCollapsible(False)
        body.setHandleWidth(8)
        body.setStretchFactor(1, 1)
        body.setSizes([290, 1060])
        column = QVBoxLayout(self)
        column.setContentsMargins(8, 6, 8, 4)
        column.addWidget(body)
        self.refusal.hide()
        for panel in self._panels:
            panel.order_tabs()

    def take_focus(self) -> None:
        panel = self.tabs.currentWidget()
        (panel.view if isinstance(panel, TablePanel) else self.tabs).setFocus()

    def menus(self) -> list[QMenu]:
        menu = QMenu("V&oyage", self)
        menu.addAction(self.find_action)
        menu.addSeparator()
        for words, slot in (
            ("Add &port", self.ports.add),
            ("Add &booking", self._add_booking),
            ("Add cargo types from the &library…", self._add_from_library),
        ):
            menu.addAction(dialogs.action(self, words, slot))
        return [menu]

    def file_actions(self) -> list[QAction]:
        return [self.import_action]

    def reveal(self, item: Item) -> bool:
        panels = {"port": self.ports, "cargo type": self.types, "booking": self.bookings}
        panels["goods"] = self.bookings
        if item.kind != "rules" and item.kind not in panels:
            return False
        self.wanted.emit()
        self._refresh(even_hidden=True)
        if item.kind != "port":
            self.tabs.setCurrentWidget(panels.get(item.kind) or self.rules)
        if panel := panels.get(item.kind):
            rows = enumerate(panel.sheet.rows)
            panel.reveal([i for i, row in rows if getattr(row, "id", str(i)) == item.id])
        if item.kind == "goods":
            # After the click on the warning has ended, since an edit takes the warning away.
            QTimer.singleShot(0, self, self.bookings.goods_action.trigger)
        return True

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self, even_hidden: bool = False) -> None:
        project, before = self.document.project, self._shown
        if project is before or not (even_hidden or self.isVisible()):
            return
        self._shown, height = project, self.chart.minimumHeight()
        if before and before.voyage.ports != project.voyage.ports:
            self._pick_trip()
        for widget in (*self._panels, self.chart):
            widget.show_project(project)
        # A new plan alone must not wipe out what is being typed.
        unplanned = before and replace(before, plan=project.plan) == project
        self.rules.show_project(project, keep_forms=bool(unplanned))
        if not unplanned:
            self.heading.show_value(project.voyage)
            self.refusal.say("")
        if self.chart.minimumHeight() != height:
            self._fit_chart()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_chart()

    def _fit_chart(self) -> None:
        """All of the chart, as far as that leaves the table enough rows to work in."""
        most = min(self.height() * 2 // 5, self.height() - _TABLE_HEIGHT)
        height = max(min(self.chart.minimumHeight() + 4, most), 1)
        self._stack.setSizes([self.height() - height, height])

    def _on_tab(self) -> None:
        self.help.clear()
        self._chart_area.setVisible(self.tabs.currentWidget() is not self.rules)

    def _on_replaced(self) -> None:
        for panel in self._panels:
            panel.view.reset()
            panel.clear_filter()
        self.help.setText("")

    def _edit(self, step: str, project: Project) -> None:
        before = set(edits.backwards(self.document.project))
        self.refusal.say("")
        self.document.edit(step, project)
        if turned := [name for name in edits.backwards(project) if name not in before]:
            self.refusal.say(
                f"{listed(turned)} would now be discharged before being loaded, and cannot be "
                "planned. Change the ports, or undo."
            )

    def _on_heading(self, name: str, value: Any) -> None:
        project = self.document.project
        voyage = replace(project.voyage, **{name: value})
        self.document.edit(f"Change the voyage's {name}", replace(project, voyage=voyage))

    def _pick_trip(self, trip: Trip | None = None) -> None:
        self.chart.trip = trip
        self.chart.update()
        self.bookings.show_trip(trip)
        if trip:
            self.tabs.setCurrentWidget(self.bookings)

    def _find(self) -> None:
        panel = self.types if self.tabs.currentWidget() is self.types else self.bookings
        self.tabs.setCurrentWidget(panel)
        panel.search.setFocus()

    def _add_booking(self) -> None:
        self.tabs.setCurrentWidget(self.bookings)
        self.bookings.add()

    def _add_from_library(self) -> None:
        self.tabs.setCurrentWidget(self.types)
        self.types.add_from_library()

    def choose_list(self) -> None:
        folder = self._folder or str(self.document.path.parent if self.document.path else "")
        path, _ = QFileDialog.getOpenFileName(self, "Import cargo list", folder, _LIST_FILES)
        if path:
            self.import_list(Path(path))

    def import_list(self, path: Path) -> None:
        self._folder, project = str(path.parent), self.document.project
        self._import(lambda sheet, page: read_table(path, project, sheet, page), path.name)

    def _paste_list(self, text: str) -> bool:
        """Rows that come with their headings are a cargo list, whatever their columns' order."""
        has_headings = (
            find_heading_row([line.split("\t") for line in text.split("\n", 9)[:9]])[1] > 2
        )
        if has_headings:
            self._import(lambda sheet, page: split(text), "from the clipboard", merge=True)
        return has_headings

    def _import(self, source: Source, name: str, merge: bool = False) -> None:
        self.bookings.view.commit()
        try:
            job = ImportJob(self.document.project, source, self.memory, merge)
        except InputError as error:
            dialogs.tell(self, "Import cargo list", f"{error}\n\nNothing was changed.")
            return
        dialog = CargoListDialog(self, job, name)
        if dialog.exec():
            # Planning goes on behind the dialog, and may have brought a newer plan.
            job.project = self.document.project
            self.document.edit(f"Import {name}", job.finish())
            self.wanted.emit()
            self.tabs.setCurrentWidget(self.bookings)
            self.bookings.clear_filter()
            self.help.setText(f"Imported {name}: {dialog.changes}.")
        dialog.deleteLater()


def _column(*widgets: QWidget) -> QWidget:
    column = QVBoxLayout(holder := QWidget())
    column.setContentsMargins(0, 0, 0, 2)
    column.setSpacing(5)
    for widget in widgets:
        column.addWidget(widget, isinstance(widget, QTabWidget | PortsPanel))
    return holder

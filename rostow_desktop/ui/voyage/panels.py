"""The three tables, each with its own commands."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QLineEdit, QToolButton, QVBoxLayout, QWidget

from rostow_desktop.analysis.wording import counted
from rostow_desktop.files.cargo_list.names import call_name
from rostow_desktop.files.cargo_list.update_plan import with_bookings
from rostow_desktop.model import Booking, Project
from rostow_desktop.ui.forms.dialog import FormDialog
from rostow_desktop.ui.forms.editors import Options
from rostow_desktop.ui.forms.form import Field, Note
from rostow_desktop.ui.voyage import edits
from rostow_desktop.ui.voyage.demand import Trip
from rostow_desktop.ui.voyage.goods.dialog import GoodsDialog
from rostow_desktop.ui.voyage.library_dialog import LibraryDialog
from rostow_desktop.ui.voyage.table_rows import BookingTable, CargoTypes, Ports, VoyageTable
from rostow_desktop.ui.voyage.table_view import VoyageTableView

_REMOVE: Any = "remove the bookings"


def listed(names: Sequence[str], most: int = 5) -> str:
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


class TablePanel(QWidget):
    """A row of buttons over a table. Each command is also in the table's context menu."""

    def __init__(self, sheet: VoyageTable, searchable: bool = True) -> None:
        super().__init__()
        self.view = VoyageTableView(sheet, sortable=searchable)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.bar, self.tally, self.search = QHBoxLayout(), Note(), QLineEdit(self)
        self._need_rows: list[QAction] = []
        self._fitted: object = None
        self.tally.setWordWrap(False)
        self.tally.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.search.setPlaceholderText("Filter")
        self.search.setAccessibleName(f"Filter {sheet.noun}s")
        self.search.setClearButtonEnabled(True)
        self.search.setMaximumWidth(200)
        self.search.setVisible(searchable)
        self.search.textChanged.connect(self._on_search)
        self.bar.setSpacing(3)
        column = QVBoxLayout(self)
        column.setContentsMargins(*[4 if searchable else 0] * 4)
        column.setSpacing(4)
        column.addLayout(self.bar)
        column.addWidget(self.view)
        self.add_action = self.command("Add", self.add, "Ins")
        self.remove_action = self.command("Remove", self.remove, "Ctrl+Del", needs_rows=True)
        self.add_commands()
        self.bar.addStretch()
        if searchable:
            self.bar.addWidget(self.tally)
            self.bar.addSpacing(6)
            self.bar.addWidget(self.search)
        for words, slot in (("Copy\tCtrl+C", self.view.copy), ("Paste\tCtrl+V", self.view.paste)):
            self.view.addAction(words, slot)
        self.view.remove_asked.connect(self.remove_action.trigger)
        self.view.selectionModel().selectionChanged.connect(self._enable)

    @property
    def sheet(self) -> Any:
        return self.view.sheet

    def command(
        self, words: str, slot: Callable[[], object], keys: str = "", needs_rows: bool = False
    ) -> QAction:
        action = QAction(words, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{words} ({keys})" if keys else words)
        action.triggered.connect(self.view.commit)
        action.triggered.connect(slot)
        self.view.addAction(action)
        self.add_button(action).setAccessibleName(f"{words}: {self.sheet.noun}s")
        self._need_rows += [action] if needs_rows else []
        return action

    def add_button(self, action: QAction) -> QToolButton:
        button = QToolButton()
        button.setDefaultAction(action)
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self.bar.addWidget(button)
        return button

    def order_tabs(self) -> None:
        """Tab goes along the row of buttons, then into the table."""
        items = (self.bar.itemAt(index) for index in range(self.bar.count()))
        stops = [widget for item in items if item and (widget := item.widget())]
        for first, second in pairwise([*(w for w in stops if w is not self.tally), self.view]):
            QWidget.setTabOrder(first, second)

    def add_commands(self) -> None:
        self.command("Duplicate", self.duplicate, "Ctrl+D", True)

    def show_project(self, project: Project) -> None:
        self.view.cells.show_sheet(type(self.sheet)(project))
        # Columns that the officer has sized stay so until what fills them is different.
        filling = bool(self.sheet.rows), [field.options for field in self.sheet.fields]
        if filling != self._fitted:
            self._fitted = filling
            self.view.fit_columns()
        self._enable()

    def reveal(self, rows: Sequence[int]) -> None:
        if not set(rows) <= set(self.view.cells.order):
            self.clear_filter()
        self.view.select_rows(rows)
        self.view.setFocus()

    def clear_filter(self) -> None:
        self.search.clear()

    def add(self) -> None:
        if self._append(f"Add {self.sheet.noun}", self.sheet.append):
            self.view.edit(self.view.currentIndex())

    def duplicate(self) -> None:
        models = [self.sheet.rows[row] for row in self.view.selected_rows()]
        step = f"Duplicate {counted(len(models), self.sheet.noun)}"
        self._append(step, lambda: self.sheet.duplicate(models))

    def remove(self) -> None:
        rows = self.view.selected_rows()
        step = f"Remove {counted(len(rows), self.sheet.noun)}"
        if change := self.removal(rows):
            self.view.attempt(step, change)

    def removal(self, rows: list[int]) -> Callable[[], Project] | None:
        """None if the officer thinks better of it."""
        return lambda: self.sheet.remove(rows)

    def summary(self) -> str:
        shown, total = len(self.view.cells.order), counted(len(self.sheet.rows), self.sheet.noun)
        return total if shown == len(self.sheet.rows) else f"{shown:,} of {total}"

    def ask_heir(self, users: list[Booking], what: str, heirs: Options) -> Any:
        """What takes the place of something that bookings use: one of `heirs`, `_REMOVE`, or
        None to cancel."""
        words = (
            f"{what} is used by {counted(len(users), 'booking')}: {listed([b.id for b in users])}."
        )
        options = [(_REMOVE, "Remove them too"), *heirs]
        field = Field("heir", "Those bookings", "", words, "choice", options=options)
        title = f"Remove {self.sheet.noun}"
        answers = FormDialog(self, title, [field], {"heir": _REMOVE}, title).ask()
        return answers["heir"] if answers else None

    def _append(self, step: str, change: Callable[[], Project]) -> bool:
        count = len(self.sheet.rows)
        if done := self.view.attempt(step, change):
            self.reveal(range(count, len(self.sheet.rows)))
        return done

    def _on_search(self) -> None:
        self.view.cells.words = self.search.text().casefold().split()
        self.view.cells.show_sheet(self.sheet)
        self._enable()

    def _enable(self) -> None:
        self.tally.setText(self.summary())
        for action in self._need_rows:
            action.setEnabled(self.view.selectionModel().hasSelection())


class BookingsPanel(TablePanel):
    """The table of bookings, which can be narrowed to one trip."""

    unfiltered = Signal()

    def __init__(self, project: Project) -> None:
        self.trip: Trip | None = None
        super().__init__(BookingTable(project))
        self.view.goods_asked.connect(self.edit_goods)

    def add_commands(self) -> None:
        super().add_commands()
        self.goods_action = self.command("Dangerous goods…", self._edit_chosen, "Ctrl+G", True)

    def edit_goods(self, row: int) -> None:
        before = self.sheet.rows[row]
        if after := GoodsDialog(self, self.sheet.project, before).ask():
            # Planning goes on behind the dialog, so the project is read again.
            bookings = [after if i == row else each for i, each in enumerate(self.sheet.rows)]
            step = f"Change the dangerous goods of {before.id}"
            self.view.attempt(step, lambda: with_bookings(self.sheet.project, bookings))

    def _edit_chosen(self) -> None:
        self.edit_goods(self.view.selected_rows()[0])

    def show_trip(self, trip: Trip | None) -> None:
        self.trip = trip
        self.view.cells.keeps = (lambda booking: booking.trip == trip) if trip else None
        self._on_search()

    def clear_filter(self) -> None:
        super().clear_filter()
        self.unfiltered.emit()

    def summary(self) -> str:
        units = sum(self.sheet.rows[row].count for row in self.view.cells.order)
        only = f"Only {self.trip[0] + 1}→{self.trip[1] + 1}: " if self.trip else ""
        return f"{only}{super().summary()}, {counted(units, 'unit')}"


class TypesPanel(TablePanel):
    """The table of cargo types."""

    def __init__(self, project: Project) -> None:
        super().__init__(CargoTypes(project))

    def add_commands(self) -> None:
        super().add_commands()
        self.library_action = self.command("Add from the library…", self.add_from_library)

    def add_from_library(self) -> None:
        project = self.sheet.project
        if types := LibraryDialog(self, project).ask():
            step = f"Add {counted(len(types), 'cargo type')}"
            self._append(step, lambda: edits.with_types(project, [*project.cargo_types, *types]))

    def removal(self, rows: list[int]) -> Callable[[], Project] | None:
        project: Project = self.sheet.project
        gone = {project.cargo_types[row].id: project.cargo_types[row].name for row in rows}
        users = [booking for booking in project.voyage.bookings if booking.type in gone]
        heirs = [
            ((t.id,), f"Change them to {t.name}") for t in project.cargo_types if t.id not in gone
        ]
        heir = self.ask_heir(users, listed(list(gone.values())), heirs) if users else _REMOVE
        if heir is None:
            return None
        return lambda: edits.remove_types(project, gone, None if heir == _REMOVE else heir[0])


class PortsPanel(TablePanel):
    """Never sorted or filtered: the order of the rows is the order of the calls."""

    def __init__(self, project: Project) -> None:
        super().__init__(Ports(project), searchable=False)
        header = self.view.horizontalHeader()
        header.setStretchLastSection(False)
        header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def add_commands(self) -> None:
        self.earlier_action = self.command("Earlier", self.call_earlier, "Alt+Up", True)
        self.command("Later", self.call_later, "Alt+Down", True)

    def add(self) -> None:
        row = max(self.view.selected_rows(), default=len(self.sheet.rows) - 1) + 1
        if self.view.attempt("Add port", lambda: self.sheet.insert(row)):
            self.reveal([row])
            self.view.edit(self.view.currentIndex())

    def call_earlier(self) -> None:
        self._shift(-1)

    def call_later(self) -> None:
        self._shift(1)

    def _shift(self, step: int) -> None:
        project, rows = self.sheet.project, self.view.selected_rows()
        calls = list(range(len(self.sheet.rows)))
        if all(row + step in calls for row in rows):
            for row in sorted(rows, reverse=step > 0):
                calls[row], calls[row + step] = calls[row + step], calls[row]
            if self.view.attempt("Reorder ports", lambda: edits.arrange_ports(project, calls)):
                self.view.select_rows([row + step for row in rows])

    def removal(self, rows: list[int]) -> Callable[[], Project] | None:
        project: Project = self.sheet.project
        calls = [port for port in range(len(project.voyage.ports)) if port not in rows]
        users = [b for b in project.voyage.bookings if not set(rows).isdisjoint(b.trip)]
        heirs = [(port, f"Use {call_name(project, port)} instead") for port in calls]
        names = listed([project.voyage.ports[row].name for row in rows])
        heir = self.ask_heir(users, names, heirs) if users and len(calls) > 1 else _REMOVE
        if heir is None:
            return None
        return lambda: edits.arrange_ports(project, calls, None if heir == _REMOVE else heir)

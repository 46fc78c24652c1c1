"""Beside the decks: the run, the leg's figures, the cargo shut out and the selected units."""

from PySide6.QtCore import QEvent, Qt, QTimer
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QSizePolicy,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.plan import keep_out
from rostow_desktop.ui.plan.ashore_list import AshoreList
from rostow_desktop.ui.plan.commands import UnitCommands
from rostow_desktop.ui.plan.controller import Planning
from rostow_desktop.ui.plan.key import CargoKey
from rostow_desktop.ui.plan.leg_lines import FigureLine, leg_lines
from rostow_desktop.ui.plan.leg_panel import LegPanel
from rostow_desktop.ui.plan.progress import RunProgress
from rostow_desktop.ui.plan.selection import Selection
from rostow_desktop.ui.plan.unit_text import describe, describe_many
from rostow_desktop.ui.widgets.dialogs import plain_label, tool_button


class SidePanel(QWidget):
    """The column to the right of the decks."""

    def __init__(
        self, canvas: Canvas, planning: Planning, selection: Selection, commands: UnitCommands
    ) -> None:
        super().__init__()
        self._canvas, self._document, self._commands = canvas, canvas.document, commands
        self.progress, self.card = RunProgress(planning), UnitCard(canvas, selection, commands)
        self.figures, self.ashore = LegPanel(), AshoreList()
        self.key = CargoKey(canvas)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("Figures and cargo shut out")
        self.tabs.addTab(self.figures, "This leg")
        self.tabs.addTab(self.ashore, "Shut out")
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        for widget in (self.key, self.tabs, self.card, self.progress):
            column.addWidget(widget, int(widget is self.tabs))
        self.setMinimumWidth(250)
        self._listed: tuple[object, ...] = ()
        # A burst of edits is shown once, and never from inside one of the lists' own signals.
        self._soon = QTimer(self, singleShot=True)
        self._soon.timeout.connect(self.refresh)
        for signal in (self._document.assessed, canvas.leg_changed, self.tabs.currentChanged):
            signal.connect(self._refresh_soon)
        self._document.replaced.connect(self._forget)
        self.figures.panel_pinned.connect(commands.pin_panel)
        self.figures.opened.connect(self._open, Qt.ConnectionType.QueuedConnection)

    def show_ashore(self, booking: str = "") -> None:
        self.tabs.setCurrentWidget(self.ashore)
        self.refresh()
        self.ashore.choose(booking)

    def refresh(self) -> None:
        if not self.isVisible():
            return
        document, leg, look = self._document, self._canvas.leg, self._canvas.look
        project, stowage, reasons = document.project, document.stowage, document.findings.ashore
        listing = self.tabs.currentWidget() is self.ashore
        state = project, look, listing, leg, reasons if listing else None
        if state == self._listed:
            return
        self._listed = state
        loads = stowage.loaded.items() if stowage else ()
        left = sum(
            max(stowage.cargo[n].booking.count - aboard, 0) for n, aboard in loads if stowage
        )
        self.tabs.setTabText(1, f"Shut out ({left:,})" if left else "Shut out")
        if listing:
            self.ashore.show_cargo(stowage, reasons)
        else:
            self.figures.show_lines(leg_lines(project, stowage, leg))
        self.key.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh_soon()

    def _refresh_soon(self) -> None:
        self._soon.start()

    def _forget(self) -> None:
        self._listed = ()

    def _open(self, line: FigureLine) -> None:
        if line.kind == "deck":
            self._canvas.show_decks(
                None if self._canvas.decks == (line.about,) else [str(line.about)]
            )
        elif line.kind == "panel":
            self._commands.ask_panel(str(line.about))


class UnitCard(QFrame):
    """The particulars of the selected units, with their commands."""

    def __init__(self, canvas: Canvas, selection: Selection, commands: UnitCommands) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self.setAccessibleName("Selected units")
        self._canvas, self._selection = canvas, selection
        self.title, self.details = plain_label(), plain_label()
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        column, buttons = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(8, 6, 8, 4)
        column.setSpacing(2)
        for label in (self.title, self.details):
            label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
            label.setMaximumHeight(170)
            column.addWidget(label)
        column.addLayout(buttons)
        buttons.addWidget(_Tick("Pinned", commands.pin))
        buttons.addWidget(_Tick("Loaded", commands.loaded))
        buttons.addStretch()
        for command in (commands.turn, commands.swap, commands.ashore):
            buttons.addWidget(tool_button(command, worded=False))
        selection.changed.connect(self._refresh)
        canvas.document.assessed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        document, units = self._canvas.document, self._selection.units
        self.setVisible(bool(units))
        if document.stowage and len(units) == 1:
            lines = describe(document.stowage, self._canvas.leg, units[0], document.verdict)
            lines.append(self._selection.route_words)
            lines += [keep_out.KEY] if keep_out.is_shaded_for(document.stowage, units[0]) else []
        else:
            lines = describe_many(units)
        self.title.setText(lines[0])
        self.details.setText("\n".join(lines[1:]))


class _Tick(QCheckBox):
    """A check box for a command. A button with a tick on it would read as a fact."""

    def __init__(self, words: str, command: QAction) -> None:
        super().__init__(words)
        self.setToolTip(command.toolTip())
        self.setEnabled(command.isEnabled())
        self.clicked.connect(command.trigger)
        command.toggled.connect(self.setChecked)
        command.enabledChanged.connect(self.setEnabled)

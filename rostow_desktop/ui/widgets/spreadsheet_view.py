"""The keys of a table that is typed in."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QTableView

KeyCommands = Mapping[QKeySequence.StandardKey, Callable[[], None]]


class SpreadsheetView(QTableView):
    """A table in which Enter edits, and whose own commands go before the window's shortcuts."""

    def key_commands(self) -> KeyCommands:
        return {}

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and self._command(event):
            event.accept()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        idle = self.state() != QTableView.State.EditingState
        if command := self._command(event):
            command()
        elif idle and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.edit(self.currentIndex(), QTableView.EditTrigger.EditKeyPressed, event)
        else:
            super().keyPressEvent(event)

    def _command(self, event: Any) -> Callable[[], None] | None:
        commands = self.key_commands()
        return next((command for key, command in commands.items() if event.matches(key)), None)

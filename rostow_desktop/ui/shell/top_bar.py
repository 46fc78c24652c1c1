"""The bar over every page: the three steps of the job, the verdict, and the main commands."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QResizeEvent
from PySide6.QtWidgets import QToolBar, QToolButton, QWidget

from rostow_desktop.ui.widgets.dialogs import tool_button

# Only the colours that are the same in both themes are named, so a switch needs no restyling.
_MAIN_BUTTON = """
QToolButton { border: 2px solid transparent; border-radius: 5px; padding: 4px 12px 4px 6px;
              font-weight: bold; color: white; background: #2469b0; }
QToolButton:hover { background: #2f7ccb; }
QToolButton:focus { border-color: #8cc0f5; }
QToolButton:disabled { color: #8b97a3; background: rgba(128, 140, 152, 50); }
"""
_LEAST_BANNER = 380


class TopBar(QToolBar):
    """The first of `commands` is the main one. In a narrow window the others give up their words,
    and then the `quick` ones their places, to leave the verdict room."""

    def __init__(
        self,
        steps: Sequence[QAction],
        quick: Sequence[QAction],
        banner: QWidget,
        commands: Sequence[QAction],
    ) -> None:
        super().__init__("Main commands", movable=False)
        self.setIconSize(QSize(20, 20))
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        for command in steps:
            self._add(command, worded=True)
        self.addSeparator()
        self._quick = [self._add(command, worded=False) for command in quick]
        self._quick.append(self.addSeparator())
        self.addWidget(banner)
        self._banner = banner
        self.widgetForAction(self._add(commands[0], worded=True)).setStyleSheet(_MAIN_BUTTON)
        self._worded: list[QToolButton] = []
        for command in commands[1:]:
            worded = command.priority() != QAction.Priority.LowPriority
            button = self.widgetForAction(self._add(command, worded))
            if worded and isinstance(button, QToolButton):
                self._worded.append(button)

    def resizeEvent(self, event: QResizeEvent) -> None:
        styles = Qt.ToolButtonStyle
        for worded, quick in ((True, True), (False, True), (False, False)):
            for button in self._worded:
                style = styles.ToolButtonTextBesideIcon if worded else styles.ToolButtonIconOnly
                button.setToolButtonStyle(style)
            for place in self._quick:
                place.setVisible(quick)
            shown = (self.widgetForAction(place) for place in self.actions() if place.isVisible())
            taken = sum(each.sizeHint().width() + 2 for each in shown if each is not self._banner)
            if taken + _LEAST_BANNER <= self.width():
                break
        super().resizeEvent(event)

    def _add(self, command: QAction, worded: bool) -> QAction:
        button = tool_button(command, worded)
        button.setIconSize(self.iconSize())
        button.setMinimumHeight(34)
        return self.addWidget(button)

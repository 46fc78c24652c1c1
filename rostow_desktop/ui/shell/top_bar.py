"""The bar over every page: the three steps of the job, the verdict, and the main commands."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QToolBar, QWidget

from rostow_desktop.ui.widgets.dialogs import tool_button

# Only the colours that are the same in both themes are named, so a switch needs no restyling.
_MAIN_BUTTON = """
QToolButton { border: 2px solid transparent; border-radius: 5px; padding: 4px 12px 4px 6px;
              font-weight: bold; color: white; background: #2469b0; }
QToolButton:hover { background: #2f7ccb; }
QToolButton:focus { border-color: #8cc0f5; }
QToolButton:disabled { color: #8b97a3; background: rgba(128, 140, 152, 50); }
"""


def top_bar(
    steps: Sequence[QAction],
    quick: Sequence[QAction],
    banner: QWidget,
    commands: Sequence[QAction],
) -> QToolBar:
    """The first of `commands` is the main one."""
    bar = QToolBar("Main commands", movable=False)
    bar.setIconSize(QSize(20, 20))
    bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
    for group, worded in ((steps, True), (quick, False)):
        for command in group:
            _add(bar, command, worded)
        bar.addSeparator()
    bar.addWidget(banner)
    _add(bar, commands[0], True).setStyleSheet(_MAIN_BUTTON)
    for command in commands[1:]:
        _add(bar, command, command.priority() != QAction.Priority.LowPriority)
    return bar


def _add(bar: QToolBar, command: QAction, worded: bool) -> QWidget:
    button = tool_button(command, worded)
    button.setIconSize(bar.iconSize())
    button.setMinimumHeight(34)
    bar.addWidget(button)
    return button

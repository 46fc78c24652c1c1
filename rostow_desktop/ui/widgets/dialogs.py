"""Messages, questions and small controls in which users' text stays text."""

import html
from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QLabel, QMessageBox, QScrollArea, QToolButton, QWidget

from rostow_desktop.ui.widgets.icons import icon


def tell(parent: QWidget | None, title: str, text: str) -> None:
    box = _box(parent, QMessageBox.Icon.Warning, title, text)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, title: str, text: str, *verbs: str) -> str | None:
    """The verb that was chosen, or None for Cancel. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, title, text)
    buttons = [box.addButton(verb, QMessageBox.ButtonRole.AcceptRole) for verb in verbs]
    box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next((v for v, b in zip(verbs, buttons, strict=True) if b is box.clickedButton()), None)


def _box(parent: QWidget | None, kind: QMessageBox.Icon, title: str, text: str) -> QMessageBox:
    box = QMessageBox(kind, title, text, parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def plain_tip(text: str) -> str:
    """Tooltips have no plain mode, so the text is escaped."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def plain_label(text: str = "", wrap: bool = True) -> QLabel:
    return QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)


def action(
    owner: QObject,
    text: str,
    slot: Callable[[], object],
    keys: str | QKeySequence.StandardKey = "",
    picture: str = "",
    tip: str = "",
) -> QAction:
    made = QAction(text, owner)
    made.triggered.connect(lambda: slot())
    if isinstance(keys, str):
        made.setShortcuts(QKeySequence.listFromString(keys) if keys else [])
    else:
        made.setShortcuts(keys)
    if picture:
        made.setIcon(icon(picture))
    shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip((tip or made.iconText()) + (f" ({shortcut})" if shortcut else ""))
    return made


def tool_button(command: QAction, worded: bool = True) -> QToolButton:
    button, styles = QToolButton(autoRaise=True), Qt.ToolButtonStyle
    button.setDefaultAction(command)
    button.setAccessibleName(command.iconText())
    if worded:
        button.setToolButtonStyle(styles.ToolButtonTextBesideIcon)
    return button


def scrolled(sheet: QWidget) -> QScrollArea:
    """So that a long form does not set the least height of the window."""
    scroll = QScrollArea(widgetResizable=True)
    scroll.setWidget(sheet)
    scroll.setFrameShape(QScrollArea.Shape.NoFrame)
    scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return scroll


def commit_typing() -> None:
    """A field hands over what was typed in it when it loses the focus."""
    if field := QApplication.focusWidget():
        field.clearFocus()
        field.setFocus()

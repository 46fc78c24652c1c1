"""The Help menu: a short guide, the keys, and what Rostow is made with."""

import html
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QMainWindow,
    QMenu,
    QTextBrowser,
    QVBoxLayout,
)

from rostow_desktop import __version__
from rostow_desktop.files.log import home
from rostow_desktop.resources import licence_folder, resource
from rostow_desktop.ui.shell.about import made_with
from rostow_desktop.ui.widgets.dialogs import action

# The decks and the tables take these themselves, so no menu lists them.
_OTHER_KEYS: dict[str, list[tuple[str, ...]]] = {
    "On the decks": [
        ("Arrow keys", "Move the selection 0.1 m; with none, pan"),
        ("Shift+arrow keys", "Move the selection 1 m"),
        ("Arrow keys, Space", "With a drawing tool: move the pointer, click"),
        ("Enter", "Put a unit down, or finish an outline"),
        ("Backspace", "Drop the last point drawn"),
        ("Esc", "Give up a gesture, or clear the selection"),
        ("Space+drag", "Pan"),
    ],
    "In the voyage's tables": [
        ("Insert", "Add a row"),
        ("Ctrl+D", "Duplicate the rows"),
        ("Ctrl+Delete", "Remove the rows"),
        ("Space", "Flip a tick"),
    ],
}


def help_menu(window: QMainWindow) -> QMenu:
    menu = QMenu("&Help", window)
    for title, keys, write in (
        ("Short &guide", "F1", _guide),
        ("&Keyboard shortcuts", "", partial(_shortcuts, window)),
        ("&About Rostow", "", _about),
    ):
        show = partial(_show, window, title.replace("&", ""), write)
        menu.addAction(action(menu, title, show, keys))
    return menu


def _show(window: QMainWindow, title: str, write: Callable[[], str]) -> None:
    dialog, text = QDialog(window), QTextBrowser()
    dialog.setWindowTitle(title)
    dialog.resize(640, 600)
    text.setAccessibleName(title)
    text.document().setDocumentMargin(14)
    text.setHtml(write())
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    column = QVBoxLayout(dialog)
    column.addWidget(text)
    column.addWidget(buttons)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()


def _guide() -> str:
    return resource("help", "guide.html").read_text("utf-8")


def _shortcuts(window: QMainWindow) -> str:
    menus = {menu.iconText(): list(_keys_in(menu)) for menu in window.menuBar().actions()}
    parts = [*menus.items(), *_OTHER_KEYS.items()]
    return "".join(f"<h3>{html.escape(name)}</h3>{_table(rows)}" for name, rows in parts if rows)


def _keys_in(command: QAction) -> Iterator[tuple[str, ...]]:
    if isinstance(menu := command.menu(), QMenu):
        for inner in menu.actions():
            yield from _keys_in(inner)
    elif keys := command.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        yield keys, command.iconText()


def _about() -> str:
    texts = licence_folder()
    where = f"are in {html.escape(str(texts))}" if texts else "come with each package."
    return (
        f"<h2>Rostow {__version__}</h2><p>A stowage planner for Ro-Ro ships. It does not replace "
        "the ship's approved loading computer, and it never uses the network.</p>"
        "<p>© The Rostow developers. Free software under the MIT licence, with no warranty.</p>"
        f"<p>Settings, the log and recovery files are in {html.escape(str(home()))}</p>"
        f"<h3>Made with</h3><p>The licences in full {where}</p>{_table(made_with())}"
    )


def _table(rows: Sequence[Sequence[str]]) -> str:
    lines = ""
    for *narrow, last in rows:
        cells = "".join(f"<td width=150>{html.escape(cell)}</td>" for cell in narrow)
        lines += f"<tr>{cells}<td>{html.escape(last)}</td></tr>"
    return f"<table cellpadding=2>{lines}</table>"

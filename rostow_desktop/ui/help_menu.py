"""The Help menu: a short guide, the keys, and what Rostow is made with."""

import html
import platform
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import metadata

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
from rostow_desktop.resources import resource
from rostow_desktop.ui.dialogs import action
from rostow_desktop.ui.preferences import home

_LIBRARIES = {
    "PySide6-Essentials": "LGPL 3 (with Qt)",
    "pyqtgraph": "MIT",
    "mip": "EPL 2.0",
    "cbcbox": "EPL 2.0 (COIN-OR CBC)",
    "shapely": "BSD 3-Clause (with GEOS, LGPL 2.1)",
    "numpy": "BSD 3-Clause",
    "msgspec": "BSD 3-Clause",
    "platformdirs": "MIT",
    "ezdxf": "MIT",
    "python-calamine": "MIT",
    "openpyxl": "MIT",
    "xlrd": "BSD 3-Clause",
    "charset-normalizer": "MIT",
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
    page = ""
    for heading in window.menuBar().actions():
        if rows := list(_keys_in(heading)):
            page += f"<h3>{html.escape(heading.iconText())}</h3>{_table(rows)}"
    return page


def _keys_in(command: QAction) -> Iterator[tuple[str, ...]]:
    if isinstance(menu := command.menu(), QMenu):
        for inner in menu.actions():
            yield from _keys_in(inner)
    elif keys := command.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
        yield keys, command.iconText()


def _about() -> str:
    rows = [(name, _version(name), licence) for name, licence in _LIBRARIES.items()]
    rows.append(("Python", platform.python_version(), "PSF"))
    rows.append(("DejaVu Sans", "", "Bitstream Vera"))
    return (
        f"<h2>Rostow {__version__}</h2><p>A stowage planner for Ro-Ro ships. It does not replace "
        "the ship's approved loading computer, and it never uses the network.</p>"
        f"<p>Settings, the log and recovery files are in {html.escape(str(home()))}</p>"
        f"<h3>Made with</h3>{_table(rows)}"
    )


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


def _table(rows: Sequence[Sequence[str]]) -> str:
    cells = ("".join(f"<td width=170>{html.escape(cell)}</td>" for cell in row) for row in rows)
    return f"<table cellpadding=2>{''.join(f'<tr>{row}</tr>' for row in cells)}</table>"

from importlib import metadata

import PySide6
import pytest
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QTextBrowser

from rostow_desktop import __version__
from rostow_desktop.ui.shell.about import made_with


def read(window, title):
    [command] = [each for each in window.findChildren(QAction) if each.iconText() == title]
    command.trigger()
    [text] = [each for each in window.findChildren(QTextBrowser) if each.accessibleName() == title]
    assert text.isVisible()
    return text.toPlainText()


@pytest.mark.parametrize(
    ("title", "phrases"),
    [
        ("Short guide", ["Ship", "Voyage", "Stowage", "Print"]),
        ("Keyboard shortcuts", ["Ctrl+S", "F5", "Arrow keys"]),
        ("About Rostow", [__version__, "MIT licence", PySide6.__version__, "LGPL-3.0", "EPL-2.0"]),
    ],
)
def test_help_pages(window, title, phrases):
    words = read(window, title)
    assert [phrase for phrase in phrases if phrase not in words] == []


def test_about_names_what_is_needed_through_other_packages_and_no_tools():
    rows = {name.lower(): (version, licence) for name, version, licence in made_with()}
    assert rows["cffi"][0] == metadata.version("cffi")
    assert "Eclipse" in rows["mip"][1]
    assert not {"pytest", "highspy", "rostow"} & rows.keys()
    assert all(len(licence) < 100 for _, licence in rows.values())

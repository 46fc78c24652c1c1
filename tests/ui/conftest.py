import gc

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.ui.widgets.theme import apply_theme
from tests.builders import example

QUICK = Settings(time_limit_s=None, iteration_limit=5, workers=1)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Settings and recovery files never go to the user's own folders."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ROSTOW_HOME", str(folder))
    return folder


@pytest.fixture
def make_window(qtbot):
    from rostow_desktop.ui.shell.main_window import MainWindow

    windows = []

    def make(project):
        window = MainWindow(project)
        windows.append(window)
        window.planning.options = QUICK
        window.resize(1366, 768)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        return window

    # As in the application: a collection on a worker thread could destroy Qt objects.
    gc.disable()
    apply_theme("light")
    yield make
    for window in windows:
        window.planning.finish()
        window.files.may_discard = lambda: True
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()


@pytest.fixture
def window(make_window):
    """The real window on the paper example, as the command opens it."""
    return make_window(example("paper"))


@pytest.fixture
def open_project(window):
    def load(project):
        window.document.load(project)
        QApplication.processEvents()
        return window

    return load

"""Starts the window, and stands ready for an error that nothing else has caught."""

import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from rostow_desktop import __version__
from rostow_desktop.files.log import log_unexpected
from rostow_desktop.files.project_file import load_draft
from rostow_desktop.files.terminal import is_terminal
from rostow_desktop.model import InputError, Project
from rostow_desktop.resources import examples, resource
from rostow_desktop.ui.jobs import GarbageCollector, share_the_interpreter
from rostow_desktop.ui.plan.warming import Warmer
from rostow_desktop.ui.shell.main_window import MainWindow
from rostow_desktop.ui.shell.view_menu import chosen_theme
from rostow_desktop.ui.widgets import dialogs
from rostow_desktop.ui.widgets.preferences import note_recent, recent_files, settings
from rostow_desktop.ui.widgets.theme import apply_theme

_FIRST_EXAMPLE = "nearly-full"


def run(path: Path | None) -> int:
    """With no path it opens the last project, or an example. Raises `InputError` for a bad file."""
    application = QApplication(["rostow"])
    application.setApplicationName("Rostow")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("rostow")
    application.setWindowIcon(QIcon(str(resource("icons", "rostow.svg"))))
    apply_theme(chosen_theme())
    share_the_interpreter()
    GarbageCollector(application)
    window = _open(path)
    sys.excepthook = LastResort(window)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    (window.show if settings().contains("geometry") else window.showMaximized)()
    if path:
        note_recent(path)
    Warmer(window.planning)
    QTimer.singleShot(0, window.files.offer_recovery)
    return application.exec()


def _open(path: Path | None) -> MainWindow:
    try:
        return MainWindow(load_draft(path), path) if path else _open_last()
    except Exception as error:
        # Started from a file manager, there is no terminal in which to read the message.
        # With no stream at all, the command shows it in a box of its own.
        unread = sys.stderr is not None and not is_terminal(sys.stderr)
        if unread and QApplication.platformName() != "offscreen":
            said = (str(error),) if isinstance(error, InputError) else log_unexpected(error)
            dialogs.tell(None, "Not opened", "\n\n".join(said))
        raise


def _open_last() -> MainWindow:
    project, path, trouble = first_project()
    window = MainWindow(project, path)
    window.statusBar().showMessage(trouble, 20_000)
    return window


def first_project() -> tuple[Project, Path | None, str]:
    """The last project with its path; or the example, and why if there was a last project."""
    trouble = ""
    for last in recent_files()[:1]:
        try:
            return load_draft(last), last, ""
        except InputError as error:
            trouble = f"The last project was not opened. {error}"
    return load_draft(examples()[_FIRST_EXAMPLE]), None, trouble


class LastResort:
    """Logs an unexpected error, saves the work for recovery, and says so in plain words."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._told: set[tuple[object, ...]] = set()

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        # An error in painting comes again with every frame, perhaps in other words. It is told
        # once for each place in the code.
        place = kind, *((frame.f_code, line) for frame, line in traceback.walk_tb(trace))
        if place in self._told:
            return
        self._told.add(place)
        what, where = log_unexpected(error)
        advice = "Save your work and start Rostow again."
        if self._window.document.modified and self._window.files.autosave.write_now():
            advice = f"Your unsaved work is in a recovery file, in case Rostow closes. {advice}"
        words = f"{what}\n\n{advice}\n\n{where}"
        QTimer.singleShot(0, lambda: dialogs.tell(self._window, "Unexpected error", words))

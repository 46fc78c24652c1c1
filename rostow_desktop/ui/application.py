"""Starts the window, and stands ready for an error that nothing else has caught."""

import logging
import signal
import sys
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from rostow_desktop import __version__
from rostow_desktop.files.project_file import load_draft
from rostow_desktop.model import InputError, Project
from rostow_desktop.resources import examples, resource
from rostow_desktop.ui import dialogs
from rostow_desktop.ui.background import GarbageCollector, share_the_interpreter
from rostow_desktop.ui.main_window import MainWindow
from rostow_desktop.ui.preferences import home, note_recent, settings
from rostow_desktop.ui.theme import apply_theme
from rostow_desktop.ui.view_menu import chosen_theme

_log = logging.getLogger(__name__)


def log_path() -> Path:
    return home() / "rostow.log"


def run(path: Path | None) -> int:
    """With no path it opens the paper's example. Raises `InputError` for a bad file."""
    application = QApplication(["rostow"])
    application.setApplicationName("Rostow")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("rostow")
    application.setWindowIcon(QIcon(str(resource("icons", "rostow.svg"))))
    apply_theme(chosen_theme())
    share_the_interpreter()
    GarbageCollector(application)
    _start_log()
    window = MainWindow(_read(path or examples()["paper"]), path)
    sys.excepthook = LastResort(window)
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window.close))
    (window.show if settings().contains("geometry") else window.showMaximized)()
    if path:
        note_recent(path)
    QTimer.singleShot(0, window.files.offer_recovery)
    return application.exec()


def _read(path: Path) -> Project:
    try:
        return load_draft(path)
    except InputError as error:
        # Started from a file manager, there is no terminal in which to read the message.
        if QApplication.platformName() != "offscreen" and not (sys.stderr and sys.stderr.isatty()):
            dialogs.tell(None, "Not opened", str(error))
        raise


def _start_log() -> None:
    with suppress(OSError):
        home().mkdir(parents=True, exist_ok=True)
        file = RotatingFileHandler(log_path(), "a", 1_000_000, 1, "utf-8", delay=True)
        line = f"%(asctime)s Rostow {__version__} %(levelname)s %(name)s: %(message)s"
        logging.basicConfig(level=logging.INFO, format=line, handlers=[file])


class LastResort:
    """Logs an unexpected error, saves the work for recovery, and says so in plain words."""

    def __init__(self, window: MainWindow) -> None:
        self._window = window
        self._told: set[str] = set()

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        # An error in painting comes again with every frame, and is told once.
        if repr(error) in self._told:
            return
        self._told.add(repr(error))
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        words = f"Rostow met an error that it did not expect: {kind.__name__}: {error}\n\n"
        if self._window.document.modified and self._window.files.autosave.write_now():
            words += "Your unsaved work is in a recovery file, in case Rostow closes. "
        words += f"Save your work and start Rostow again.\n\nThe details are in {log_path()}"
        QTimer.singleShot(0, lambda: dialogs.tell(self._window, "Unexpected error", words))

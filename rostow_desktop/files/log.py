"""The log, and the words for an unexpected error. The window and the commands share both."""

import logging
import os
import threading
from io import TextIOWrapper
from logging.handlers import RotatingFileHandler
from pathlib import Path

import platformdirs

_log = logging.getLogger(__name__)


def home() -> Path:
    """Holds the settings, the log and recovery files. `ROSTOW_HOME` moves it."""
    return Path(os.environ.get("ROSTOW_HOME") or platformdirs.user_data_dir("Rostow", False))


def log_path() -> Path:
    return home() / "rostow.log"


def start_log(version: str) -> None:
    """Nothing is created on disk until there is something to write."""
    line = f"%(asctime)s Rostow {version} %(levelname)s %(name)s: %(message)s"
    file = _LogFile(log_path(), "a", 1_000_000, 1, "utf-8", delay=True, errors="replace")
    logging.basicConfig(level=logging.INFO, format=line, handlers=[file])
    if threading.excepthook is threading.__excepthook__:
        threading.excepthook = lambda lost: _log.error("A thread failed", exc_info=lost.exc_value)


def log_unexpected(error: BaseException) -> tuple[str, str]:
    """Logs the traceback. Returns a sentence on what happened, and one on where the log is."""
    _log.error("Unexpected error", exc_info=error)
    cause = ": ".join(filter(None, (type(error).__name__, " ".join(str(error).split())[:300])))
    what = f"Rostow met an error that it did not expect ({cause})."
    if isinstance(error, MemoryError):
        what = "Rostow ran out of memory."
    if any(isinstance(file, _LogFile) and file.failed for file in logging.root.handlers):
        return what, f"The details could not be written to {log_path()}"
    return what, f"The details are in {log_path()}"


class _LogFile(RotatingFileHandler):
    """A log that makes its own folder, and notes if it cannot be written."""

    failed = False

    def _open(self) -> TextIOWrapper:
        Path(self.baseFilename).parent.mkdir(parents=True, exist_ok=True)
        return super()._open()

    def handleError(self, record: logging.LogRecord) -> None:
        """The default would print a traceback of its own."""
        self.failed = True

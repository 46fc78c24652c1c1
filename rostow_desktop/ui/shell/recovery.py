"""Autosave to a file of its own, and finding those that a crash has left behind."""

import secrets
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from rostow_desktop.files.disk import write_bytes
from rostow_desktop.files.log import home
from rostow_desktop.files.project_file import save_project
from rostow_desktop.model import Project
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.jobs import JobRunner

AUTOSAVE_MS = 5000


@dataclass(frozen=True)
class RecoveryFile:
    """Its window holds a lock beside it, so another window can tell work in hand from a crash."""

    path: Path

    @property
    def origin(self) -> Path | None:
        """The project file that the work belongs to."""
        with suppress(OSError, ValueError):
            if name := self.path.with_suffix(".origin").read_text("utf-8"):
                return Path(name)
        return None

    def lock(self) -> QLockFile | None:
        lock = QLockFile(str(self.path.with_suffix(".lock")))
        # Age alone never makes a lock stale; only the end of its process does.
        lock.setStaleLockTime(0)
        return lock if lock.tryLock(0) else None

    def write(self, project: Project, origin: Path | None) -> None:
        write_bytes(self.path.with_suffix(".origin"), str(origin or "").encode(errors="replace"))
        save_project(project, self.path)

    def remove(self) -> None:
        for path in (self.path, self.path.with_suffix(".origin")):
            with suppress(OSError):
                path.unlink()


def abandoned_files() -> Iterator[RecoveryFile]:
    """The newest first. Each is locked while it is being dealt with."""
    paths = (home() / "recovery").glob("[!.]*.rostow")
    for path in sorted(paths, reverse=True, key=_written_at):
        if lock := RecoveryFile(path).lock():
            try:
                yield RecoveryFile(path)
            finally:
                lock.unlock()


def _written_at(path: Path) -> float:
    with suppress(OSError):
        return path.stat().st_mtime
    return 0.0


class Autosave(QObject):
    """The recovery file exists while there are unsaved changes."""

    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.file = RecoveryFile(home() / "recovery" / f"{secrets.token_hex(8)}.rostow")
        self._lock: QLockFile | None = None
        self._writer = JobRunner(self)
        self._writer.failed.connect(self._report)
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MS)
        self._timer.timeout.connect(self._write_later)
        document.changed.connect(self._follow)
        document.undo_stack.cleanChanged.connect(self._follow_mark)

    def write_now(self) -> bool:
        """Whether the unsaved work is now in the recovery file."""
        self._writer.finish()
        try:
            self._claim()
            self.file.write(self._document.project, self._document.path)
        except Exception as error:  # It also runs after an unexpected error, and must not add one.
            self._report(error)
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        self._writer.finish()
        self.file.remove()
        if self._lock:
            self._lock.unlock()
            self._lock = None

    def _follow(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _follow_mark(self, clean: bool) -> None:
        if clean:
            self.discard()

    def _claim(self) -> None:
        self.file.path.parent.mkdir(parents=True, exist_ok=True)
        self._lock = self._lock or self.file.lock()

    def _write_later(self) -> None:
        if not self._document.modified:
            return
        try:
            self._claim()
        except OSError as error:
            self._report(error)
        else:
            write = partial(self.file.write, self._document.project, self._document.path)
            self._writer.start(lambda: [write()])

    def _report(self, error: Exception) -> None:
        self.failed.emit(f"Autosave is not working: {error}")

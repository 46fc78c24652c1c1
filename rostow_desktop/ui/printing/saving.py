"""Asking where an export goes, and saying why it failed."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from rostow_desktop.model import InputError
from rostow_desktop.ui.widgets.dialogs import tell

_NOT_IN_NAMES = re.compile(r'[\x00-\x1f<>:"/\\|?*]+')


def file_name(*words: str | None) -> str:
    """One that Windows accepts too."""
    return _NOT_IN_NAMES.sub("-", " ".join(word[:60] for word in words if word)).strip(". ")


@contextmanager
def busy() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


def ask_path(parent: QWidget, title: str, start: Path, kinds: Mapping[str, str]) -> Path | None:
    """`kinds` has each file ending with its name. The chosen one is added to a bare name."""
    endings = {f"{name} (*.{ending})": ending for ending, name in kinds.items()}
    dialog = QFileDialog(parent, title, str(start.parent))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setNameFilters(list(endings))
    dialog.selectFile(f"{start.name}.{next(iter(kinds))}")
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(endings[chosen]))
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.filterSelected.disconnect()
    dialog.deleteLater()
    return path


def attempt(parent: QWidget, export: Callable[[], object], title: str = "Not exported") -> bool:
    """Runs an export, and says why if it fails."""
    try:
        return export() is not False
    except InputError as error:
        tell(parent, title, str(error))
        return False

"""Writing the exact method's model as an LP or MPS file, for another solver."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from rostow_desktop.model import Project
from rostow_desktop.planning.common.settings import Settings
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.jobs import JobRunner
from rostow_desktop.ui.printing.saving import ask_path, file_name
from rostow_desktop.ui.widgets import dialogs

_KINDS = {"lp": "LP model", "mps": "MPS model"}


class ModelExport(QObject):
    """The action that writes the model to a file."""

    told = Signal(str)

    def __init__(
        self, window: QWidget, document: Document, options: Callable[[], Settings]
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._options = window, document, options
        self.action = dialogs.action(self, "Export the &model (LP or MPS)…", self._choose)
        self._writer = JobRunner(self)
        self._writer.produced.connect(self._done)
        self._writer.failed.connect(self._fail)

    def write(self, path: Path) -> None:
        self.action.setEnabled(False)
        self.told.emit(f"Writing {path.name}…")
        self._writer.start(partial(_write, self._document.project, path, self._options()))

    def _choose(self) -> None:
        folder = self._document.path.parent if self._document.path else Path.home()
        start = folder / (file_name(self._document.project.ship.name) or "model")
        if path := ask_path(self._window, "Export the model", start, _KINDS):
            self.write(path)

    def _done(self, path: Path) -> None:
        self.action.setEnabled(True)
        self.told.emit(f"The model is in {path}")

    def _fail(self, error: Exception) -> None:
        self.action.setEnabled(True)
        self.told.emit("")
        dialogs.tell(self._window, "Not exported", str(error))


def _write(project: Project, path: Path, options: Settings) -> Iterator[Path]:
    from rostow_desktop.planning.exact.method import write_model

    write_model(project, path, options)
    yield path

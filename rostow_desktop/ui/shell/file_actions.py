"""New, open and save. Nothing replaces the open project until it has been read whole."""

from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from rostow_desktop.files.project_file import load_draft, save_project
from rostow_desktop.model import InputError, Project, Voyage, replace
from rostow_desktop.resources import examples
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.printing.saving import ask_path, busy, file_name
from rostow_desktop.ui.shell.recovery import Autosave, RecoveryFile, abandoned_files
from rostow_desktop.ui.ship.new_ship import ask_new_ship
from rostow_desktop.ui.widgets import dialogs
from rostow_desktop.ui.widgets.dialogs import action, commit_typing
from rostow_desktop.ui.widgets.preferences import note_recent, recent_files

_Keys = QKeySequence.StandardKey
_EXAMPLES = {
    "nearly-full": "North Sea freighter, nearly full",
    "half-full": "North Sea freighter, half full",
    "shuttle": "North Sea freighter, one crossing",
    "paper": "The paper's ship",
    "paper-fire": "The paper's ship, with fire measures",
    "paper-restow": "The paper's ship, with restowing",
    "island-hops": "Island ferry",
    "ropax-6-ports": "Ro-Pax ferry, six ports",
    "freight-4-ports": "Freight ship, four ports",
    "freight-weighed": "Freight ship, weighed trailers",
    "car-carrier": "Car carrier",
}


def new_voyage(project: Project, reverse: bool = False) -> Project:
    """The ship, its cargo types, its rules and its ports, with nothing booked."""
    ports = project.voyage.ports[:: -1 if reverse else 1]
    return replace(project, voyage=Voyage(ports=ports, bookings=()), plan=None)


class FileActions(QObject):
    """The File menu's actions on the project as a whole."""

    ship_begun = Signal()
    voyage_begun = Signal()

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.autosave = Autosave(document, self)
        self.new_ship = action(self, "&New ship…", self._new_ship, _Keys.New)
        self.new_voyage = action(self, "New &voyage on this ship…", self._new_voyage)
        self.open = action(self, "&Open…", self._choose, _Keys.Open, "open")
        self.save = action(self, "&Save", self.write, _Keys.Save, "save")
        self.save_as = action(self, "Save &as…", self._write_as, "Ctrl+Shift+S")
        self.recent = QMenu("Open &recent", window)
        self.recent.aboutToShow.connect(self._list_recent)
        self.examples = QMenu("&Examples", window)
        for name, title in _EXAMPLES.items():
            self.examples.addAction(action(self, title, partial(self.open_example, name)))

    @property
    def title(self) -> str:
        path = self._document.path
        return path.name if path else self._document.project.ship.name

    def open_path(self, path: Path) -> bool:
        path = path.absolute()
        # Asked first, since saving may change the very file that is to be opened.
        if not self.may_discard():
            return False
        project = self._read(path)
        if project:
            self._document.load(project, path)
        if project or not path.exists():
            note_recent(path, keep=project is not None)
        return project is not None

    def open_example(self, name: str) -> None:
        """An example has no path, so saving asks for one and leaves the shipped file alone."""
        if self.may_discard() and (project := self._read(examples()[name])):
            self._document.load(project)

    def may_discard(self) -> bool:
        commit_typing()
        if not self._document.modified:
            return True
        question = f"{self.title} has changes that are not saved."
        answer = dialogs.ask(self._window, "Save changes?", question, "Save", "Discard")
        return self.write() if answer == "Save" else answer == "Discard"

    def write(self) -> bool:
        return self._write_to(self._document.path) if self._document.path else self._write_as()

    def offer_recovery(self) -> None:
        """Cancel keeps the work for the next start."""
        for file in abandoned_files():
            when = datetime.fromtimestamp(file.path.stat().st_mtime).strftime("%d %b %Y, %H:%M")
            name = file.origin.name if file.origin else "a project that was never saved"
            question = f"Rostow did not close properly. It kept your work on {name} ({when})."
            answer = dialogs.ask(self._window, "Recover work?", question, "Recover", "Discard")
            if answer == "Discard":
                file.remove()
            elif answer is None or self._recover(file):
                return

    def _recover(self, file: RecoveryFile) -> bool:
        project = self._read(file.path)
        if project and self.may_discard():
            self._document.load(project, file.origin, modified=True)
            if self.autosave.write_now():
                file.remove()
        return project is not None

    def _read(self, path: Path) -> Project | None:
        try:
            with busy():
                return load_draft(path)
        except InputError as error:
            dialogs.tell(self._window, "Not opened", str(error))
            return None

    def _write_as(self) -> bool:
        project, path = self._document.project, self._document.path
        name = path.stem if path else file_name(project.ship.name, project.voyage.name)
        start = self._folder() / (name or "project")
        chosen = ask_path(self._window, "Save project", start, {"rostow": "Rostow project"})
        return chosen is not None and self._write_to(chosen)

    def _write_to(self, path: Path) -> bool:
        commit_typing()
        try:
            with busy():
                save_project(self._document.project, path)
        except InputError as error:
            advice = "Any earlier file is untouched. Use File > Save as to save somewhere else."
            dialogs.tell(self._window, "Not saved", f"{error}\n\n{advice}")
            return False
        self._document.mark_saved(path)
        note_recent(path)
        return True

    def _folder(self) -> Path:
        known = [self._document.path, *recent_files()]
        return next((path.parent for path in known if path), Path.home())

    def _choose(self) -> None:
        kinds = "Rostow projects (*.rostow);;All files (*)"
        name, _ = QFileDialog.getOpenFileName(self._window, "Open", str(self._folder()), kinds)
        if name:
            self.open_path(Path(name))

    def _new_ship(self) -> None:
        if self.may_discard() and (project := ask_new_ship(self._window)):
            self._document.load(project, modified=True)
            self.ship_begun.emit()

    def _new_voyage(self) -> None:
        words = (
            "The new voyage keeps the ship, its cargo types and its rules, and starts with "
            "no bookings. It is saved as a file of its own."
        )
        way = dialogs.ask(self._window, "New voyage", words, "Same ports", "Ports reversed")
        if way and self.may_discard():
            project = new_voyage(self._document.project, reverse=way == "Ports reversed")
            self._document.load(project, modified=True)
            self.voyage_begun.emit()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in recent_files():
            words = f"{path.name}  ({path.parent})".replace("&", "&&")
            self.recent.addAction(action(self.recent, words, partial(self.open_path, path)))
        if self.recent.isEmpty():
            self.recent.addAction("No recent files").setEnabled(False)

"""The File menu's exports."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLocale, QObject
from PySide6.QtWidgets import QMainWindow, QWidget

from rostow_desktop.drawing.report.facts import PAPER_SIZES, Facts, Options
from rostow_desktop.files.disk import write_bytes
from rostow_desktop.files.exports import figure_sheet, unit_sheet
from rostow_desktop.files.exports_sheet import Sheet, save_sheet
from rostow_desktop.ui.canvas import Canvas
from rostow_desktop.ui.dialogs import action
from rostow_desktop.ui.document import Document
from rostow_desktop.ui.preferences import settings
from rostow_desktop.ui.printing.picture import captioned_png
from rostow_desktop.ui.printing.saving import ask_path, attempt, busy, file_name

_TABLES = {"xlsx": "Excel workbook", "csv": "CSV"}


def _usual_paper() -> str:
    american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    last = str(settings().value("paper"))
    return last if last in PAPER_SIZES else "Letter" if american else "A4"


class PrintActions(QObject):
    """`window.page.canvas`, where there is one, is pictured in place of `canvas`."""

    def __init__(self, window: QWidget, document: Document, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, self._document, self._canvas = window, document, canvas
        self._folder: Path | None = None
        self._facts: Facts | None = None
        self._options = Options(_usual_paper())
        self.export_pdf = action(self, "Export &PDF…", self._pdf, "Ctrl+P", "pdf")
        self.export_units = action(self, "Export &unit list…", self._units)
        self.export_figures = action(self, "Export deck &figures…", self._figures)
        self.export_view = action(self, "Export &view as PNG…", self._view)
        document.changed.connect(self._follow_edit)
        self._follow_edit()

    def _follow_edit(self) -> None:
        self._facts, project = None, self._document.project
        for export in (self.export_pdf, self.export_units, self.export_figures):
            export.setEnabled(bool(project.plan and project.voyage.leg_count))

    def _gather(self) -> Facts | None:
        """Of the plan as it is now; a solve may replace it while a dialog is open."""
        stowage, found = self._document.stowage, self._document.findings
        if stowage and self._facts is None:
            with busy():
                self._facts = Facts(stowage, found.verdict, found.ashore)
        return self._facts

    def _start(self, what: str) -> Path:
        project, path = self._document.project, self._document.path
        folder = self._folder or (path.parent if path else Path.home())
        return folder / file_name(project.ship.name, project.voyage.name, what)

    def _pdf(self) -> None:
        from rostow_desktop.ui.printing.pdf_dialog import PdfDialog

        if facts := self._gather():
            dialog = PdfDialog(facts, self._options, self._start("stowage plan"), self._window)
            dialog.exec()
            if dialog.saved:
                self._options = dialog.choices.options()
                settings().setValue("paper", self._options.paper)
                self._done(dialog.saved)
            dialog.deleteLater()

    def _units(self) -> None:
        self._table("unit list", lambda f: unit_sheet(f.stowage, f.sequences, f.warnings))

    def _figures(self) -> None:
        self._table("deck figures", lambda facts: figure_sheet(facts.stowage, facts.warnings))

    def _table(self, what: str, make: Callable[[Facts], Sheet]) -> None:
        def save(facts: Facts, path: Path) -> None:
            with busy():
                save_sheet(make(facts), path)

        path = ask_path(self._window, f"Export {what}", self._start(what), _TABLES)
        facts = self._gather() if path else None
        if path and facts and attempt(self._window, lambda: save(facts, path)):
            self._done(path)

    def _view(self) -> None:
        canvas = getattr(getattr(self._window, "page", None), "canvas", None) or self._canvas
        facts, caption = self._gather() if canvas.cargo else None, self._document.project.ship.name
        if facts:
            caption += f"  ·  {facts.leg_title(canvas.leg)}"
            caption += "" if canvas.moment is None else "  ·  during a port call"
        data = captioned_png(
            canvas.picture(), caption, facts.warnings if facts else (), canvas.look
        )
        path = ask_path(self._window, "Export view", self._start("view"), {"png": "PNG image"})
        if path and attempt(self._window, lambda: write_bytes(path, data)):
            self._done(path)

    def _done(self, path: Path) -> None:
        self._folder = path.parent
        if isinstance(self._window, QMainWindow):
            self._window.statusBar().showMessage(f"Exported {path}", 8000)

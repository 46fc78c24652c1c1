"""The File menu's exports."""

from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QLocale, QObject
from PySide6.QtWidgets import QMainWindow, QWidget

from rostow_desktop.analysis.driving.routing import with_routes
from rostow_desktop.drawing.report.facts import PAPER_SIZES, Facts, ReportOptions
from rostow_desktop.files.condition_sheet import condition_sheet
from rostow_desktop.files.disk import SaveError, write_bytes
from rostow_desktop.files.exports import figure_sheet, unit_sheet
from rostow_desktop.files.manifest_sheet import manifest_sheet
from rostow_desktop.files.spreadsheet import Sheet, save_sheet
from rostow_desktop.ui.canvas.canvas import Canvas
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.printing.picture import captioned_png
from rostow_desktop.ui.printing.saving import ask_path, attempt, file_name
from rostow_desktop.ui.widgets.dialogs import action
from rostow_desktop.ui.widgets.preferences import settings
from rostow_desktop.ui.widgets.waiting import wait_for

_TABLES = {"xlsx": "Excel workbook", "csv": "CSV"}


def _usual_paper() -> str:
    american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    last = str(settings().value("paper"))
    return last if last in PAPER_SIZES else "Letter" if american else "A4"


def _file_of(sheet: Sheet, path: Path) -> bytes:
    """Made aside, so that an export that was cancelled leaves `path` alone."""
    with TemporaryDirectory() as folder:
        draft = Path(folder, f"table{path.suffix}")
        try:
            save_sheet(sheet, draft)
        except SaveError as error:
            raise SaveError(str(error).replace(str(draft), str(path))) from error
        return draft.read_bytes()


class PrintActions(QObject):
    """`window.page.canvas`, where there is one, is pictured in place of `canvas`."""

    def __init__(self, window: QWidget, document: Document, canvas: Canvas) -> None:
        super().__init__(window)
        self._window, self._document, self._canvas = window, document, canvas
        self._folder: Path | None = None
        self._facts: Facts | None = None
        self._options = ReportOptions(_usual_paper())
        self.export_pdf = action(self, "&Print or save as PDF…", self._pdf, "Ctrl+P", "print")
        self.export_pdf.setIconText("Print")
        self.export_units = action(self, "Export &unit list…", self._units)
        self.export_figures = action(self, "Export deck &figures…", self._figures)
        self.export_conditions = action(self, "Export departure &conditions…", self._conditions)
        self.export_manifest = action(self, "Export dangerous &goods manifest…", self._manifest)
        self.export_view = action(self, "Export vie&w as PNG…", self._view)
        document.changed.connect(self._follow_edit)
        self._follow_edit()

    def _follow_edit(self) -> None:
        self._facts, project = None, self._document.project
        tables = self.export_units, self.export_figures, self.export_conditions
        for export in (self.export_pdf, *tables, self.export_manifest):
            export.setEnabled(bool(project.plan and project.voyage.leg_count))

    def _gather(self, title: str, with_reasons: bool = False) -> Facts | None:
        """Of the plan as it is now. None with no plan, or if the officer will not wait."""
        stowage, found, known = self._document.stowage, self._document.findings, self._facts
        if stowage is None:
            return None

        has_routes = self._document.has_routes

        def work() -> Facts:
            if has_routes:
                facts = known or Facts(stowage, found.verdict, found.ashore)
            else:
                facts = known or Facts(with_routes(stowage))
            if with_reasons:
                _ = facts.ashore  # Found here and kept, rather than on the window's thread.
            return facts

        facts = wait_for(self._window, title, "Working out the driving order…", work)
        # A solve may have replaced the plan meanwhile.
        if facts and stowage is self._document.stowage:
            self._facts = facts
        return facts

    def _start(self, what: str) -> Path:
        project, path = self._document.project, self._document.path
        folder = self._folder or (path.parent if path else Path.home())
        return folder / file_name(project.ship.name, project.voyage.name, what)

    def _pdf(self) -> None:
        from rostow_desktop.ui.printing.pdf_dialog import PdfDialog

        if facts := self._gather("Print", with_reasons=True):
            dialog = PdfDialog(facts, self._options, self._start("stowage plan"), self._window)
            if dialog.exec():
                self._options = dialog.choices.options()
                settings().setValue("paper", self._options.paper)
            if dialog.saved:
                self._done(dialog.saved)
            dialog.deleteLater()

    def _units(self) -> None:
        self._table("unit list", lambda f: unit_sheet(f.stowage, f.sequences, f.verdict))

    def _figures(self) -> None:
        self._table("deck figures", lambda facts: figure_sheet(facts.stowage, facts.verdict))

    def _conditions(self) -> None:
        self._table("departure conditions", lambda f: condition_sheet(f.stowage, f.verdict))

    def _manifest(self) -> None:
        what = "dangerous goods manifest"
        self._table(what, lambda f: manifest_sheet(f.stowage, f.sequences, f.verdict))

    def _table(self, what: str, make: Callable[[Facts], Sheet]) -> None:
        title = f"Export {what}"

        def save(facts: Facts, path: Path) -> bool:
            words = f"Writing {path.name}…"
            data = wait_for(self._window, title, words, lambda: _file_of(make(facts), path))
            if data:
                write_bytes(path, data)
            return bool(data)

        path = ask_path(self._window, title, self._start(what), _TABLES)
        facts = self._gather(title) if path else None
        if path and facts and attempt(self._window, lambda: save(facts, path)):
            self._done(path)

    def _view(self) -> None:
        canvas = getattr(getattr(self._window, "page", None), "canvas", None) or self._canvas
        planned, caption = canvas.cargo and self._document.stowage, self._document.project.ship.name
        facts = self._gather("Export view") if planned else None
        if planned and facts is None:
            return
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

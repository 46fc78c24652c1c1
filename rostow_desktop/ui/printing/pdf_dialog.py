"""Print: the options, a preview of every page, and printing or saving as a PDF."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QProgressDialog,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from rostow_desktop.drawing.report.document import Report
from rostow_desktop.drawing.report.facts import Facts, ReportOptions
from rostow_desktop.files.disk import require_writable, write_bytes
from rostow_desktop.ui.printing.pdf_options import PdfOptions
from rostow_desktop.ui.printing.preview import Preview
from rostow_desktop.ui.printing.saving import ask_path, attempt, busy

_ZOOMS = {"Whole page": 1.0, "150%": 1.5, "200%": 2.0, "300%": 3.0}


class PdfDialog(QDialog):
    """`start` is the path to offer, with no ending. Once accepted, `saved` is the file, if any."""

    def __init__(
        self, facts: Facts, options: ReportOptions, start: Path, parent: QWidget | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Print or save as PDF")
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self._facts, self._start = facts, start
        self.saved: Path | None = None
        self.choices, self.preview = PdfOptions(facts, options), Preview()
        self.page, self.section, self.zoom = QSpinBox(), QComboBox(), QComboBox()
        self._note = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.save = buttons.addButton("&Save PDF…", QDialogButtonBox.ButtonRole.AcceptRole)
        self.print = buttons.addButton("Pri&nt…", QDialogButtonBox.ButtonRole.ActionRole)
        self._lay_out(buttons)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setIcon(QIcon())
        self.save.setDefault(True)
        buttons.accepted.connect(self._save)
        self.print.clicked.connect(self._print)
        buttons.rejected.connect(self.reject)
        self.choices.changed.connect(self._compose)
        self.preview.turned.connect(self._turn)
        self.page.valueChanged.connect(self._show_page)
        self.zoom.currentIndexChanged.connect(self._show_page)
        self.section.activated.connect(self._go_to_section)
        screen = self.screen().availableSize()
        self.resize(min(screen.width() - 80, 1240), min(screen.height() - 80, 790))
        self._compose()
        self.preview.setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        self.choices.setFixedWidth(250)
        self.page.setPrefix("Page ")
        self.page.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
        self.page.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.section.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.zoom.addItems(list(_ZOOMS))
        back, forward = QToolButton(), QToolButton()
        back.setArrowType(Qt.ArrowType.LeftArrow)
        forward.setArrowType(Qt.ArrowType.RightArrow)
        back.clicked.connect(self.page.stepDown)
        forward.clicked.connect(self.page.stepUp)
        bar, middle, foot = QHBoxLayout(), QHBoxLayout(), QHBoxLayout()
        for widget, name in (
            (back, "Previous page (Page Up)"),
            (self.page, "Page"),
            (forward, "Next page (Page Down)"),
            (self.section, "Go to a section"),
            (self.zoom, "Zoom"),
        ):
            widget.setAccessibleName(name)
            widget.setToolTip(name)
            bar.addWidget(widget, stretch=int(widget is self.section))
        sheets, whole = QVBoxLayout(), QVBoxLayout(self)
        sheets.addLayout(bar)
        sheets.addWidget(self.preview)
        middle.addWidget(self.choices)
        middle.addLayout(sheets)
        foot.addWidget(self._note, stretch=1)
        foot.addWidget(buttons)
        whole.addLayout(middle, stretch=1)
        whole.addLayout(foot)

    def _compose(self) -> None:
        """Stays in the section that was being looked at, if that is still printed."""
        options, looked_at = self.choices.options(), self.section.currentText()
        with busy():
            self.report = Report(self._facts, options)
        starts = dict(self.report.sections)
        self.section.clear()
        self.section.addItems([title for title, _ in self.report.sections])
        self.page.setRange(1, len(self.report.pages))
        self.page.setSuffix(f" of {len(self.report.pages)}")
        self.page.setValue(starts.get(looked_at, 0) + 1)
        for button in (self.save, self.print):
            button.setEnabled(bool(options.legs))
        marks = "; ".join(self._facts.warnings)
        note = marks and f"Every page is marked. {marks}."
        self._note.setText(note if options.legs else "Choose at least one leg.")
        self._show_page()

    def _show_page(self) -> None:
        number = self.page.value() - 1
        self.section.setCurrentIndex(sum(first <= number for _, first in self.report.sections) - 1)
        self.preview.show_page(self.report, number, _ZOOMS[self.zoom.currentText()])

    def _turn(self, pages: int) -> None:
        self.page.setValue(self.page.value() + pages)

    def _go_to_section(self, index: int) -> None:
        self.page.setValue(self.report.sections[index][1] + 1)

    def _save(self) -> None:
        """The dialog stays open after a failure, so that another place can be tried."""
        path = ask_path(self, "Save PDF", self._start, {"pdf": "PDF"})
        if path and attempt(self, lambda: self._write(path)):
            self.saved = path
            self.accept()

    def _write(self, path: Path) -> bool:
        require_writable(path)
        with self._progress("Writing the PDF…", len(self.report.pages)) as go_on:
            data = self.report.pdf(go_on)
        if data:
            write_bytes(path, data)
        return bool(data)

    def _print(self) -> None:
        # Imported here, since looking for printers takes time that saving a PDF need not spend.
        from rostow_desktop.ui.printing.printer import choose_printer, chosen_pages, send

        printer = choose_printer(self, self.report)
        if printer is None:
            return
        pages = chosen_pages(printer, len(self.report.pages), self.page.value() - 1)

        def print_pages() -> bool:
            with self._progress("Printing…", len(pages)) as go_on:
                return send(self.report, printer, pages, go_on)

        if attempt(self, print_pages, "Not printed"):
            self.accept()

    @contextmanager
    def _progress(self, words: str, pages: int) -> Iterator[Callable[[int], bool]]:
        """Gives a function that shows how many pages are done, and says whether to go on."""
        progress = QProgressDialog(words, "Cancel", 0, pages, self)
        progress.setWindowTitle(self.windowTitle())
        progress.setWindowModality(Qt.WindowModality.WindowModal)
        progress.setMinimumDuration(600)

        def go_on(done: int) -> bool:
            progress.setValue(done)
            return not progress.wasCanceled()

        try:
            yield go_on
        finally:
            progress.reset()
            progress.deleteLater()

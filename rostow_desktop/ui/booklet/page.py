"""The Stability page. It builds nothing until it is first shown, to keep the start quick."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLabel, QPushButton, QStackedLayout, QVBoxLayout, QWidget

from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.page import WindowPage
from rostow_desktop.ui.widgets.dialogs import plain_label

if TYPE_CHECKING:
    from rostow_desktop.ui.booklet.editor import BookletEditor

_WITHOUT = (
    "Without it, stability is judged by one KM and two moment limits, in the ship's form.\n\n"
    "With the hydrostatic table, the GM limit curve and the tanks, each leg gets its draughts, "
    "trim and heel, and the plan chooses the ballast. Type the tables, paste them from a "
    "spreadsheet, or import them from CSV or XLSX.\n\n"
    "Rostow does not replace the approved loading computer."
)


class StabilityPage(WindowPage):
    """The ship's stability booklet, or an invitation to enter it."""

    hint = "Copy a table with its headings in a spreadsheet, and press Paste table. Or type it."

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(document, parent)
        self.editor: BookletEditor | None = None
        self.begin_button = QPushButton("Enter the booklet")
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._invitation())
        self.begin_button.clicked.connect(self._begin)
        document.changed.connect(self._refresh)
        document.replaced.connect(self._forget_drafts)

    def _invitation(self) -> QWidget:
        title, words = QLabel("This ship has no stability booklet"), plain_label(_WITHOUT)
        holder = QWidget()
        font = title.font()
        font.setBold(True)
        title.setFont(font)
        words.setFixedWidth(self.fontMetrics().averageCharWidth() * 70)
        words.setMinimumHeight(words.heightForWidth(words.width()))
        column = QVBoxLayout(holder)
        column.setSpacing(14)
        column.addStretch(2)
        for widget in (title, words, self.begin_button):
            column.addWidget(widget, 0, Qt.AlignmentFlag.AlignHCenter)
        column.addStretch(3)
        return holder

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def take_focus(self) -> None:
        shown = self.editor if self.document.project.ship.stability else None
        (shown.panel.view if shown else self.begin_button).setFocus()

    def reveal_row(self, table: str, row: int | None) -> None:
        if self.editor and self.document.project.ship.stability:
            self.editor.reveal(table, row)

    def _begin(self) -> None:
        from rostow_desktop.ui.booklet.edits import begun

        self.document.edit("Begin the booklet", begun(self.document.project))
        if self.editor:
            self.editor.form.focus_first()

    def _forget_drafts(self) -> None:
        if self.editor:
            self.editor.forget_drafts()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        if self.document.project.ship.stability is None:
            self._stack.setCurrentIndex(0)
            return
        if self.editor is None:
            from rostow_desktop.ui.booklet.editor import BookletEditor

            self.editor = BookletEditor(self.document)
            self.editor.explained.connect(self.hinted)
            self._stack.addWidget(self.editor)
        self.editor.refresh()
        self._stack.setCurrentWidget(self.editor)

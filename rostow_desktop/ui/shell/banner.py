"""The verdict on the plan, in sight on every page."""

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from rostow_desktop.drawing.fonts import plain
from rostow_desktop.drawing.style import blend, pen
from rostow_desktop.ui.document.document import Document
from rostow_desktop.ui.plan.controller import Planning
from rostow_desktop.ui.plan.status import BannerText, standing
from rostow_desktop.ui.widgets.dialogs import plain_tip
from rostow_desktop.ui.widgets.icons import icon
from rostow_desktop.ui.widgets.theme import tone_colour


class Banner(QWidget):
    """The strip in the top bar that states the verdict."""

    def __init__(self, document: Document, planning: Planning) -> None:
        super().__init__()
        self._document, self._planning = document, planning
        self.standing = BannerText("note", "", "")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        document.assessed.connect(self._refresh)
        planning.changed.connect(self._refresh)
        planning.progressed.connect(self._follow_clock)
        self._refresh()

    def sizeHint(self) -> QSize:
        return QSize(200, 2 * self.fontMetrics().height() + 8)

    def _follow_clock(self) -> None:
        if self._planning.run and self._planning.run.overdue:
            self._refresh()

    def _refresh(self) -> None:
        document, run = self._document, self._planning.run
        running = self._planning.running
        # Until the run has a plan, the one on screen is not its "best so far".
        stowage = None if running and run and not run.history else document.stowage
        overdue, booked = bool(run and run.overdue), bool(document.project.voyage.bookings)
        self.standing = standing(stowage, document.findings, running, overdue, booked)
        words = f"{self.standing.headline}\n{self.standing.detail}"
        self.setAccessibleName(words)
        self.setToolTip(plain_tip(words))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        now, palette = self.standing, self.palette()
        colour, base = tone_colour(now.tone), palette.base().color()
        plate = QRectF(self.rect()).adjusted(6.5, 0.5, -8.5, -0.5)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(pen(blend(colour, base, 0.5), 1))
            painter.setBrush(blend(colour, base, 0.95 if now.tone == "note" else 0.85))
            painter.drawRoundedRect(plate, 5, 5)
            icon(now.tone, now.tone).paint(painter, QRect(14, self.height() // 2 - 11, 22, 22))
            line = QRectF(44, 4, plate.right() - 50, self.height() / 2 - 4)
            painter.setPen(palette.text().color())
            for words, bold in ((now.headline, True), (now.detail, False)):
                font = self.font()
                font.setBold(bold)
                painter.setFont(font)
                cut = Qt.TextElideMode.ElideRight
                shown = painter.fontMetrics().elidedText(plain(words), cut, int(line.width()))
                painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, shown)
                line.translate(0, line.height())

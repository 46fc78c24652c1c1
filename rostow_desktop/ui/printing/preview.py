"""One page of the printed plan on screen, painted by the code that paints the PDF."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QPainter, QPalette, QPixmap, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QLabel, QScrollArea, QWidget

from rostow_desktop.drawing.report.document import Report

_SURROUND, _WHEEL_NOTCH = 12, 120
_TURNING_KEYS = {Qt.Key.Key_PageUp: -1, Qt.Key.Key_PageDown: 1}


def page_image(report: Report, number: int, size: QSize) -> QImage:
    image = QImage(size, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.setWindow(0, 0, report.size.width(), report.size.height())
        report.paint(painter, number)
    return image


class Preview(QScrollArea):
    """`turned` asks for the page before (-1) or after (1)."""

    turned = Signal(int)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAccessibleName("Preview of the page")
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setBackgroundRole(QPalette.ColorRole.Mid)
        self.sheet = QLabel()
        self.setWidget(self.sheet)
        self._shown: tuple[Report, int, float] | None = None
        self._wheel = 0

    def show_page(self, report: Report, number: int, zoom: float) -> None:
        """At a `zoom` of 1 the page fits."""
        self._shown = report, number, zoom
        room = self.maximumViewportSize() - QSize(2 * _SURROUND, 2 * _SURROUND)
        size = report.size.scaled(
            room.expandedTo(QSize(50, 50)), Qt.AspectRatioMode.KeepAspectRatio
        )
        size, ratio = size * zoom, self.devicePixelRatioF()
        image = page_image(report, number, size * ratio)
        image.setDevicePixelRatio(ratio)
        self.sheet.setPixmap(QPixmap.fromImage(image))
        self.sheet.resize(size)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._shown:
            self.show_page(*self._shown)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _TURNING_KEYS.get(Qt.Key(event.key())):
            self.turned.emit(step)
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """With the whole page in view there is nothing to scroll, so the wheel turns pages."""
        if self.verticalScrollBar().maximum():
            super().wheelEvent(event)
            return
        self._wheel -= event.angleDelta().y()
        if abs(self._wheel) >= _WHEEL_NOTCH:
            self.turned.emit(1 if self._wheel > 0 else -1)
            self._wheel = 0

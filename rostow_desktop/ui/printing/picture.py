"""The canvas as a PNG, under a line that says what it shows and whether that is sound."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QPointF, QRectF
from PySide6.QtGui import QImage, QImageWriter, QPainter

from rostow_desktop.drawing.fonts import elide, write
from rostow_desktop.drawing.style import PAPER, Style

_LINE, _SIZE = 26, 13


def captioned_png(view: QImage, caption: str, warnings: Sequence[str], style: Style) -> bytes:
    lines = [(caption, style.text, style.floor)]
    lines += [(warning, PAPER.floor, PAPER.fault) for warning in warnings]
    ratio, width = view.devicePixelRatio(), view.deviceIndependentSize().width()
    height = view.height() + round(len(lines) * _LINE * ratio)
    image = QImage(view.width(), height, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(ratio)
    image.fill(style.background)
    with QPainter(image) as painter:
        for row, (words, ink, ground) in enumerate(lines):
            painter.fillRect(QRectF(0, row * _LINE, width, _LINE), ground)
            shown = elide(words, width - 16, _SIZE, bold=True)
            write(painter, 8, (row + 0.5) * _LINE, shown, _SIZE, ink, bold=True)
        painter.drawImage(QPointF(0, len(lines) * _LINE), view)
    buffer = QBuffer()
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())

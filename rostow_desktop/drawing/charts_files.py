"""A chart as a PNG or a PDF file's bytes."""

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QImage, QImageWriter, QPageSize, QPainter, QPdfWriter

from rostow_desktop.drawing.charts import Chart

_PIXELS_A_DOT = 2


def png(chart: Chart) -> bytes:
    width, height = (_PIXELS_A_DOT * dots for dots in chart.size)
    image, buffer = QImage(width, height, QImage.Format.Format_RGB32), _buffer()
    with QPainter(image) as painter:
        painter.scale(_PIXELS_A_DOT, _PIXELS_A_DOT)
        chart.paint(painter)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


def pdf(chart: Chart) -> bytes:
    buffer = _buffer()
    writer = QPdfWriter(buffer)
    writer.setResolution(72)
    exact = QPageSize.SizeMatchPolicy.ExactMatch
    writer.setPageSize(QPageSize(QSizeF(*chart.size), QPageSize.Unit.Point, "", exact))
    writer.setPageMargins(QMarginsF())
    writer.setTitle(chart.captions.title)
    with QPainter(writer) as painter:
        chart.paint(painter)
    return bytes(buffer.data().data())


def _buffer() -> QBuffer:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    return buffer
